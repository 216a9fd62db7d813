/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_SLEEP_CLASS_H
#define VACATION_WIMAX_SLEEP_CLASS_H

#include "ns3/sleep-policy.h"
#include "ns3/sleep-windows.h"

#include <cstdint>
#include <vector>

namespace ns3::vacation
{

/// A power saving class of IEEE 802.16e. Lengths are in frames.
struct SleepClass
{
    uint32_t type{1};              //!< 1 (doubling windows), 2 (equal windows) or 3 (one window)
    uint32_t initialWindow{2};     //!< The first window, and the only one of types 2 and 3
    uint32_t finalWindow{64};      //!< The longest window of type 1
    uint32_t listen{1};            //!< The listening window of types 1 and 2
    std::vector<uint32_t> flows;   //!< The station's flows that it covers; none means all
    bool baseStationStarts{false}; //!< Whether the base station starts each sleep, unasked
    /// Type 1's traffic-triggered wakening flag. Without it, data moves in the listening windows
    /// and the windows go on growing.
    bool trafficTriggeredWakening{true};
    /// The frames for which the station stays awake after data, with the last of the handshake.
    /// Traffic can end only type 1, so with these type 2 is signalled as type 1 with equal windows.
    uint32_t idleFrames{0};
    /// If set, a copy of it replaces the type and all the lengths. Its time counts from frame 1.
    Ptr<const SleepPolicy> policy{};

    /// @return whether traffic ends a sleep
    bool EndsOnTraffic() const;

    /// @return whether data moves in the listening windows while the sleep goes on
    bool ServesWhileListening() const;

    /// @return its windows
    SleepWindows GetWindows() const;

    /// @throws std::invalid_argument, with the allowed values, if the messages cannot carry it
    void Check() const;
};

/// @throws std::invalid_argument, with the allowed values, unless @p frames is a base times 2^e
void CheckFinalWindow(uint64_t frames);

/// @return the least exponent with which @p frames has a base of at most 1023
uint32_t GetWindowExponent(uint64_t frames);

} // namespace ns3::vacation

#endif // VACATION_WIMAX_SLEEP_CLASS_H
