/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gate-recursion.h"

#include <algorithm>

namespace ns3::vacation
{

GateRecursion::GateRecursion(std::shared_ptr<const GateTable> table,
                             Ticks offset,
                             const std::vector<QueueListener*>& listeners)
    : m_table(std::move(table)),
      m_offset(offset)
{
    for (QueueListener* listener : listeners)
    {
        m_lanes.push_back({listener});
    }
}

void
GateRecursion::SetListener(uint32_t subject, QueueListener& listener)
{
    m_lanes.at(subject).listener = &listener;
}

std::size_t
GateRecursion::GetNWaiting(uint32_t subject) const
{
    return m_lanes[subject].waiting.size();
}

void
GateRecursion::Plan(uint32_t subject, Ticks time)
{
    // A class's times only rise, so the last window has opened by now.
    Lane& lane = m_lanes[subject];
    const Ticks service = lane.waiting.front().service;
    lane.start = time;
    if (time + service > lane.close)
    {
        const auto [open, close] = m_table->FindWindow(subject, time - m_offset, service);
        lane.start = std::max(time, open + m_offset);
        lane.close = close == FOREVER ? close : close + m_offset;
    }
}

bool
GateRecursion::Advance(Ticks time)
{
    while (m_backlog != 0 && m_next <= time)
    {
        uint32_t first = 0;
        m_next = FOREVER;
        for (uint32_t subject = 0; m_backlog >> subject != 0; ++subject)
        {
            if ((m_backlog >> subject & 1) == 0)
            {
                continue;
            }
            if (m_lanes[subject].start < m_free)
            {
                Plan(subject, m_free);
            }
            if (m_lanes[subject].start <= m_next)
            {
                m_next = m_lanes[subject].start;
                first = subject;
            }
        }
        if (m_next > time)
        {
            break;
        }
        Lane& lane = m_lanes[first];
        const TracedPacket packet = lane.waiting.front();
        lane.waiting.pop_front();
        ++m_served;
        m_backlog &= ~(uint32_t{lane.waiting.empty()} << first);
        m_free = CheckTicks(m_next + packet.service);
        lane.listener->OnStart(m_next, packet);
        lane.listener->OnDeparture(packet.Depart(m_free));
        m_next = m_backlog != 0 ? m_free : FOREVER;
    }
    return true;
}

void
GateRecursion::Add(uint32_t subject, const TracedPacket& packet)
{
    Lane& lane = m_lanes[subject];
    lane.waiting.push_back(packet);
    if (lane.waiting.size() == 1)
    {
        m_backlog |= 1U << subject;
        Plan(subject, std::max(packet.arrival, m_free));
        m_next = std::min(m_next, lane.start);
    }
}

bool
GateRecursion::Queue(uint32_t subject, const TracedPacket& packet)
{
    Advance(packet.arrival);
    const GateTable::Gate& gate = m_table->gates[subject];
    Lane& lane = m_lanes[subject];
    lane.listener->OnArrival(packet.arrival);
    if (!gate.Carries(packet.service))
    {
        lane.listener->OnDrop(packet.arrival,
                              packet.service > gate.longestService ? "Longer than max-sdu"
                                                                   : "Longer than its window");
    }
    else if (gate.buffer && lane.waiting.size() >= *gate.buffer)
    {
        lane.listener->OnDrop(packet.arrival, "Buffer full");
    }
    else
    {
        Add(subject, packet);
    }
    return true;
}

std::optional<Ticks>
GateRecursion::GetNextStart() const
{
    return m_next;
}

uint64_t
GateRecursion::GetNSteps() const
{
    // The choice among the classes is work that a plain cycle lacks.
    return m_served / 4;
}

void
GateRecursion::Resume(const ServerState& state)
{
    m_free = std::max(state.now, state.linkFree);
    for (uint32_t i = 0; i < m_lanes.size() && i < state.waiting.size(); ++i)
    {
        for (const auto& [arrival, service] : state.waiting[i])
        {
            if (service <= m_table->gates[i].longestWindow)
            {
                Add(i, {arrival, service});
            }
        }
    }
}

} // namespace ns3::vacation
