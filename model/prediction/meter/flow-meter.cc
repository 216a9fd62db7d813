/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "flow-meter.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <deque>

namespace ns3::vacation
{

Metric
GetHopWait(uint32_t hop)
{
    // A Metric only points to its name.
    static std::deque<std::string> names;
    while (names.size() <= hop)
    {
        names.push_back(Say("hop", names.size() + 1, "_wait"));
    }
    return {names[hop], "s", Metric::COST};
}

FlowMeter::FlowMeter(QueueMeter& queue, Ticks deadline)
    : ClassMeter(queue),
      m_deadline(deadline)
{
    m_queue.queueSeen.ForgoIntervals();
}

// A network tells of its packets in no order of time, and a flow has no queue to average.
void
FlowMeter::OnArrival(Ticks /* now */)
{
    m_queue.NoteArrival(0);
}

void
FlowMeter::OnStart(Ticks now, const TracedPacket& packet)
{
    const Ticks delay = now - packet.arrival;
    m_queue.NoteDelivery(0, delay, delay);
    m_shortest = std::min(m_shortest, delay);
    m_misses.Add(delay > m_deadline ? 1 : 0);
}

void
FlowMeter::OnDrop(Ticks /* now */, const char* reason)
{
    m_queue.NoteDrop(0, reason);
    m_misses.Add(1);
}

void
FlowMeter::OnHop(uint32_t hop, Ticks wait)
{
    if (hop >= m_waits.size())
    {
        m_waits.resize(hop + 1);
    }
    m_waits[hop].Add(ToSeconds(wait));
}

Estimate
FlowMeter::GetWait(uint32_t hop) const
{
    return hop < m_waits.size() ? m_waits[hop].GetMean(Transient::KEEP) : Estimate{};
}

Measurement
FlowMeter::Measure(const Questions& questions, const Coverage& coverage) const
{
    Measurement measurement = Begin();
    measurement.AddTimes(metric::DELAY, m_queue.delays, questions, coverage.transient);
    Estimate longest = m_queue.GetMaxWait();
    measurement.Add(metric::MAX_DELAY, longest);
    longest.value -= longest.samples > 0 ? ToSeconds(m_shortest) : 0;
    measurement.Add(metric::DELAY_VARIATION, longest);
    measurement.Add(metric::LOSS, m_queue.losses.GetRareShare(coverage.transient));
    if (m_deadline > 0)
    {
        measurement.deadline = ToSeconds(m_deadline);
        measurement.Add(metric::DEADLINE_MISSES, m_misses.GetRareShare(coverage.transient));
    }
    for (uint32_t hop = 0; hop < m_waits.size(); ++hop)
    {
        measurement.Add(GetHopWait(hop), m_waits[hop].GetMean(coverage.transient));
        measurement.entries.back().isModelled = false;
        measurement.entries.back().isDetail = true;
    }
    return measurement;
}

} // namespace ns3::vacation
