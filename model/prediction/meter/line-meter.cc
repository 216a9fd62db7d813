/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "line-meter.h"

#include <cmath>

namespace ns3::vacation
{

LineMeter::LineMeter(QueueMeter& queue, std::shared_ptr<const LineEnds> ends)
    : FlowMeter(queue, 0),
      m_ends(std::move(ends))
{
    m_queue.delays.ForgoIntervals();
}

void
LineMeter::OnGateway(Ticks delay)
{
    m_delays.Add(ToSeconds(delay));
    m_longest = std::max(m_longest, delay);
}

void
LineMeter::OnStart(Ticks now, const TracedPacket& packet)
{
    FlowMeter::OnStart(now, packet);
    if (!m_firstDue)
    {
        m_firstRelease = packet.arrival;
        m_firstDue = now + m_ends->playoutDelay;
    }
    const double beats = std::round((packet.arrival - m_firstRelease) / m_ends->period);
    // The sink still takes a packet one tick after it is due, as two clocks may round apart.
    m_lateLosses.Add(now > *m_firstDue + std::llround(beats * m_ends->period) + 1 ? 1 : 0);
}

Measurement
LineMeter::Measure(const Questions& questions, const Coverage& coverage) const
{
    Measurement measurement = Begin();
    AddNetworkDelays(measurement, m_delays, m_longest, questions, coverage.transient);
    measurement.Add(metric::LATE_LOSS, m_lateLosses.GetRareShare(Transient::KEEP));
    return measurement;
}

void
AddNetworkDelays(Measurement& measurement,
                 const DistributionEstimator& delays,
                 Ticks longest,
                 const Questions& questions,
                 Transient transient)
{
    measurement.AddTimes(metric::NETWORK_DELAY, delays, questions, transient);
    measurement.Add(metric::MAX_NETWORK_DELAY,
                    {ToSeconds(longest), delays.GetMean(Transient::KEEP).samples, false, {}});
}

} // namespace ns3::vacation
