/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CELL_DESCRIPTION_H
#define VACATION_CELL_DESCRIPTION_H

#include "ns3/sleep-windows.h"

#include <cstdint>
#include <vector>

namespace ns3::vacation
{

/// What the models are told of a WiMAX cell's frames and stations. Times are in seconds.
struct CellDescription
{
    /// A subscriber station.
    struct Station
    {
        /// @return the symbols of a burst of @p bytes
        uint32_t CountSymbols(uint32_t bytes) const
        {
            return (bytes + symbolBytes - 1) / symbolBytes;
        }

        uint32_t symbolBytes{0};       //!< The bytes in a symbol of its bursts
        uint32_t pollSymbols{0};       //!< The symbols of its poll
        uint32_t sleepType{0};         //!< Its first power saving class; zero if it never sleeps
        SleepWindows windows{};        //!< The windows of that class, in frames
        uint32_t listen{1};            //!< Its listening window, in frames
        uint32_t sleepClasses{0};      //!< The classes that it asks for
        bool coversAllFlows{false};    //!< Whether each of its flows is in one
        bool hasRealTimeUplink{false}; //!< Whether it has an uplink flow of type UGS or rtPS
    };

    double frame{0};                 //!< From one frame's start to the next
    double symbol{0};                //!< The length of a symbol
    double uplinkStart{0};           //!< From a frame's start to its uplink subframe
    uint32_t downlinkSymbols{0};     //!< The length of the downlink subframe
    uint32_t uplinkSymbols{0};       //!< The length of the uplink subframe
    uint32_t maxAllocations{0};      //!< The most allocations in an uplink map
    double emptyMapBytes{0};         //!< The two maps, with no allocation
    double allocationBytes{0};       //!< What an allocation adds to them
    uint32_t slotBytes{0};           //!< The bytes of a gated uplink's slot
    uint32_t slotSymbols{0};         //!< Its length
    std::vector<Station> stations{}; //!< The stations
};

} // namespace ns3::vacation

#endif // VACATION_CELL_DESCRIPTION_H
