/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "class-meter.h"

namespace ns3::vacation
{

ClassMeter::ClassMeter(QueueMeter& queue)
    : m_queue(queue)
{
}

void
ClassMeter::OnArrival(Ticks now)
{
    m_queue.NoteArrival(now);
}

void
ClassMeter::OnStart(Ticks now, const TracedPacket& packet)
{
    m_queue.NoteDelivery(now, now - packet.arrival, GetDelay(now, packet));
}

void
ClassMeter::OnDrop(Ticks now, const char* reason)
{
    m_queue.NoteDrop(now, reason);
}

Ticks
ClassMeter::GetDelay(Ticks now, const TracedPacket& packet) const
{
    return now - packet.arrival;
}

void
ClassMeter::Inherit(const ServerState& state, uint32_t subject)
{
    m_queue.Inherit(state.now, subject < state.waiting.size() ? state.waiting[subject].size() : 0);
}

void
ClassMeter::Follow(const Mechanism& /* changed */)
{
}

void
ClassMeter::SkipOpenEnergy()
{
}

void
ClassMeter::ForgoIntervals()
{
    m_queue.delays.ForgoIntervals();
    m_queue.queueSeen.ForgoIntervals();
}

Measurement
ClassMeter::Begin() const
{
    Measurement measurement;
    measurement.packets = m_queue.GetCounts();
    return measurement;
}

void
ClassMeter::AddMaxima(Measurement& measurement) const
{
    measurement.Add(metric::MAX_WAIT, m_queue.GetMaxWait());
    measurement.Add(metric::MAX_QUEUE, m_queue.GetMaxQueue());
}

} // namespace ns3::vacation
