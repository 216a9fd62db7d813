/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "hidden-drift.h"

#include "model/analysis/network/network-recursion.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

/// Keeps the least delay of the packets that are released from an instant on.
struct LeastDelay : QueueListener
{
    void OnStart(Ticks now, const TracedPacket& packet) override
    {
        least = packet.arrival >= from ? std::min(least, now - packet.arrival) : least;
    }

    Ticks from{0};
    Ticks least{FOREVER};
};

/// @return the least delay of each line, if all start later by the share @p shift of a period
std::vector<LeastDelay>
FindLeastDelays(const std::shared_ptr<const Network>& network,
                const std::vector<FlowLimits>& limits,
                double shift)
{
    // A second of the usual payloads, once the queues have filled
    constexpr int SKIPPED = 200;
    constexpr int COUNTED = 1000;
    std::vector<LeastDelay> delays(limits.size());
    std::vector<QueueListener*> listeners;
    std::vector<uint32_t> lines;
    for (uint32_t flow = 0; flow < limits.size(); ++flow)
    {
        listeners.push_back(&delays[flow]);
        if (network->routes[flow].line && limits[flow].period > 0)
        {
            lines.push_back(flow);
        }
    }
    std::vector<std::pair<Ticks, uint32_t>> releases;
    for (std::size_t i = 0; i < lines.size(); ++i)
    {
        const double period = limits[lines[i]].period;
        delays[lines[i]].from = std::llround(SKIPPED * period);
        for (int packet = 0; packet < SKIPPED + COUNTED; ++packet)
        {
            const double beats = packet + shift + static_cast<double>(i) / lines.size();
            releases.emplace_back(std::llround(beats * period), lines[i]);
        }
    }
    std::sort(releases.begin(), releases.end());
    NetworkRecursion recursion(network, listeners, 0);
    for (const auto& [time, flow] : releases)
    {
        recursion.Offer(flow, {time, limits[flow].largest});
    }
    recursion.Advance(releases.empty() ? 0 : 2 * releases.back().first);
    return delays;
}

} // namespace

std::vector<Ticks>
FindHiddenDrifts(const std::shared_ptr<const Network>& network,
                 const std::vector<FlowLimits>& limits)
{
    constexpr int SHIFTS = 7; // No usual count of lines spreads evenly over these.
    std::vector<Ticks> lowest(limits.size(), FOREVER);
    std::vector<Ticks> drifts(limits.size());
    for (int shift = 0; shift < SHIFTS; ++shift)
    {
        const auto delays = FindLeastDelays(network, limits, static_cast<double>(shift) / SHIFTS);
        for (std::size_t flow = 0; flow < limits.size(); ++flow)
        {
            if (const Ticks least = delays[flow].least; least != FOREVER)
            {
                const Ticks highest = lowest[flow] == FOREVER ? least : lowest[flow] + drifts[flow];
                lowest[flow] = std::min(lowest[flow], least);
                drifts[flow] = std::max(highest, least) - lowest[flow];
            }
        }
    }
    return drifts;
}

} // namespace ns3::vacation
