/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "capture-replay-source.h"

#include "model/attribute/live-attribute.h"
#include "model/trace/trace-file.h"

#include "ns3/log.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("CaptureReplaySource");

NS_OBJECT_ENSURE_REGISTERED(CaptureReplaySource);

/// An open trace, and the place in it.
struct CaptureReplaySource::Playback
{
    std::string file;                                 //!< The path that was opened
    std::string filter;                               //!< The filter that it was opened with
    uint32_t mtu;                                     //!< The MTU that it was opened with
    std::shared_ptr<const vacation::TraceFile> trace; //!< The frames
    std::vector<vacation::TraceFile::Frame> block{};  //!< Frames read ahead
    vacation::TraceFile::Place unread{};              //!< The first frame after them
    std::size_t place{0};                             //!< The next frame in the block
    uint64_t taken{0};                                //!< Frames given out
};

TypeId
CaptureReplaySource::GetTypeId()
{
    const auto fixed = [](Ptr<const AttributeAccessor> accessor) {
        return vacation::Frozen<CaptureReplaySource>(accessor, &CaptureReplaySource::IsSending);
    };
    static TypeId tid =
        TypeId("ns3::CaptureReplaySource")
            .SetParent<UdpFrameSource>()
            .SetGroupName("VacationQueues")
            .AddConstructor<CaptureReplaySource>()
            .AddAttribute("File",
                          "The path of a pcap or pcapng file, or of a table of times and sizes. It "
                          "may be compressed with gzip, or a pipe; - is standard input.",
                          StringValue(""),
                          fixed(MakeStringAccessor(&CaptureReplaySource::m_file)),
                          MakeStringChecker())
            .AddAttribute("Filter",
                          "Which frames to replay: an expression in tcpdump's syntax, or the name "
                          "of a subject of a packet trace. Empty means all.",
                          StringValue(""),
                          fixed(MakeStringAccessor(&CaptureReplaySource::m_filter)),
                          MakeStringChecker())
            .AddAttribute(
                "Mtu",
                "A record whose IP packet would be larger, such as an offloaded TCP frame or a "
                "video frame, is sent as several packets. 65535 sends records whole.",
                UintegerValue(vacation::TraceFile::DEFAULT_MTU),
                fixed(MakeUintegerAccessor(&CaptureReplaySource::m_mtu)),
                MakeUintegerChecker<uint32_t>(vacation::TraceFile::MIN_MTU,
                                              vacation::TraceFile::MAX_MTU));
    return tid;
}

CaptureReplaySource::CaptureReplaySource() = default;

CaptureReplaySource::~CaptureReplaySource() = default;

void
CaptureReplaySource::Open()
{
    NS_LOG_FUNCTION(this);
    GetTrace();
}

std::shared_ptr<const vacation::TraceFile>
CaptureReplaySource::GetTrace() const
{
    // The attributes may change until the replay begins.
    if (!m_playback ||
        (m_playback->taken == 0 && (m_playback->file != m_file || m_playback->filter != m_filter ||
                                    m_playback->mtu != m_mtu)))
    {
        m_playback = std::make_unique<Playback>(
            Playback{m_file, m_filter, m_mtu, vacation::TraceFile::Open(m_file, m_filter, m_mtu)});
    }
    return m_playback->trace;
}

std::vector<std::string>
CaptureReplaySource::Scan(const std::function<void(Time, uint32_t)>& visit) const
{
    const auto trace = GetTrace();
    trace->ForEach([&](const vacation::TraceFile::Frame& frame) {
        visit(NanoSeconds(frame.nanoseconds), GetIpSize(frame.bytes));
    });
    return trace->GetWarnings();
}

std::vector<std::string>
CaptureReplaySource::GetWarnings() const
{
    auto warnings = UdpFrameSource::GetWarnings();
    if (m_playback)
    {
        const auto& faults = m_playback->trace->GetWarnings();
        warnings.insert(warnings.end(), faults.begin(), faults.end());
    }
    return warnings;
}

std::optional<UdpFrameSource::Frame>
CaptureReplaySource::GetNextFrame()
{
    Open();
    Playback& playback = *m_playback;
    if (playback.place == playback.block.size())
    {
        playback.block = playback.trace->ReadBlock(playback.unread);
        playback.place = 0;
    }
    if (playback.block.empty())
    {
        return std::nullopt;
    }
    const auto& frame = playback.block[playback.place++];
    ++playback.taken;
    const Time gap = NanoSeconds(frame.nanoseconds) - m_lastFrame;
    m_lastFrame += gap;
    return Frame{gap, frame.bytes};
}
} // namespace ns3
