/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "subject-watch.h"

#include "ns3/capture-replay-source.h"

namespace ns3::vacation
{

void
SubjectWatch::Survey(Ticks now, uint32_t wireBytes)
{
    firstArrival = arrivals.GetCount() == 0 ? now : firstArrival;
    arrivals.Add(ToSeconds(now - lastArrival), wireBytes);
    lastArrival = now;
    if (alarm && alarm->left > 0 && --alarm->left == 0)
    {
        alarm->left = alarm->ring();
    }
}

void
SubjectWatch::Follow(const PacketRecord& record, Ticks delay)
{
    constexpr std::size_t TIMELINE_PACKETS = 40;
    if (timeline.size() < TIMELINE_PACKETS)
    {
        timeline.push_back(
            {ToSeconds(record.arrival), ToSeconds(record.start), ToSeconds(record.end)});
    }
    if (shadow)
    {
        shadow->Add(record.arrival, ToSeconds(delay), ToSeconds(record.end - record.start));
    }
}

Transient
SubjectWatch::GetTransient() const
{
    return DynamicCast<CaptureReplaySource>(source) ? Transient::KEEP : Transient::DISCARD;
}

} // namespace ns3::vacation
