/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-recursion.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::vacation
{

Ticks
SleepRule::GetWindow(uint64_t earlier, double factor) const
{
    constexpr double MAX_SECONDS = 1e8;
    const double seconds = std::clamp(windows.Get(earlier) * factor, 0.0, MAX_SECONDS);
    return RoundUp(std::max<Ticks>(1, std::llround(seconds * ticksPerSecond)));
}

SleepRecursion::SleepRecursion(SleepRule rule,
                               Ticks start,
                               QueueListener& listener,
                               DrawSource* draws)
    : m_rule(std::move(rule)),
      m_listener(listener),
      m_draws(draws),
      m_idleStart(m_rule.RoundUp(start)),
      m_sleepStart(m_idleStart + m_rule.RoundUp(m_rule.idleTimer))
{
    while (m_rule.scale && m_stages.size() < m_rule.windows.GetStages().size())
    {
        m_stages.push_back(m_rule.GetWindow(m_stages.size(), *m_rule.scale));
    }
}

bool
SleepRecursion::AddWindows(Ticks begin, Ticks quietUntil)
{
    const Ticks pause = m_rule.GetPause();
    uint64_t count = 1;
    Ticks length = 0;
    if (m_rule.scale)
    {
        const bool repeating = m_windows >= m_stages.size();
        const Ticks window = repeating ? m_stages.back() : m_stages[m_windows];
        count += repeating ? (quietUntil - begin) / (window + pause) : 0;
        length = window * count;
    }
    else
    {
        const double unit = m_rule.windows.Get(m_windows) * m_rule.ticksPerSecond;
        const bool repeating = m_windows >= m_rule.windows.GetStages().size() && m_rule.slot == 0;
        const auto draw = m_draws->Next(repeating ? (quietUntil - begin) / unit : 0, pause / unit);
        if (!draw)
        {
            return false;
        }
        count = draw->periods;
        length = count == 1 ? m_rule.GetWindow(m_windows, draw->value)
                            : std::llround(draw->value * unit);
    }
    const double mean = (length / static_cast<double>(count) - m_rule.slot) / m_rule.ticksPerSecond;
    m_depth = m_rule.radio.ChooseDepth(mean);
    if (m_rule.scale || count == 1)
    {
        m_rule.radio.Count(m_tally, m_depth, count, mean * count);
    }
    else
    {
        m_tally.Add(m_rule.radio.Expect(mean, true), count);
    }
    m_windows += count;
    m_windowSum += length;
    m_windowSquares += static_cast<double>(length) * length / count;
    m_windowEnd = CheckTicks(begin + length + pause * (count - 1));
    return true;
}

bool
SleepRecursion::Advance(Ticks time)
{
    while (true)
    {
        if (m_busyStart)
        {
            for (; m_free <= time && !m_queue.empty(); m_queue.pop_front())
            {
                m_listener.OnStart(m_free, m_queue.front());
                m_free = CheckTicks(m_free + m_queue.front().service);
                m_listener.OnDeparture(m_queue.front().Depart(m_free));
            }
            if (m_free > time)
            {
                return true;
            }
            if (m_periods)
            {
                m_periods->OnSleepCycle(GetOpenCycle(m_free));
            }
            m_idleStart = m_free;
            m_sleepStart = m_free + m_rule.RoundUp(m_rule.idleTimer);
            m_tally = {};
            m_windows = m_windowSum = 0;
            m_windowSquares = 0;
            m_busyStart.reset();
        }
        if (m_queue.empty() && time == FOREVER)
        {
            return true;
        }

        // Unless the idle timer catches a packet, windows follow each other until one ends with a
        // packet waiting.
        const bool isCaught = m_windows == 0 && m_rule.idleTimer > 0 && !m_queue.empty() &&
                              m_queue.front().arrival < m_sleepStart;
        while (!isCaught &&
               (m_windows == 0 || (m_rule.windows.Repeats() &&
                                   (m_queue.empty() || m_queue.front().arrival >= m_windowEnd))))
        {
            const Ticks begin = m_windows == 0 ? m_sleepStart : m_windowEnd + m_rule.GetPause();
            if (begin > time)
            {
                return true;
            }
            if (!AddWindows(begin, m_queue.empty() ? time : begin))
            {
                return false;
            }
        }
        if (m_queue.empty())
        {
            return true;
        }

        // Only the timer and class III leave the radio awake before its packet comes.
        const Ticks arrival = m_queue.front().arrival;
        const Ticks start = std::max(isCaught ? m_idleStart : m_windowEnd + m_rule.GetLead(),
                                     m_rule.slot == 0 ? arrival : m_rule.RoundUp(arrival + 1));
        if (start > time)
        {
            return true;
        }
        m_busyStart = m_free = start;
    }
}

bool
SleepRecursion::Queue(uint32_t /* subject */, const TracedPacket& packet)
{
    if (!Advance(packet.arrival))
    {
        return false;
    }
    m_listener.OnArrival(packet.arrival);
    m_queue.push_back({packet.arrival, m_rule.RoundUp(packet.service), packet.bytes, packet.flow});
    return true;
}

void
SleepRecursion::Resume(const ServerState& state)
{
    // The open cycle's totals start anywhere, as only their growth from now on is used.
    const auto& own = std::any_cast<const SleepState&>(state.own);
    m_windows = own.windows;
    m_windowEnd = own.windowEnd;
    m_depth = own.depth;
    m_sleepStart = m_windows == 0 ? own.windowEnd : state.now;
    m_idleStart = m_windows == 0 ? m_sleepStart - m_rule.RoundUp(m_rule.idleTimer) : state.now;
    m_idleStart = state.serviceEnd ? state.now : m_idleStart;
    if (state.serviceEnd)
    {
        m_busyStart = state.now;
        m_free = *state.serviceEnd;
    }
    for (std::size_t i = 0; !state.waiting.empty() && i < state.waiting[0].size(); ++i)
    {
        m_queue.push_back(
            {state.waiting[0][i].arrival, m_rule.RoundUp(state.waiting[0][i].service)});
    }
}

void
SleepRecursion::ShowOpen(Ticks end) const
{
    if (m_periods)
    {
        m_periods->OnOpenCycle(GetOpenCycle(end));
    }
}

SleepPeriods
SleepRecursion::GetOpenCycle(Ticks time) const
{
    const Ticks away = m_busyStart.value_or(std::max(time, m_idleStart)) - m_idleStart;
    const Ticks busy = m_busyStart ? time - *m_busyStart : 0;
    const Ticks awayEnd = m_idleStart + away;
    const Ticks unslept = m_windows == 0 ? 0 : std::max<Ticks>(0, m_windowEnd - awayEnd);
    const Ticks after = m_windows == 0 ? 0 : std::max<Ticks>(0, awayEnd - m_windowEnd);
    const bool woken = m_busyStart || !m_rule.windows.Repeats() ||
                       (!m_queue.empty() && m_queue.front().arrival < m_windowEnd);
    const Ticks warming = woken ? std::min(after, m_rule.GetLead()) : 0;
    const Ticks timed = std::clamp<Ticks>(m_sleepStart - m_idleStart, 0, away);
    const Ticks awake = timed + (woken ? after - warming : 0);
    // A slotted window's last slot listens.
    const Ticks asleep =
        m_windowSum - m_rule.slot * m_windows - std::max<Ticks>(0, unslept - m_rule.slot);

    const double tick = 1 / m_rule.ticksPerSecond;
    SleepPeriods periods{m_windows,
                         (away - warming) * tick,
                         (m_windowSquares - static_cast<double>(unslept) * unslept) * tick * tick,
                         {}};
    periods.tally = m_tally;
    m_rule.radio.Count(periods.tally,
                       m_depth,
                       0,
                       -std::max<Ticks>(0, unslept - m_rule.slot) * tick);
    periods.timeIn[RadioState::BUSY] = busy * tick;
    periods.timeIn[RadioState::LISTENING] = (away - asleep - awake) * tick;
    periods.timeIn[RadioState::IDLE] = awake * tick;
    periods.timeIn[RadioState::ASLEEP] = asleep * tick;
    return periods;
}

} // namespace ns3::vacation
