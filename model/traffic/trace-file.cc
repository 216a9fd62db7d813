/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-file.h"

#include "model/policy/message-text.h"
#include "model/traffic/capture-reader.h"
#include "model/traffic/decompression.h"
#include "model/traffic/frame-store.h"
#include "model/traffic/table-reader.h"
#include "model/traffic/trace-input.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace ns3::vacation
{

namespace
{

/// The traces that have been opened, by path, filter and version of the file.
std::map<std::tuple<std::string, std::string, std::string>, std::weak_ptr<const TraceFile>>
    g_traces;

/// Read all of @p input with the reader of its format.
void
Parse(TraceInput& input, TraceReading& reading)
{
    if (!input.GetFault().empty())
    {
        throw std::runtime_error(input.GetFault());
    }
    ByteStream raw([&input, offset = uint64_t{0}](char* to, std::size_t room) mutable {
        const std::size_t count = input.ReadAt(offset, to, room);
        offset += count;
        return count;
    });
    ByteStream stream(Decompress(raw, reading.cutOff));
    if (stream.Peek(1).empty())
    {
        throw std::runtime_error(reading.cutOff ? "it is cut off before its first frame"
                                                : "the file is empty");
    }
    if (IsCapture(stream))
    {
        ReadCapture(stream, reading);
        return;
    }
    RefusePacked(stream);
    ReadTable(stream, reading);
}

std::shared_ptr<const TraceFile>
ReadTrace(TraceInput& input, const std::string& path, const std::string& filter)
{
    auto frames = std::make_unique<FrameStore>();
    TraceReading reading{filter, [&](Stamp stamp, uint32_t bytes) { frames->Add(stamp, bytes); }};
    Parse(input, reading);
    if (frames->GetNFrames() == 0)
    {
        throw std::runtime_error("it holds no whole frame");
    }
    frames->Finish();
    if (reading.cutOff)
    {
        reading.warnings.insert(
            reading.warnings.begin(),
            Say("is cut off; its ", frames->GetNFrames(), " whole frames are used"));
    }
    for (std::string& warning : reading.warnings)
    {
        warning = Say("'", path, "' ", warning);
    }
    return std::make_shared<TraceFile>(std::move(frames), std::move(reading.warnings));
}

} // namespace

std::shared_ptr<const TraceFile>
TraceFile::Open(const std::string& path, const std::string& filter)
{
    try
    {
        const auto input = TraceInput::Open(path);
        auto& known = g_traces[{path, filter, input->GetVersion()}];
        auto trace = known.lock();
        if (!trace)
        {
            known = trace = ReadTrace(*input, path, filter);
        }
        return trace;
    }
    catch (const std::runtime_error& error)
    {
        throw std::runtime_error(Say("cannot replay '", path, "': ", error.what()));
    }
}

void
TraceFile::Hold(const std::string& path)
{
    if (!TraceInput::IsPipe(path))
    {
        return;
    }
    std::shared_ptr<TraceInput> input;
    try
    {
        input = TraceInput::Open(path);
        if (input->IsFlowing())
        {
            // Parsing on the way stops an endless pipe of rubbish before it fills the disk.
            TraceReading reading{"", [](Stamp, uint32_t) {}};
            Parse(*input, reading);
        }
    }
    catch (const std::runtime_error& error)
    {
        if (input)
        {
            input->Abandon(error.what());
        }
    }
}

void
TraceFile::ForEachRawBlock(const std::string& path,
                           const std::function<void(std::string_view)>& visit)
{
    Hold(path);
    try
    {
        const auto input = TraceInput::Open(path);
        std::vector<char> block(ByteStream::BLOCK);
        uint64_t offset = 0;
        while (const std::size_t count = input->ReadAt(offset, block.data(), block.size()))
        {
            visit({block.data(), count});
            offset += count;
        }
    }
    catch (const std::runtime_error&)
    {
        // Open reports it, where the trace is needed.
    }
}

TraceFile::TraceFile(std::unique_ptr<const FrameStore> frames, std::vector<std::string> warnings)
    : m_frames(std::move(frames)),
      m_warnings(std::move(warnings))
{
}

TraceFile::~TraceFile() = default;

uint64_t
TraceFile::GetNFrames() const
{
    return m_frames->GetNFrames();
}

int64_t
TraceFile::GetLead(const TraceFile& other) const
{
    return m_frames->GetLead(*other.m_frames);
}

int64_t
TraceFile::GetSpan() const
{
    return m_frames->GetSpan();
}

uint32_t
TraceFile::GetLargest() const
{
    return m_frames->GetLargest();
}

const std::vector<std::string>&
TraceFile::GetWarnings() const
{
    return m_warnings;
}

std::vector<TraceFile::Frame>
TraceFile::ReadBlock(uint64_t first) const
{
    constexpr uint64_t BLOCK_FRAMES = 4096;
    first = std::min(first, GetNFrames());
    std::vector<Frame> block(std::min(BLOCK_FRAMES, GetNFrames() - first));
    m_frames->Read(first, block);
    return block;
}

} // namespace ns3::vacation
