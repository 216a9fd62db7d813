/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_BYTE_STREAM_H
#define VACATION_BYTE_STREAM_H

#include <functional>
#include <string_view>
#include <vector>

namespace ns3::vacation
{

/// A buffer over a source of bytes, in which a parser can look ahead.
class ByteStream
{
  public:
    /// The least room that a source is offered.
    static constexpr std::size_t BLOCK = 1 << 17;

    /// Puts bytes at an address with so much room, and returns their number; none is the end.
    using Source = std::function<std::size_t(char*, std::size_t)>;

    /// Read from @p source.
    explicit ByteStream(Source source);

    /// @return the bytes ahead, fewer than @p least only at the end; valid until the next Peek
    std::string_view Peek(std::size_t least)
    {
        if (m_end - m_next < least)
        {
            Fill(least);
        }
        return {m_buffer.data() + m_next, m_end - m_next};
    }

    /// Pass @p count of the bytes that Peek gave.
    void Skip(std::size_t count)
    {
        m_next += count;
    }

  private:
    /// Read until @p least bytes are ahead or the source ends.
    void Fill(std::size_t least);

    Source m_source;            //!< Empty after its end
    std::vector<char> m_buffer; //!< Bytes from the source
    std::size_t m_next{0};      //!< Start of those ahead
    std::size_t m_end{0};       //!< End of those ahead
};

/// @return whether @p bytes begin with @p prefix
inline bool
StartsWith(std::string_view bytes, std::string_view prefix)
{
    return bytes.substr(0, prefix.size()) == prefix;
}

/// @return the unsigned integer at @p offset, all of which must lie inside @p bytes
template <typename Integer>
Integer
Load(std::string_view bytes, std::size_t offset, bool bigEndian)
{
    Integer value = 0;
    for (std::size_t i = 0; i < sizeof(Integer); ++i)
    {
        value = value << 8 | static_cast<unsigned char>(
                                 bytes[offset + (bigEndian ? i : sizeof(Integer) - 1 - i)]);
    }
    return value;
}

} // namespace ns3::vacation

#endif // VACATION_BYTE_STREAM_H
