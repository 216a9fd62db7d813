/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// The part of SleepQueueDisc that follows a SleepPolicy.

#include "model/policy/policy-runner.h"

#include "ns3/queue.h"
#include "ns3/sleep-queue-disc.h"

#include <algorithm>

namespace ns3
{

void
SleepQueueDisc::EndPeriod(Time now)
{
    if ((m_phase == WARMING || m_phase == WAITING) && !m_queue->IsEmpty())
    {
        Enter(READY, m_phaseEnd);
    }
    else
    {
        StartPeriod(m_phaseEnd, now);
    }
}

void
SleepQueueDisc::StartPeriod(Time start, Time quietUntil)
{
    const vacation::RadioProfile& radio = m_radio->GetProfile();
    const uint32_t waiting = m_queue->GetNPackets();
    if (waiting == 0 && m_runner->MaySkip() && !IsWatched())
    {
        const auto silence = m_runner->Skip(start.GetTimeStep(), quietUntil.GetTimeStep(), radio);
        CountPhase(start, m_cycle);
        start += Time(silence.length);
        m_phaseStart = start;
        m_cycle.vacations += silence.sleeps;
        m_cycle.idle += (silence.length - silence.warming) / m_ticksPerSecond;
        m_cycle.timeIn += silence.timeIn;
        m_cycle.tally.Add(silence.tally);
    }

    const auto step = m_runner->Ask(start.GetTimeStep(), waiting, m_firstArrival.GetTimeStep());
    const Time planned =
        step.end == vacation::PolicyRunner::ENDLESS ? Time::Max() : Time(step.end) - start;
    m_wakeCount = step.wakeCount;
    m_timeout = Time(step.timeout);
    const bool isOver = waiting > 0 && ((step.wakeCount > 0 && waiting >= step.wakeCount) ||
                                        (step.timeout > 0 && m_firstArrival + m_timeout <= start));
    constexpr std::array PHASES{SLEEPING, LISTENING, WARMING, WAITING};
    Enter(PHASES.at(step.kind), start, isOver ? Time(0) : planned);
    CheckEarlyEnd(start, waiting);
    if (m_phase == SLEEPING && m_phaseEnd > start)
    {
        BeginSleep(planned, m_runner->ChooseDepth(step, start.GetTimeStep(), radio));
    }
}

void
SleepQueueDisc::CheckEarlyEnd(Time now, uint32_t waiting)
{
    if (m_wakeCount > 0 && waiting >= m_wakeCount)
    {
        m_phaseEnd = now;
    }
    else if (waiting > 0 && m_timeout.IsStrictlyPositive())
    {
        m_phaseEnd = std::min(m_phaseEnd, std::max(now, m_firstArrival + m_timeout));
    }
}

} // namespace ns3
