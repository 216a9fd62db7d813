/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-file.h"

#include "model/policy/message-text.h"
#include "model/trace/capture-reader.h"
#include "model/trace/decompression.h"
#include "model/trace/frame-store.h"
#include "model/trace/record-splitter.h"
#include "model/trace/table-reader.h"
#include "model/trace/trace-doubts.h"
#include "model/trace/trace-input.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace ns3::vacation
{

namespace
{

/// The traces that have been opened, by path, filter, MTU and version of the file.
std::map<std::tuple<std::string, std::string, uint32_t, std::string>,
         std::weak_ptr<const TraceFile>>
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
ReadTrace(TraceInput& input, const std::string& path, const std::string& filter, uint32_t mtu)
{
    auto frames = std::make_unique<FrameStore>();
    auto splitter = std::make_unique<RecordSplitter>(mtu);
    TraceDoubts doubts;
    TraceReading reading{filter, {}};
    reading.add = [&](Stamp stamp, uint32_t bytes) {
        frames->Add(stamp, bytes);
        splitter->Add(bytes, reading.form);
        doubts.Add(stamp, bytes);
    };
    Parse(input, reading);
    if (frames->GetNFrames() == 0)
    {
        throw std::runtime_error("it holds no whole frame");
    }
    frames->Finish();
    splitter->Warn(reading.warnings);
    doubts.Warn(reading);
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
    return std::make_shared<TraceFile>(std::move(frames),
                                       std::move(splitter),
                                       std::move(reading.warnings));
}

} // namespace

std::shared_ptr<const TraceFile>
TraceFile::Open(const std::string& path, const std::string& filter, uint32_t mtu)
{
    try
    {
        const auto input = TraceInput::Open(path);
        auto& known = g_traces[{path, filter, mtu, input->GetVersion()}];
        auto trace = known.lock();
        if (!trace)
        {
            known = trace = ReadTrace(*input, path, filter, mtu);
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

TraceFile::TraceFile(std::unique_ptr<const FrameStore> records,
                     std::unique_ptr<const RecordSplitter> splitter,
                     std::vector<std::string> warnings)
    : m_records(std::move(records)),
      m_splitter(std::move(splitter)),
      m_warnings(std::move(warnings))
{
}

TraceFile::~TraceFile() = default;

uint64_t
TraceFile::GetNFrames() const
{
    return m_splitter->GetNPieces();
}

int64_t
TraceFile::GetLead(const TraceFile& other) const
{
    return m_records->GetLead(*other.m_records);
}

int64_t
TraceFile::GetSpan() const
{
    return m_records->GetSpan();
}

uint32_t
TraceFile::GetLargest() const
{
    return m_splitter->GetLargest();
}

const std::vector<std::string>&
TraceFile::GetWarnings() const
{
    return m_warnings;
}

std::vector<TraceFile::Frame>
TraceFile::ReadBlock(Place& place) const
{
    constexpr uint64_t BLOCK_FRAMES = 4096;
    std::vector<Frame> records(std::min(BLOCK_FRAMES, m_records->GetNFrames() - place.record));
    m_records->Read(place.record, records);
    std::vector<Frame> block;
    block.reserve(records.size());
    for (auto record = records.begin(); record != records.end() && block.size() < BLOCK_FRAMES;)
    {
        block.push_back({record->nanoseconds, m_splitter->GetPiece(record->bytes, place.piece)});
        if (++place.piece == m_splitter->CountPieces(record->bytes))
        {
            place = {place.record + 1, 0};
            ++record;
        }
    }
    return block;
}

} // namespace ns3::vacation
