/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "text-lines.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::vacation
{

namespace
{

/// @return whether @p head starts with a byte-order mark or two ASCII characters of UTF-16
bool
IsUtf16(std::string_view head, bool bigEndian)
{
    const auto isAscii = [&](std::size_t at) {
        const auto unit = Load<uint16_t>(head, at, bigEndian);
        return unit >= '\t' && unit <= '~';
    };
    return head.size() >= 4 &&
           (Load<uint16_t>(head, 0, bigEndian) == 0xfeff || (isAscii(0) && isAscii(2)));
}

/// @return a source of UTF-8. Surrogates are not paired, since no number or column name has any.
ByteStream::Source
ConvertUtf16(ByteStream& stream, bool bigEndian)
{
    return [&stream, bigEndian](char* to, std::size_t room) {
        const std::string_view bytes = stream.Peek(2);
        const std::size_t units = std::min(bytes.size() / 2, room / 3);
        std::size_t count = 0;
        for (std::size_t i = 0; i < units; ++i)
        {
            const auto unit = Load<uint16_t>(bytes, 2 * i, bigEndian);
            if (unit < 0x80)
            {
                to[count++] = static_cast<char>(unit);
                continue;
            }
            if (unit >= 0x800)
            {
                to[count++] = static_cast<char>(0xe0 | unit >> 12);
            }
            to[count++] = static_cast<char>((unit >= 0x800 ? 0x80 : 0xc0) | (unit >> 6 & 0x3f));
            to[count++] = static_cast<char>(0x80 | (unit & 0x3f));
        }
        stream.Skip(2 * units);
        return count;
    };
}

} // namespace

TextLines::TextLines(ByteStream& stream, std::size_t longest)
    : m_stream(stream),
      m_longest(longest)
{
    for (const bool bigEndian : {false, true})
    {
        if (IsUtf16(stream.Peek(4), bigEndian))
        {
            m_converted.emplace(ConvertUtf16(stream, bigEndian));
        }
    }
}

std::optional<TextLines::Line>
TextLines::Next()
{
    ByteStream& stream = m_converted ? *m_converted : m_stream;
    if (m_afterReturn && StartsWith(stream.Peek(1), "\n"))
    {
        stream.Skip(1);
    }
    ++m_number;
    std::size_t length = 0;
    std::string_view bytes;
    do
    {
        bytes = stream.Peek(length + 1);
        if (bytes.size() == length)
        {
            break;
        }
        length = std::find_if(bytes.begin() + length,
                              bytes.end(),
                              [](unsigned char c) {
                                  return c <= '\r' && (c == '\n' || c == '\r' || c == '\0');
                              }) -
                 bytes.begin();
        if (length > m_longest)
        {
            throw std::runtime_error(
                Say("line ", m_number, " is longer than the limit of ", m_longest, " bytes"));
        }
    } while (length == bytes.size());

    if (bytes.empty())
    {
        return std::nullopt;
    }
    const bool ended = length < bytes.size();
    if (ended && bytes[length] == '\0')
    {
        throw std::runtime_error(Say("it is not a pcap or pcapng file, nor a text table (line ",
                                     m_number,
                                     " has a zero byte); editcap converts other captures"));
    }
    m_afterReturn = ended && bytes[length] == '\r';
    stream.Skip(length + ended);
    constexpr std::string_view BYTE_ORDER_MARK = "\xef\xbb\xbf";
    std::string_view text = bytes.substr(0, length);
    while (StartsWith(text, BYTE_ORDER_MARK))
    {
        text.remove_prefix(BYTE_ORDER_MARK.size());
    }
    return Line{text, m_number, ended};
}

} // namespace ns3::vacation
