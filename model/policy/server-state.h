/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SERVER_STATE_H
#define VACATION_SERVER_STATE_H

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
    int64_t periodEnd{0}; //!< End of the last sleep window, vacation, pre-fill or polling cycle
    uint64_t count{0};    //!< Windows of the idle period, or packets of a jitter buffer's busy one

    std::vector<std::pair<int64_t, uint32_t>>
        grants; //!< Polling: the starts left, with their classes

    bool away{false};                   //!< Jitter buffer: whether it is on vacation
    bool filled{false};                 //!< Whether its pre-fill is done
    int64_t heldService{0};             //!< The transmission of the packet in its interval
    std::optional<int64_t> lastRelease; //!< Its last departure
};

} // namespace ns3::vacation

#endif // VACATION_SERVER_STATE_H
