/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "policy-recursion.h"

#include <algorithm>
#include <utility>

namespace ns3::vacation
{

PolicyRecursion::PolicyRecursion(const SleepPolicy& policy,
                                 const RadioProfile& radio,
                                 Ticks start,
                                 QueueListener& listener)
    : m_runner(policy, start),
      m_radio(radio),
      m_tick(1 / Seconds(1).GetDouble()),
      m_listener(listener),
      m_step{SleepPolicy::Period::LISTEN, start},
      m_stepStart(start)
{
}

bool
PolicyRecursion::Advance(Ticks time)
{
    while (!m_busyStart || Serve(time))
    {
        const bool isOver = time == FOREVER && (m_queue.empty() || m_runner.IsStalled());
        if (isOver || m_step.end > time || m_step.end == PolicyRunner::ENDLESS)
        {
            break;
        }
        CountPeriod(m_step.end, m_cycle);
        m_stepStart = CheckTicks(m_step.end);
        if (m_step.kind >= SleepPolicy::Period::WARM_UP && !m_queue.empty())
        {
            m_busyStart = m_free = m_stepStart;
        }
        else
        {
            StartPeriod(time);
        }
    }
    return true;
}

bool
PolicyRecursion::Serve(Ticks time)
{
    for (; m_free <= time && !m_queue.empty(); m_queue.pop_front(), ++m_served)
    {
        m_listener.OnStart(m_free, m_queue.front());
        m_free = CheckTicks(m_free + m_queue.front().service);
        m_listener.OnDeparture(m_queue.front().Depart(m_free));
    }
    if (m_free > time)
    {
        return false;
    }
    if (m_periods)
    {
        m_cycle.timeIn[RadioState::BUSY] = (m_free - *m_busyStart) * m_tick;
        m_periods->OnSleepCycle(std::exchange(m_cycle, {}));
    }
    m_runner.NoteBusy(*m_busyStart, m_free, std::exchange(m_served, 0));
    m_busyStart.reset();
    m_step = {SleepPolicy::Period::LISTEN, m_free};
    m_stepStart = m_free;
    return true;
}

void
PolicyRecursion::StartPeriod(Ticks time)
{
    if (m_queue.empty() && m_runner.MaySkip())
    {
        const auto silence = m_runner.Skip(m_stepStart, time, m_radio);
        m_stepStart += silence.length;
        m_cycle.vacations += silence.sleeps;
        m_cycle.idle += (silence.length - silence.warming) * m_tick;
        m_cycle.timeIn += silence.timeIn;
        m_cycle.tally.Add(silence.tally);
    }
    ++m_asked;
    m_step =
        m_runner.Ask(m_stepStart, m_queue.size(), m_queue.empty() ? 0 : m_queue.front().arrival);
    if (m_step.kind == SleepPolicy::Period::SLEEP && m_periods)
    {
        m_depth = m_runner.ChooseDepth(m_step, m_stepStart, m_radio);
    }
    EndEarly(m_stepStart);
    if (m_step.kind == SleepPolicy::Period::SLEEP && m_periods && m_step.end > m_stepStart)
    {
        ++m_cycle.vacations;
        m_radio.Count(m_cycle.tally, m_depth, 1, 0);
    }
}

void
PolicyRecursion::EndEarly(Ticks now)
{
    if (m_step.wakeCount > 0 && m_queue.size() >= m_step.wakeCount)
    {
        m_step.end = now;
    }
    else if (m_step.timeout > 0 && !m_queue.empty())
    {
        m_step.end = std::min(m_step.end, std::max(now, m_queue.front().arrival + m_step.timeout));
    }
}

void
PolicyRecursion::CountPeriod(Ticks end, SleepPeriods& cycle) const
{
    if (!m_periods || end <= m_stepStart)
    {
        return;
    }
    const double seconds = (end - m_stepStart) * m_tick;
    cycle.timeIn[PolicyRunner::GetState(m_step.kind)] += seconds;
    cycle.warmUp = m_step.kind == SleepPolicy::Period::WARM_UP ? seconds : 0;
    cycle.idle += m_step.kind == SleepPolicy::Period::WARM_UP ? 0 : seconds;
    if (m_step.kind == SleepPolicy::Period::SLEEP)
    {
        m_radio.Count(cycle.tally, m_depth, 0, seconds);
    }
}

bool
PolicyRecursion::Queue(uint32_t /* subject */, const TracedPacket& packet)
{
    Advance(packet.arrival);
    m_listener.OnArrival(packet.arrival);
    m_queue.push_back(packet);
    if (!m_busyStart)
    {
        m_runner.NoteArrival();
        EndEarly(packet.arrival);
    }
    return true;
}

void
PolicyRecursion::Resume(const ServerState& state)
{
    const auto& own = std::any_cast<const PolicyState&>(state.own);
    m_runner = PolicyRunner(*own.runner);
    m_step = own.step;
    m_stepStart = own.stepStart;
    m_cycle.warmUp = own.warmUp;
    m_depth = own.depth;
    if (state.serviceEnd)
    {
        m_busyStart = own.busyStart;
        m_free = *state.serviceEnd;
        m_served = own.served;
    }
    for (std::size_t i = 0; !state.waiting.empty() && i < state.waiting[0].size(); ++i)
    {
        m_queue.push_back({state.waiting[0][i].arrival, state.waiting[0][i].service});
    }
}

uint64_t
PolicyRecursion::GetNSteps() const
{
    // A period takes about a quarter of the work of a packet with its meter.
    return m_asked / 4;
}

void
PolicyRecursion::ShowOpen(Ticks end) const
{
    if (!m_periods)
    {
        return;
    }
    SleepPeriods open = m_cycle;
    if (m_busyStart)
    {
        open.timeIn[RadioState::BUSY] = (end - *m_busyStart) * m_tick;
    }
    else
    {
        CountPeriod(end, open);
    }
    m_periods->OnOpenCycle(open);
}

} // namespace ns3::vacation
