/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "jitter-recursion.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::vacation
{

JitterRecursion::JitterRecursion(JitterRule rule,
                                 Ticks start,
                                 QueueListener& listener,
                                 QueueListener& background,
                                 DrawSource* draws)
    : m_rule(std::move(rule)),
      m_listener(listener),
      m_backgroundListener(background),
      m_draws(draws),
      m_next(start)
{
    for (const double seconds : m_rule.intervals)
    {
        m_intervals.push_back(std::max<Ticks>(1, std::llround(seconds * m_rule.ticksPerSecond)));
    }
    if (m_rule.vacation)
    {
        m_vacation = std::llround(*m_rule.vacation * m_rule.ticksPerSecond);
    }
}

void
JitterRecursion::Resume(const ServerState& state)
{
    const auto& own = std::any_cast<const JitterState&>(state.own);
    m_event = state.serviceEnd ? RELEASE : RETURN;
    m_next = own.periodEnd;
    m_awaySince = own.away ? std::optional(state.now) : std::nullopt;
    m_linkFree = state.linkFree;
    m_served = own.served;
    m_filled = own.filled;
    m_lastRelease = own.lastRelease;
    if (state.serviceEnd)
    {
        m_queue.push_back({state.now, own.heldService});
    }
    for (std::size_t i = 0; i < state.waiting.size(); ++i)
    {
        for (const auto& [arrival, service] : state.waiting[i])
        {
            (i == 0 ? m_queue : m_background).push_back({arrival, service});
        }
    }
}

bool
JitterRecursion::Leave(Ticks quietUntil)
{
    m_served = 0;
    if (m_vacation == 0)
    {
        m_event = RETURN;
        return true;
    }

    Ticks length = m_vacation.value_or(0);
    if (m_vacation)
    {
        m_next += quietUntil - m_next < length ? 0 : (quietUntil - m_next) / length * length;
    }
    else if (const auto draw = m_draws->Next((quietUntil - m_next) / m_rule.ticksPerSecond, 0))
    {
        const double ticks = draw->value * m_rule.ticksPerSecond;
        length = std::llround(draw->periods > 1 ? ticks : std::clamp(ticks, 1.0, 1e17));
    }
    else
    {
        return false;
    }
    m_awaySince = m_next;
    m_next = CheckTicks(m_next + length);
    m_event = RETURN;
    return true;
}

void
JitterRecursion::Return()
{
    m_awaySince.reset();
    if (m_queue.empty())
    {
        m_event = m_vacation == 0 ? RETURN : LEAVE;
        m_next = m_vacation == 0 ? FOREVER : m_next;
        return;
    }
    const Ticks fillEnd = m_queue.front().arrival + m_rule.fillTime;
    m_filled = m_filled || m_queue.size() >= m_rule.preFill || m_next >= fillEnd;
    if (!m_filled)
    {
        m_next = fillEnd;
        return;
    }
    const Ticks interval = m_intervals[m_queue.size() - 1];
    m_listener.OnStart(m_next, {m_queue.front().arrival, interval});
    m_next = CheckTicks(m_next + interval);
    m_event = RELEASE;
}

void
JitterRecursion::Release(Ticks now)
{
    m_linkFree = now + m_queue.front().service;
    m_listener.OnDeparture(m_queue.front().Depart(m_linkFree));
    m_queue.pop_front();
    if (m_gaps)
    {
        m_gaps->OnRelease(now - m_lastRelease.value_or(now), now - m_next);
    }
    m_lastRelease = m_next = now;
    m_filled = !m_queue.empty();
    m_event = m_filled && ++m_served < m_rule.limit ? RETURN : LEAVE;
}

void
JitterRecursion::SendBackground(Ticks time)
{
    for (; m_awaySince && !m_background.empty(); m_background.pop_front())
    {
        const TracedPacket& packet = m_background.front();
        const Ticks start = std::max({packet.arrival, m_linkFree, *m_awaySince});
        if (start > time || start + packet.service > m_next)
        {
            return;
        }
        m_backgroundListener.OnStart(start, packet);
        m_linkFree = start + packet.service;
        m_backgroundListener.OnDeparture(packet.Depart(m_linkFree));
    }
}

bool
JitterRecursion::Advance(Ticks time)
{
    while (true)
    {
        SendBackground(time);
        const bool empty = m_queue.empty() && m_background.empty();
        const Ticks due = m_event == RELEASE ? std::max(m_next, m_linkFree) : m_next;
        if (due > time || (time == FOREVER && empty))
        {
            return true;
        }
        if (m_event == RELEASE)
        {
            Release(due);
        }
        else if (m_event == RETURN)
        {
            Return();
        }
        else if (!Leave(empty ? time : m_next))
        {
            return false;
        }
    }
}

bool
JitterRecursion::Queue(uint32_t subject, const TracedPacket& packet)
{
    if (!Advance(packet.arrival))
    {
        return false;
    }
    QueueListener& listener = subject == 0 ? m_listener : m_backgroundListener;
    auto& queue = subject == 0 ? m_queue : m_background;
    listener.OnArrival(packet.arrival);
    if (subject != 0 && m_vacation && packet.service > *m_vacation)
    {
        listener.OnDrop(packet.arrival, "Longer than a vacation");
    }
    else if (queue.size() >= (subject == 0 ? m_intervals.size() : m_rule.backgroundLimit))
    {
        listener.OnDrop(packet.arrival, "Buffer full");
    }
    else
    {
        queue.push_back(packet);
        if (subject == 0 && m_event == RETURN && !m_awaySince)
        {
            m_next = packet.arrival; // The server was waiting for packets.
        }
    }
    return true;
}

} // namespace ns3::vacation
