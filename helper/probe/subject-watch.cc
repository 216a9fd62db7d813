/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "subject-watch.h"

#include "ns3/capture-replay-source.h"

namespace ns3::vacation
{

void
SubjectWatch::Advance(Time now)
{
    if (arrivals.GetCount() > 0)
    {
        const double elapsed = ToSeconds(now - m_lastEvent);
        queue.Add(m_queued * elapsed, elapsed);
    }
    m_lastEvent = now;
}

void
SubjectWatch::NoteArrival(Time now, uint32_t wireBytes)
{
    Advance(now);
    arrivals.Add(ToSeconds(now - m_lastArrival), wireBytes);
    queueSeen.Add(m_queued++);
    m_lastArrival = now;
    if (alarm && alarm->left > 0 && --alarm->left == 0)
    {
        alarm->left = alarm->ring();
    }
}

void
SubjectWatch::NoteDelivery(Time now, Time delay, Time arrival, Time start, Time end)
{
    constexpr std::size_t TIMELINE_PACKETS = 40;
    if (timeline.size() < TIMELINE_PACKETS)
    {
        timeline.push_back({ToSeconds(arrival), ToSeconds(start), ToSeconds(end)});
    }
    if (shadow)
    {
        shadow->Add(arrival, ToSeconds(delay), ToSeconds(end - start));
    }
    Advance(now);
    --m_queued;
    ++m_delivered;
    delays.Add(ToSeconds(delay));
    losses.Add(0);
}

void
SubjectWatch::NoteDrop(Time now, const std::string& reason)
{
    Advance(now);
    --m_queued;
    ++drops[reason];
    losses.Add(1);
}

std::vector<std::pair<std::string, uint64_t>>
SubjectWatch::GetCounts() const
{
    uint64_t dropped = 0;
    for (const auto& drop : drops)
    {
        dropped += drop.second;
    }
    return {{"offered", arrivals.GetCount()},
            {"delivered", m_delivered},
            {"dropped", dropped},
            {"queued", m_queued}};
}

Transient
SubjectWatch::GetTransient() const
{
    return DynamicCast<CaptureReplaySource>(source) ? Transient::KEEP : Transient::DISCARD;
}

} // namespace ns3::vacation
