/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-recursion.h"

#include <algorithm>

namespace ns3::vacation
{

void
CycleRecursion::AddClass(const CycleRule& rule, QueueListener& listener)
{
    m_lanes.push_back({rule, &listener, 0, {}});
    // The last opening at or before time zero
    Ticks& opening = m_lanes.back().rule.opening;
    opening = (opening % rule.period - rule.period) % rule.period;
}

void
CycleRecursion::Lane::Advance(Ticks time)
{
    for (; !waiting.empty() && waiting.front().first <= time; waiting.pop_front())
    {
        const auto& [start, packet] = waiting.front();
        listener->OnStart(start, packet);
        listener->OnDeparture(packet.Depart(start + packet.service));
    }
}

bool
CycleRecursion::Advance(Ticks time)
{
    for (auto& lane : m_lanes)
    {
        lane.Advance(time);
    }
    return true;
}

bool
CycleRecursion::Queue(uint32_t subject, const TracedPacket& packet)
{
    Lane& lane = m_lanes[subject];
    const CycleRule& rule = lane.rule;
    lane.Advance(packet.arrival);
    lane.listener->OnArrival(packet.arrival);
    if (!rule.Carries(packet.service))
    {
        lane.listener->OnDrop(packet.arrival, "Longer than its window");
        return true;
    }
    if (rule.buffer && lane.waiting.size() >= *rule.buffer)
    {
        lane.listener->OnDrop(packet.arrival, "Buffer full");
        return true;
    }

    lane.Plan(packet);
    return true;
}

void
CycleRecursion::Resume(const ServerState& state)
{
    for (std::size_t i = 0; i < m_lanes.size(); ++i)
    {
        m_lanes[i].free = std::max(state.now, state.linkFree);
        for (std::size_t j = 0; i < state.waiting.size() && j < state.waiting[i].size(); ++j)
        {
            m_lanes[i].Plan({state.waiting[i][j].arrival, state.waiting[i][j].service});
        }
    }
}

void
CycleRecursion::Lane::Plan(const TracedPacket& packet)
{
    Ticks start = std::max(packet.arrival, free);
    const Ticks overrun = start + packet.service - (rule.opening + rule.window);
    if (overrun > 0 && rule.window < rule.period)
    {
        rule.opening += overrun <= rule.period
                            ? rule.period
                            : (overrun + rule.period - 1) / rule.period * rule.period;
        start = std::max(start, rule.opening);
    }
    free = CheckTicks(start + packet.service);
    waiting.emplace_back(start, packet);
}

} // namespace ns3::vacation
