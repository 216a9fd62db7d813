/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-recursion.h"

#include "root-search.h"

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
        listener->OnStart(waiting.front().first, waiting.front().second);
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
CycleRecursion::Offer(uint32_t subject, const TracedPacket& packet)
{
    Lane& lane = m_lanes[subject];
    CycleRule& rule = lane.rule;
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

    Ticks start = std::max(packet.arrival, lane.free);
    const Ticks overrun = start + packet.service - (rule.opening + rule.window);
    if (overrun > 0 && rule.window < rule.period)
    {
        rule.opening += overrun <= rule.period
                            ? rule.period
                            : (overrun + rule.period - 1) / rule.period * rule.period;
        start = std::max(start, rule.opening);
    }
    lane.free = CheckTicks(start + packet.service);
    lane.waiting.emplace_back(start, packet);
    return true;
}

WaitTotals
ReplayCycle(const CycleRule& rule, const PacketScan& scan)
{
    WaitTotals totals;
    CycleRecursion recursion;
    recursion.AddClass(rule, totals);
    scan([&recursion](const TracedPacket& packet) { recursion.Offer(0, packet); });
    recursion.Advance(FOREVER);
    return totals;
}

std::optional<uint32_t>
FindTraceBuffer(CycleRule rule, const PacketScan& scan, double lossTarget)
{
    rule.buffer.reset();
    if (ReplayCycle(rule, scan).GetLoss() > lossTarget)
    {
        return std::nullopt;
    }
    return FindFirst(
        [&](uint64_t buffer) {
            rule.buffer = buffer;
            return ReplayCycle(rule, scan).GetLoss() <= lossTarget;
        },
        1,
        UINT32_MAX);
}

} // namespace ns3::vacation
