/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "link-meter.h"

namespace ns3::vacation
{

LinkMeter::LinkMeter(QueueMeter& queue)
    : m_queue(queue)
{
}

void
LinkMeter::OnArrival(Ticks now)
{
    m_queue.NoteArrival(now);
}

void
LinkMeter::OnStart(Ticks now, const TracedPacket& packet)
{
    m_queue.NoteDelivery(now, now - packet.arrival, GetDelay(now, packet));
}

void
LinkMeter::OnDrop(Ticks now, const char* reason)
{
    m_queue.NoteDrop(now, reason);
}

Ticks
LinkMeter::GetDelay(Ticks now, const TracedPacket& packet) const
{
    return now - packet.arrival;
}

void
LinkMeter::Inherit(const ServerState& state, uint32_t subject)
{
    m_queue.Inherit(state.now, subject < state.waiting.size() ? state.waiting[subject].size() : 0);
}

void
LinkMeter::Refresh()
{
}

void
LinkMeter::ForgoIntervals()
{
    m_queue.delays.ForgoIntervals();
    m_queue.queueSeen.ForgoIntervals();
}

void
LinkMeter::AddMaxima(Measurement& measurement) const
{
    measurement.Add("max_wait", "s", m_queue.GetMaxWait());
    measurement.Add("max_queue", "packets", m_queue.GetMaxQueue());
}

} // namespace ns3::vacation
