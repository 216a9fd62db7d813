/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SERVER_STATE_H
#define VACATION_SERVER_STATE_H

#include <any>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace ns3::vacation
{

/// Where a queue disc stands at an instant, so that a recursion can start there. Times are ticks.
struct ServerState
{
    /// A packet whose service has not started.
    struct Waiting
    {
        int64_t arrival; //!< When it was offered
        int64_t service; //!< How long it will occupy the link
    };

    int64_t now{0};                            //!< The instant
    std::vector<std::vector<Waiting>> waiting; //!< By class; the last ones may be left out
    int64_t linkFree{0};                       //!< End of the last transmission
    std::optional<int64_t> serviceEnd;         //!< End of the service or interval in progress
    std::any own;                              //!< The rest, in a type of the mechanism's
};

/// Where a sleeping receiver stands.
struct SleepState
{
    int64_t windowEnd; //!< End of the last sleep window; with none yet, when the first is due
    uint64_t windows;  //!< Windows of the idle period
    int depth{0};      //!< The radio's depth in the last
};

/// Where a polling cycle stands.
struct PollingState
{
    int64_t nextGate;                                 //!< The end of the cycle
    std::vector<std::pair<int64_t, uint32_t>> grants; //!< The starts left, with their stations
};

/// Where a jitter buffer stands.
struct JitterState
{
    int64_t periodEnd;                    //!< End of the vacation, the pre-fill or the interval
    uint64_t served;                      //!< Packets of the busy period
    bool away;                            //!< Whether it is on vacation
    bool filled;                          //!< Whether its pre-fill is done
    int64_t heldService{0};               //!< The transmission of the packet in its interval
    std::optional<int64_t> lastRelease{}; //!< Its last departure
};

} // namespace ns3::vacation

#endif // VACATION_SERVER_STATE_H
