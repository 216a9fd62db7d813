/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cell-meter.h"

#include <utility>

namespace ns3::vacation
{

CellMeter::CellMeter(QueueMeter& queue, std::function<RadioCosts()> getRadio)
    : ClassMeter(queue),
      m_getRadio(std::move(getRadio))
{
}

void
CellMeter::OnArrival(Ticks now)
{
    ClassMeter::OnArrival(now);
    if (!std::exchange(m_started, true))
    {
        m_seconds = {};
        m_tally = {};
        m_since = now;
    }
}

void
CellMeter::OnStart(Ticks now, const TracedPacket& packet)
{
    ClassMeter::OnStart(now, packet);
    if (m_getRadio)
    {
        Book(now, m_seconds, m_tally);
        m_since = now;
        m_energy.Add(std::exchange(m_seconds, {}), std::exchange(m_tally, {}), m_getRadio());
    }
}

void
CellMeter::Book(Ticks now, ByRadioState& seconds, RadioTally& tally) const
{
    const double spent = ToSeconds(now - m_since);
    seconds[m_state] += spent;
    tally.sending += m_isSending ? spent : 0;
    if (m_state == RadioState::ASLEEP)
    {
        m_profile.Count(tally, m_depth, 0, spent);
    }
}

void
CellMeter::OnRadio(Ticks now, RadioState state, bool sending, int depth)
{
    Book(now, m_seconds, m_tally);
    m_since = now;
    m_state = state;
    m_isSending = sending;
    if (state == RadioState::ASLEEP && m_getRadio)
    {
        m_profile = m_getRadio().profile;
        m_depth = depth;
        m_profile.Count(m_tally, m_depth, 1, 0);
    }
}

Measurement
CellMeter::Measure(const Questions& questions, const Coverage& coverage) const
{
    Measurement measurement = Begin();
    measurement.AddTimes(metric::DELAY, m_queue.delays, questions, coverage.transient);
    if (m_getRadio)
    {
        EnergyMeter energy = m_energy;
        if (m_started && (coverage.coversSilence || m_queue.GetQueued() > 0))
        {
            ByRadioState open = m_seconds;
            RadioTally tally = m_tally;
            Book(std::max(coverage.end, m_since), open, tally);
            energy.Add(open, tally, m_getRadio());
        }
        energy.Report(measurement, coverage.transient, m_getRadio());
    }
    return measurement;
}

} // namespace ns3::vacation
