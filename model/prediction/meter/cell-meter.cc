/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cell-meter.h"

#include <utility>

namespace ns3::vacation
{

CellMeter::CellMeter(QueueMeter& queue, std::function<ByRadioState()> getPower)
    : ClassMeter(queue),
      m_getPower(std::move(getPower))
{
}

void
CellMeter::OnArrival(Ticks now)
{
    ClassMeter::OnArrival(now);
    if (!std::exchange(m_started, true))
    {
        m_seconds = {};
        m_since = now;
    }
}

void
CellMeter::OnStart(Ticks now, const TracedPacket& packet)
{
    ClassMeter::OnStart(now, packet);
    if (m_getPower)
    {
        OnRadio(now, m_state);
        m_energy.Add(std::exchange(m_seconds, {}), m_getPower());
    }
}

void
CellMeter::OnRadio(Ticks now, RadioState state)
{
    m_seconds[std::exchange(m_state, state)] += ToSeconds(now - std::exchange(m_since, now));
}

Measurement
CellMeter::Measure(const Questions& questions, const Coverage& coverage) const
{
    Measurement measurement = Begin();
    measurement.AddTimes(metric::DELAY, m_queue.delays, questions, coverage.transient);
    if (m_getPower)
    {
        EnergyMeter energy = m_energy;
        if (m_started && (coverage.coversSilence || m_queue.GetQueued() > 0))
        {
            ByRadioState open = m_seconds;
            open[m_state] += ToSeconds(std::max<Ticks>(0, coverage.end - m_since));
            energy.Add(open, m_getPower());
        }
        energy.Report(measurement, coverage.transient);
    }
    return measurement;
}

} // namespace ns3::vacation
