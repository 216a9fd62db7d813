/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "queue-meter.h"

#include <algorithm>

namespace ns3::vacation
{

void
QueueMeter::Advance(Ticks now)
{
    if (m_offered > 0)
    {
        const double elapsed = ToSeconds(now - m_lastEvent);
        m_queue.Add(m_queued * elapsed, elapsed);
    }
    m_lastEvent = now;
}

void
QueueMeter::Inherit(Ticks now, uint64_t waiting)
{
    m_lastEvent = now;
    m_offered = m_queued = waiting;
}

void
QueueMeter::NoteArrival(Ticks now)
{
    Advance(now);
    // A packet counts towards the maximum only once it is known not to be refused.
    m_maxQueued = std::max(m_maxQueued, m_queued);
    ++m_offered;
    queueSeen.Add(m_queued++);
}

void
QueueMeter::NoteDelivery(Ticks now, Ticks wait, Ticks delay)
{
    Advance(now);
    m_maxQueued = std::max(m_maxQueued, m_queued--);
    m_maxWait = std::max(m_maxWait, wait);
    ++m_delivered;
    delays.Add(ToSeconds(delay));
    losses.Add(0);
}

void
QueueMeter::NoteDrop(Ticks now, const char* reason)
{
    Advance(now);
    --m_queued;
    const auto known = drops.find(reason);
    ++(known != drops.end() ? known->second : drops[reason]);
    losses.Add(1);
}

PacketCounts
QueueMeter::GetCounts() const
{
    return {m_offered, m_delivered, m_queued};
}

uint64_t
QueueMeter::GetQueued() const
{
    return m_queued;
}

Estimate
QueueMeter::GetMeanQueue(Ticks end, Transient transient) const
{
    MeanEstimator whole = m_queue;
    if (m_queued > 0 && end > m_lastEvent)
    {
        whole.Add(m_queued * ToSeconds(end - m_lastEvent), ToSeconds(end - m_lastEvent));
    }
    return whole.GetMean(transient);
}

Estimate
QueueMeter::GetMaxWait() const
{
    return {ToSeconds(m_maxWait), m_delivered, false, {}};
}

Estimate
QueueMeter::GetMaxQueue() const
{
    return MakeCount(std::max(m_maxQueued, m_queued), m_offered);
}

} // namespace ns3::vacation
