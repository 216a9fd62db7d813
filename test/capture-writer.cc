/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "capture-writer.h"

#include "model/policy/message-text.h"
#include "model/trace/trace-file.h"

#include <fstream>

namespace ns3::vacation::test
{

std::string
CaptureParts::Pack(int width, std::initializer_list<uint64_t> values) const
{
    std::string bytes;
    for (const uint64_t value : values)
    {
        for (int i = 0; i < width; ++i)
        {
            bytes += static_cast<char>(value >> 8 * (bigEndian ? width - 1 - i : i));
        }
    }
    return bytes;
}

std::string
CaptureParts::Block(uint32_t type, std::string body) const
{
    body.resize((body.size() + 3) / 4 * 4);
    return Pack(4, {type, body.size() + 12}) + body + Pack(4, {body.size() + 12});
}

std::string
CaptureParts::Section() const
{
    return Block(0x0a0d0d0a, Pack(4, {0x1a2b3c4d}) + Pack(2, {1, 0}) + Pack(8, {UINT64_MAX}));
}

std::string
CaptureParts::Interface(uint16_t linkType, uint8_t resolution, int64_t offset) const
{
    const uint32_t snapLength = 1000 + linkType;
    const std::string options = Pack(2, {9, 1}) + Pack(1, {resolution, 0, 0, 0}) +
                                Pack(2, {14, 8}) + Pack(8, {static_cast<uint64_t>(offset)}) +
                                Pack(2, {0, 0});
    return Block(1, Pack(2, {linkType, 0}) + Pack(4, {snapLength}) + options);
}

std::string
CaptureParts::Packet(uint32_t interface,
                     uint64_t ticks,
                     uint32_t bytes,
                     const std::string& kept) const
{
    return Block(6, Pack(4, {interface, ticks >> 32, ticks, kept.size(), bytes}) + kept);
}

std::string
MakeCapture(const std::vector<CapturedFrame>& frames, CaptureForm form)
{
    const CaptureParts parts{form.bigEndian};
    std::string bytes =
        form.pcapng ? parts.Section() + parts.Interface(form.linkType, form.nanoseconds ? 9 : 6)
                    : parts.Pack(4, {form.nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4}) +
                          parts.Pack(2, {2, 4}) + parts.Pack(4, {0, 0, 65535, form.linkType});
    const uint64_t perSecond = form.nanoseconds ? 1000000000 : 1000000;
    for (const auto& [microseconds, length, kept] : frames)
    {
        const uint64_t stamp = EPOCH_SECONDS * perSecond + microseconds * (perSecond / 1000000);
        bytes +=
            form.pcapng
                ? parts.Packet(0, stamp, length, kept)
                : parts.Pack(4, {stamp / perSecond, stamp % perSecond, kept.size(), length}) + kept;
    }
    return bytes;
}

void
WriteCapture(const std::string& path,
             const std::vector<CapturedFrame>& frames,
             CaptureForm form,
             std::size_t cut)
{
    const std::string bytes = MakeCapture(frames, form);
    std::ofstream(path, std::ios::binary) << bytes.substr(0, bytes.size() - cut);
}

std::string
MakeGzip(const std::string& bytes)
{
    uint32_t crc = UINT32_MAX;
    for (const uint8_t byte : bytes)
    {
        crc ^= byte;
        for (int bit = 0; bit < 8; ++bit)
        {
            crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
        }
    }
    const CaptureParts parts;
    return parts.Pack(1, {0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3, 1}) +
           parts.Pack(2, {bytes.size(), ~bytes.size()}) + bytes +
           parts.Pack(4, {~crc, bytes.size()});
}

std::string
DescribeTrace(const std::string& path, const std::string& filter, uint32_t mtu)
{
    const auto trace = TraceFile::Open(path, filter, mtu);
    std::vector<std::string> frames;
    trace->ForEach([&](const TraceFile::Frame& frame) {
        frames.push_back(Say(frame.nanoseconds, ":", frame.bytes));
    });
    std::string text = Join(frames, " ");
    for (const std::string& warning : trace->GetWarnings())
    {
        text += "; " + warning.substr(Say("'", path, "' ").size());
    }
    return text;
}

std::string
WriteAndDescribe(const std::string& path, const std::string& bytes, const std::string& filter)
{
    std::ofstream(path, std::ios::binary) << bytes;
    return DescribeTrace(path, filter);
}

} // namespace ns3::vacation::test
