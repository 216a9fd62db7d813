/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CELL_DESCRIPTION_H
#define VACATION_CELL_DESCRIPTION_H

#include "model/policy/ugs-account.h"

#include "ns3/gated-limits.h"
#include "ns3/radio-profile.h"
#include "ns3/sleep-policy.h"
#include "ns3/sleep-windows.h"
#include "ns3/uplink-rule.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ns3::vacation
{

/// What the models are told of a WiMAX cell's frames and stations. Times are in seconds.
struct CellDescription
{
    /// A service flow.
    struct Flow
    {
        /// The scheduling types, in the order of their priority.
        enum Type
        {
            UGS,
            RTPS,
            NRTPS,
            BEST_EFFORT
        };

        bool downlink;            //!< Its direction
        Type type;                //!< Its type
        UgsAccount ugs{};         //!< What a gated uplink reserves for it, before the first frame
        uint32_t reservedRate{0}; //!< The bits a second that it was added with
    };

    /// A power saving class. Lengths are in frames.
    struct Class
    {
        uint32_t type;                   //!< 1, 2 or 3
        SleepWindows windows;            //!< Its windows
        uint32_t listen;                 //!< Its listening window
        std::vector<uint32_t> flows{};   //!< The flows that it covers; none means all
        bool baseStationStarts{false};   //!< Whether the base station starts each sleep
        bool endsOnTraffic{false};       //!< Whether traffic ends a sleep
        uint32_t idle{0};                //!< The time awake after data
        Ptr<const SleepPolicy> policy{}; //!< If set, it gives the type and the lengths
    };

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
        std::vector<Flow> flows{};     //!< Its flows
        std::vector<Class> classes{};  //!< Its classes
        uint32_t timeout{4};           //!< The frames after which it repeats a sleep request
        uint32_t creditFrames{2};      //!< The frames by which it may fall behind its fair share
        int64_t blockTicks{0};         //!< How long a symbol of its bursts takes on the air
        RadioProfile radio{};          //!< Chooses the depth of each sleep
    };

    /// @return whether each kind of uplink flow is a subject of its own
    bool SplitsUplinks() const
    {
        return gated || rule;
    }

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

    int64_t frameTicks{0};      //!< The frame, in the ticks of Time
    int64_t symbolTicks{0};     //!< The symbol
    int64_t uplinkTicks{0};     //!< The start of the uplink subframe
    int64_t broadcastTicks{0};  //!< How long a symbol of the maps takes on the air
    int64_t pauseTicks{0};      //!< The time between two downlink bursts
    bool hasExactPhy{true};     //!< Whether its bursts take whole symbols, unlike ns-3's own
    uint32_t bufferLimit{4096}; //!< The packets that a flow holds
    bool approves{true};        //!< Whether the base station lets stations sleep
    uint32_t retryDelay{0};     //!< The frames after its refusal
    std::optional<GatedLimits> gated{}; //!< The rule of a gated uplink
    std::vector<uint32_t>
        overheads{};                 //!< Its symbols before each real-time region, then each other
    bool hasPositions{false};        //!< Whether the channel may add a propagation delay
    std::string replacedScheduler{}; //!< The uplink scheduler that adopted devices came with
    Ptr<const UplinkRule> rule{};    //!< A user's rule, which has seen no frame; or null
};

/// What a frame holds that the stations' data does not decide: network entry and chance.
struct FrameRecord
{
    uint64_t number{0};              //!< The frame, from 1
    int64_t start{0};                //!< Its first tick
    std::vector<uint32_t> entered{}; //!< The stations that have just entered
    uint32_t descriptorBytes{0};     //!< Broadcasts besides the maps and the traffic indication
    std::vector<std::pair<uint32_t, uint32_t>>
        entryBytes{};             //!< Downlink messages, by entering station
    uint32_t otherAllocations{0}; //!< Those for entry and contention
    uint32_t uplinkEnd{0};        //!< The first uplink symbol that they take
    bool hasContention{false};    //!< Whether stations may ask for bandwidth unpolled
    std::vector<uint32_t>
        heard{}; //!< The stations whose request got through that way, in the frame before
    std::vector<uint32_t> reserved{}; //!< Each station's reserved slots in a gated uplink
    bool isScheduled{false};          //!< Whether it is too late for a packet to join it
};

} // namespace ns3::vacation

#endif // VACATION_CELL_DESCRIPTION_H
