/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_NETWORK_BOUND_H
#define VACATION_NETWORK_BOUND_H

#include "model/analysis/network/flow-limits.h"

namespace ns3::vacation
{

/// How FindDelayBounds works.
struct BoundMethod
{
    bool knowsOffsets{true};     //!< If not, each hop adds its worst wait
    std::size_t mostCells{1000}; //!< The steps of a cycle; a large network gets fewer
    double work{1e9}; //!< Hops times the square of those steps; by default for a few seconds
};

/// The least and the most time from a packet's release to the far end of a hop.
struct DelayRange
{
    Ticks least; //!< No packet takes less
    Ticks most;  //!< Nor more
};

/// By flow and hop, the range; nothing where FindDelayBounds would give no bound.
using DelayRanges = std::vector<std::vector<std::optional<DelayRange>>>;

/// @return the delays of all flows up to each of their hops, as FindDelayBounds works them out
DelayRanges FindDelayRanges(const Network& network,
                            const std::vector<FlowLimits>& limits,
                            const BoundMethod& method = {});

/// @return the bound on the delay of @p route to any destination, from the @p ranges of its hops
std::optional<Ticks> FindLongestDelay(const Route& route, const DelayRanges::value_type& ranges);

/**
 * Bound the delay of each flow, over all starts of those whose start is not known.
 *
 * Each flow carries its earliest and latest arrival, by the time of its release, from port to port.
 * These limit the work that can reach a port between two instants, and so its latest departure. In
 * a ring they grow from the earliest arrivals until they hold.
 *
 * @param network the ports and routes
 * @param limits by flow, what its source never exceeds
 * @param method how closely to work
 * @return by flow, the bound; nothing if it meets a port with no gates, or traffic with no limit in
 *         its class or above it
 */
std::vector<std::optional<Ticks>> FindDelayBounds(const Network& network,
                                                  const std::vector<FlowLimits>& limits,
                                                  const BoundMethod& method = {});

} // namespace ns3::vacation

#endif // VACATION_NETWORK_BOUND_H
