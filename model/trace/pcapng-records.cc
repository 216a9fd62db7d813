/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/policy/message-text.h"
#include "model/trace/capture-records.h"

#include <cstdlib>
#include <stdexcept>

namespace ns3::vacation
{

namespace
{

constexpr uint32_t SECTION_BLOCK = 0x0a0d0d0a;
constexpr uint32_t INTERFACE_BLOCK = 1;
constexpr uint32_t OBSOLETE_PACKET_BLOCK = 2;
constexpr uint32_t SIMPLE_PACKET_BLOCK = 3;
constexpr uint32_t PACKET_BLOCK = 6;
constexpr uint32_t BYTE_ORDER_MAGIC = 0x1a2b3c4d;
constexpr std::size_t BLOCK_FRAME_BYTES = 12; // The type, and the length at both ends
constexpr std::size_t MAX_INTERFACES = 65536;
constexpr int64_t MAX_SECONDS = int64_t{1} << 59;

/// What a section says about one of its interfaces.
struct Interface
{
    uint16_t linkType{0};             //!< Its link type
    uint64_t ticksPerSecond{1000000}; //!< Unit of its stamps
    int64_t offsetSeconds{0};         //!< Added to its stamps
    uint32_t fcsBytes{0};             //!< Checksum at the end of its frames
};

void
Require(bool holds, const char* fault)
{
    if (!holds)
    {
        throw std::runtime_error(Say(fault, "; the file is damaged"));
    }
}

/// @return the ticks in a second, for a value of the option if_tsresol
uint64_t
DecodeResolution(uint8_t code)
{
    const bool binary = code & 0x80;
    const int exponent = code & 0x7f;
    Require(exponent <= (binary ? 60 : 18), "an interface has an impossible resolution of time");
    uint64_t ticks = 1;
    for (int i = 0; i < exponent; ++i)
    {
        ticks *= binary ? 2 : 10;
    }
    return ticks;
}

/// Call @p visit with the code and the value of each option of @p body, from offset @p at.
template <typename Visit>
void
ForEachOption(std::string_view body, std::size_t at, bool bigEndian, const Visit& visit)
{
    constexpr uint16_t END_OF_OPTIONS = 0;
    while (at + 4 <= body.size())
    {
        const auto code = Load<uint16_t>(body, at, bigEndian);
        const std::size_t length = Load<uint16_t>(body, at + 2, bigEndian);
        if (code == END_OF_OPTIONS)
        {
            break;
        }
        const std::string_view value = body.substr(at + 4, length);
        Require(value.size() == length, "an option is longer than its block");
        visit(code, value);
        at += 4 + (length + 3) / 4 * 4;
    }
}

Interface
ReadInterface(std::string_view body, bool bigEndian)
{
    constexpr uint16_t RESOLUTION = 9;
    constexpr uint16_t FCS_LENGTH = 13;
    constexpr uint16_t OFFSET = 14;
    Require(body.size() >= 8, "an interface block is too short");
    Interface interface;
    interface.linkType = Load<uint16_t>(body, 0, bigEndian);
    ForEachOption(body, 8, bigEndian, [&](uint16_t code, std::string_view value) {
        const std::size_t length = value.size();
        if (code == RESOLUTION && length == 1)
        {
            interface.ticksPerSecond = DecodeResolution(value[0]);
        }
        else if (code == FCS_LENGTH && length == 1)
        {
            // Writers differ on whether this counts bits or bytes.
            const uint8_t count = value[0];
            interface.fcsBytes = count < 8 ? count : count / 8;
        }
        else if (code == OFFSET && length == 8)
        {
            interface.offsetSeconds = Load<uint64_t>(value, 0, bigEndian);
            Require(-MAX_SECONDS < interface.offsetSeconds && interface.offsetSeconds < MAX_SECONDS,
                    "an interface has an impossible offset of time");
        }
    });
    return interface;
}

Stamp
ToStamp(uint64_t ticks, const Interface& interface)
{
    const uint64_t perSecond = interface.ticksPerSecond;
    const uint64_t seconds = ticks / perSecond;
    Require(seconds < MAX_SECONDS, "a frame has an impossible stamp");
    Stamp stamp{static_cast<int64_t>(seconds) + interface.offsetSeconds};
    uint64_t rest = ticks % perSecond;
    if (perSecond <= NANOSECONDS_PER_SECOND)
    {
        stamp.nanoseconds = rest * NANOSECONDS_PER_SECOND / perSecond;
        return stamp;
    }
    // Long division, because the product above would overflow.
    for (int digit = 0; digit < 9; ++digit)
    {
        stamp.nanoseconds = stamp.nanoseconds * 10 + rest * 10 / perSecond;
        rest = rest * 10 % perSecond;
    }
    return stamp;
}

CaptureRecord
ReadPacket(uint32_t type,
           std::string_view body,
           bool bigEndian,
           const std::vector<Interface>& interfaces)
{
    constexpr std::size_t HEADER_BYTES = 20;
    const auto word = [&](std::size_t offset) { return Load<uint32_t>(body, offset, bigEndian); };
    Require(body.size() >= HEADER_BYTES && word(12) <= body.size() - HEADER_BYTES,
            "a frame is longer than its block");
    const uint32_t index = type == PACKET_BLOCK ? word(0) : Load<uint16_t>(body, 0, bigEndian);
    Require(index < interfaces.size(), "a frame is from an interface that is not described");
    const Interface& interface = interfaces[index];
    uint32_t fcsBytes = interface.fcsBytes;
    ForEachOption(body,
                  HEADER_BYTES + (word(12) + 3) / 4 * 4,
                  bigEndian,
                  [&](uint16_t code, std::string_view value) {
                      // A frame's flags may state the length of its own checksum.
                      constexpr uint16_t FLAGS = 2;
                      const uint32_t own = code == FLAGS && value.size() == 4
                                               ? Load<uint32_t>(value, 0, bigEndian) >> 5 & 0xf
                                               : 0;
                      fcsBytes = own > 0 ? own : fcsBytes;
                  });
    return {ToStamp(uint64_t{word(4)} << 32 | word(8), interface),
            body.substr(HEADER_BYTES, word(12)),
            word(16),
            interface.linkType,
            fcsBytes,
            bigEndian};
}

} // namespace

bool
IsPcapng(std::string_view head)
{
    return head.size() >= 4 && Load<uint32_t>(head, 0, true) == SECTION_BLOCK;
}

bool
ReadPcapng(ByteStream& stream, const RecordVisitor& visit)
{
    bool bigEndian = false;
    std::vector<Interface> interfaces;
    std::string_view bytes;
    while ((bytes = stream.Peek(BLOCK_FRAME_BYTES)).size() >= BLOCK_FRAME_BYTES)
    {
        const auto type = Load<uint32_t>(bytes, 0, bigEndian);
        if (type == SECTION_BLOCK)
        {
            bigEndian = Load<uint32_t>(bytes, 8, true) == BYTE_ORDER_MAGIC;
            Require(Load<uint32_t>(bytes, 8, bigEndian) == BYTE_ORDER_MAGIC,
                    "a section has no byte-order mark");
            interfaces.clear();
        }
        const auto length = Load<uint32_t>(bytes, 4, bigEndian);
        if (length > MAX_RECORD_BYTES)
        {
            throw std::runtime_error(Say("a block claims ",
                                         length,
                                         " bytes, and the limit is ",
                                         MAX_RECORD_BYTES,
                                         "; the file is damaged"));
        }
        Require(length >= BLOCK_FRAME_BYTES && length % 4 == 0, "a block has an impossible length");
        if ((bytes = stream.Peek(length)).size() < length)
        {
            return false;
        }
        Require(Load<uint32_t>(bytes, length - 4, bigEndian) == length,
                "the two lengths of a block differ");

        const std::string_view body = bytes.substr(8, length - BLOCK_FRAME_BYTES);
        switch (type)
        {
        case SECTION_BLOCK:
            Require(body.size() >= 16 && Load<uint16_t>(body, 4, bigEndian) == 1,
                    "a section is not of version 1");
            break;
        case INTERFACE_BLOCK:
            Require(interfaces.size() < MAX_INTERFACES, "a section has too many interfaces");
            interfaces.push_back(ReadInterface(body, bigEndian));
            break;
        case PACKET_BLOCK:
        case OBSOLETE_PACKET_BLOCK:
            visit(ReadPacket(type, body, bigEndian, interfaces));
            break;
        case SIMPLE_PACKET_BLOCK:
            throw std::runtime_error("a frame has no time stamp (it is a simple packet block)");
        }
        stream.Skip(length);
    }
    return bytes.empty();
}

} // namespace ns3::vacation
