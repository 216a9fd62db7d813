/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/policy/message-text.h"
#include "model/trace/capture-records.h"

#include <algorithm>
#include <optional>
#include <stdexcept>

namespace ns3::vacation
{

namespace
{

constexpr std::size_t FILE_HEADER_BYTES = 24;

/// What the magic number of a file says.
struct Dialect
{
    bool bigEndian;             //!< Byte order
    int64_t nanosecondsPerTick; //!< Unit of the fraction of a stamp
    std::size_t headerBytes;    //!< Length of the header of a record
};

std::optional<Dialect>
FindDialect(std::string_view head)
{
    for (const bool bigEndian : {false, true})
    {
        switch (head.size() < 4 ? 0 : Load<uint32_t>(head, 0, bigEndian))
        {
        case 0xa1b2c3d4:
            return Dialect{bigEndian, 1000, 16};
        case 0xa1b23c4d:
            return Dialect{bigEndian, 1, 16};
        case 0xa1b2cd34: // The "modified" format, which some routers write
            return Dialect{bigEndian, 1000, 24};
        }
    }
    return std::nullopt;
}

/// Read a file header and its records, up to the end or the next file header.
/// @return whether the last of them is whole
bool
ReadPart(ByteStream& stream, const RecordVisitor& visit)
{
    std::string_view bytes = stream.Peek(FILE_HEADER_BYTES);
    if (bytes.size() < FILE_HEADER_BYTES)
    {
        return false;
    }
    const Dialect dialect = *FindDialect(bytes);
    const auto word = [&](std::size_t offset) {
        return Load<uint32_t>(bytes, offset, dialect.bigEndian);
    };
    if (const auto version = Load<uint16_t>(bytes, 4, dialect.bigEndian); version != 2)
    {
        throw std::runtime_error(Say("version ", version, " of pcap is unknown"));
    }
    // Some writers understate the snap length, so tcpdump's own is always allowed.
    const uint32_t maxKept = std::clamp<uint32_t>(word(16), 262144, MAX_RECORD_BYTES);
    constexpr uint32_t HAS_FCS_LENGTH = 1 << 26;
    CaptureRecord record;
    record.bigEndian = dialect.bigEndian;
    record.linkType = word(20) & 0xffff;
    record.fcsBytes = word(20) & HAS_FCS_LENGTH ? 2 * (word(20) >> 28) : 0;
    stream.Skip(FILE_HEADER_BYTES);

    while ((bytes = stream.Peek(dialect.headerBytes)).size() >= dialect.headerBytes)
    {
        const uint32_t kept = word(8);
        record.length = word(12);
        if (kept == 0 && record.length == 0 && IsPcap(bytes))
        {
            return true; // Files joined with cat
        }
        if (kept > maxKept)
        {
            throw std::runtime_error(Say("a record claims ",
                                         kept,
                                         " bytes, and the limit is ",
                                         maxKept,
                                         "; the file is damaged"));
        }
        if (kept == 0 && record.length == 0 && word(0) == 0)
        {
            throw std::runtime_error("a record is all zeros; the file is damaged");
        }
        record.stamp = {word(0), word(4) * dialect.nanosecondsPerTick};
        if ((bytes = stream.Peek(dialect.headerBytes + kept)).size() < dialect.headerBytes + kept)
        {
            return false;
        }
        record.bytes = bytes.substr(dialect.headerBytes, kept);
        visit(record);
        stream.Skip(dialect.headerBytes + kept);
    }
    return bytes.empty();
}

} // namespace

bool
IsPcap(std::string_view head)
{
    return FindDialect(head).has_value();
}

bool
ReadPcap(ByteStream& stream, const RecordVisitor& visit)
{
    while (!stream.Peek(1).empty())
    {
        if (!ReadPart(stream, visit))
        {
            return false;
        }
    }
    return true;
}

} // namespace ns3::vacation
