/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "subject-monitor.h"

#include "model/policy/message-text.h"

#include "ns3/udp-frame-source.h"

#include <algorithm>

namespace ns3::vacation
{

void
ChangeList::Add(const std::string& change)
{
    constexpr std::size_t MAX_LISTED = 5;
    if (m_first.size() < MAX_LISTED)
    {
        m_first.push_back(change);
    }
    else
    {
        ++m_more;
    }
}

std::vector<std::string>
ChangeList::Get() const
{
    auto sentences = m_first;
    if (m_more > 0)
    {
        sentences.push_back(Say(m_more, " more changes followed"));
    }
    return sentences;
}

bool
SubjectMonitor::HasFinished() const
{
    return !sources.empty() && std::all_of(sources.begin(), sources.end(), [](const auto& each) {
        const auto frames = DynamicCast<UdpFrameSource>(each);
        return frames && frames->IsFinished();
    });
}

void
SubjectMonitor::NoteTraffic(Ticks now, uint32_t wireBytes)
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
SubjectMonitor::Follow(const PacketRecord& record, Ticks delay)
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

} // namespace ns3::vacation
