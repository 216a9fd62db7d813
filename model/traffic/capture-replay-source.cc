/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "capture-replay-source.h"

#include "capture-reader.h"

#include "ns3/string.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(CaptureReplaySource);

TypeId
CaptureReplaySource::GetTypeId()
{
    static TypeId tid = TypeId("ns3::CaptureReplaySource")
                            .SetParent<UdpFrameSource>()
                            .SetGroupName("VacationQueues")
                            .AddConstructor<CaptureReplaySource>()
                            .AddAttribute("File",
                                          "The path of a pcap or pcapng file.",
                                          StringValue(""),
                                          MakeStringAccessor(&CaptureReplaySource::m_file),
                                          MakeStringChecker());
    return tid;
}

CaptureReplaySource::CaptureReplaySource() = default;

CaptureReplaySource::~CaptureReplaySource() = default;

void
CaptureReplaySource::Open()
{
    if (!m_reader)
    {
        m_reader = std::make_unique<vacation::CaptureReader>(m_file);
    }
}

std::vector<std::string>
CaptureReplaySource::Scan(const std::function<void(Time, uint32_t)>& visit) const
{
    vacation::CaptureReader reader(m_file);
    while (const auto frame = reader.Next())
    {
        visit(NanoSeconds(frame->nanoseconds), GetIpSize(frame->bytes));
    }
    return reader.GetWarnings();
}

std::vector<std::string>
CaptureReplaySource::GetWarnings() const
{
    auto warnings = UdpFrameSource::GetWarnings();
    if (m_reader)
    {
        const auto faults = m_reader->GetWarnings();
        warnings.insert(warnings.end(), faults.begin(), faults.end());
    }
    return warnings;
}

std::optional<UdpFrameSource::Frame>
CaptureReplaySource::GetNextFrame()
{
    Open();
    const auto frame = m_reader->Next();
    if (!frame)
    {
        return std::nullopt;
    }
    const Time gap = NanoSeconds(frame->nanoseconds) - m_lastFrame;
    m_lastFrame += gap;
    return Frame{gap, frame->bytes};
}
} // namespace ns3
