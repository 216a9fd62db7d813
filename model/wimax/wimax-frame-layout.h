/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_FRAME_LAYOUT_H
#define VACATION_WIMAX_FRAME_LAYOUT_H

#include "ns3/nstime.h"
#include "ns3/wimax-phy.h"

namespace ns3::vacation
{

/// The arithmetic of a cell's frames, which the schedulers and the predictor share.
struct FrameLayout
{
    using Modulation = WimaxPhy::ModulationType; //!< A modulation and code rate

    static constexpr uint32_t GUARD = 1;            //!< Symbols left free after an uplink burst
    static constexpr uint32_t RANGING_SYMBOLS = 3;  //!< A ranging opportunity
    static constexpr uint32_t CONTENTION_SLOTS = 4; //!< Requests that fit the contention region
    static constexpr uint32_t CONTENTION_SYMBOLS = CONTENTION_SLOTS * (1 + GUARD); //!< Its length
    static constexpr uint32_t MAC_HEADER = 6; //!< Bytes of a MAC header
    static constexpr uint32_t FRAMING = 14;   //!< Bytes that MAC and LLC add to an IP packet

    FrameLayout() = default;

    /// Lay out the frames of @p phy, with at least @p uplinkShare of the symbols for the uplink.
    FrameLayout(Ptr<const WimaxPhy> phy, double uplinkShare);

    /// @return the bytes in a symbol
    static uint32_t GetSymbolBytes(Modulation modulation);

    /// @return the symbols of a burst of @p bytes
    static uint32_t CountSymbols(uint32_t bytes, Modulation modulation);

    /// @return the symbols of a station's poll, with its guard
    static uint32_t GetPollSymbols(Modulation modulation);

    /// @return the bytes of the two maps, with @p allocations in the uplink
    static double GetMapBytes(double allocations);

    /// @return the time from one frame's start to the next; a few nanoseconds off the nominal
    Time GetPeriod() const;

    /// @return the time from a frame's start to the uplink symbol @p index
    Time GetUplinkTime(uint32_t index) const;

    /// @return the most allocations in an uplink map, which takes up to half of the downlink
    uint32_t GetMaxAllocations() const;

    Time symbol;                 //!< Length of a symbol
    Time gap;                    //!< The pause after each subframe
    uint32_t downlinkSymbols{0}; //!< Length of the downlink subframe
    uint32_t uplinkSymbols{0};   //!< Length of the uplink subframe
};

} // namespace ns3::vacation

#endif // VACATION_WIMAX_FRAME_LAYOUT_H
