/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "jitter-meter.h"

#include "model/policy/message-text.h"

namespace ns3::vacation
{

JitterMeter::JitterMeter(QueueMeter& queue, bool smoothed, Metric loss)
    : ClassMeter(queue),
      m_smoothed(smoothed),
      m_loss(loss)
{
}

void
JitterMeter::OnArrival(Ticks now)
{
    ClassMeter::OnArrival(now);
    if (!m_smoothed)
    {
        return;
    }
    if (m_lastArrival)
    {
        m_gapsIn.Add(ToSeconds(now - *m_lastArrival));
        m_underruns += m_held == 0;
    }
    m_lastArrival = now;
    m_seen.Add(m_held++);
}

void
JitterMeter::OnDrop(Ticks now, const char* reason)
{
    ClassMeter::OnDrop(now, reason);
    m_held -= m_smoothed;
}

void
JitterMeter::OnRelease(Ticks gap, Ticks late)
{
    --m_held;
    m_late += late != 0;
    if (gap != 0)
    {
        m_gapsOut.Add(ToSeconds(gap));
        m_gaps.Add(ToSeconds(gap));
    }
}

void
JitterMeter::Inherit(const ServerState& state, uint32_t subject)
{
    ClassMeter::Inherit(state, subject);
    m_held = m_queue.GetQueued() + state.serviceEnd.has_value();
}

void
JitterMeter::ForgoIntervals()
{
    ClassMeter::ForgoIntervals();
    m_gaps.ForgoIntervals();
    m_seen.ForgoIntervals();
}

Measurement
JitterMeter::Measure(const Questions& questions, const Coverage& coverage) const
{
    const Transient transient = coverage.transient;
    Measurement measurement = Begin();
    if (m_smoothed)
    {
        measurement.Add(metric::IDT_VARIANCE, m_gapsOut.GetVariance(transient));
        measurement.Add(metric::IAT_VARIANCE, m_gapsIn.GetVariance(transient));
        measurement.Add(metric::IDT_MEAN, m_gaps.GetMean(transient));
        measurement.spreads.push_back({metric::IDT, &m_gaps});
        measurement.spreads.push_back({metric::QUEUE, &m_seen});
        measurement.counts.emplace_back("emptied", m_underruns);
    }
    if (m_late > 0)
    {
        measurement.reasons.Add(
            Reason::UNSTEADY_RUN,
            Say(m_late,
                " departures waited for the link, which is slower than the shortest intervals"));
    }
    measurement.AddTimes(metric::WAIT, m_queue.delays, questions, transient);
    measurement.Add(m_loss, m_queue.losses.GetRareShare(transient));
    return measurement;
}

} // namespace ns3::vacation
