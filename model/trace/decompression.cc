/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "decompression.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <memory>
#include <stdexcept>

#ifdef VACATION_HAVE_ZLIB
#define ZLIB_CONST
#include <zlib.h>
#endif

namespace ns3::vacation
{

namespace
{

constexpr std::string_view GZIP_MAGIC = "\x1f\x8b";

#ifdef VACATION_HAVE_ZLIB

/// Unpacks gzip members, one after another.
class Inflater
{
  public:
    Inflater(ByteStream& packed, bool& cutOff)
        : m_packed(packed),
          m_cutOff(cutOff)
    {
        constexpr int GZIP_WRAPPER = 16;
        if (inflateInit2(&m_state, MAX_WBITS + GZIP_WRAPPER) != Z_OK)
        {
            throw std::runtime_error("zlib cannot start");
        }
    }

    ~Inflater()
    {
        inflateEnd(&m_state);
    }

    /// A ByteStream::Source.
    std::size_t Read(char* to, std::size_t room)
    {
        m_state.next_out = reinterpret_cast<Bytef*>(to);
        m_state.avail_out = room;
        while (m_state.avail_out == room)
        {
            const std::string_view bytes = m_packed.Peek(1);
            if (!m_inMember && bytes.empty())
            {
                break;
            }
            // Tapes and some archivers pad with zeros.
            if (!m_inMember && bytes[0] == '\0' && ++m_padding <= MAX_PADDING)
            {
                m_packed.Skip(1);
                continue;
            }
            m_state.next_in = reinterpret_cast<const Bytef*>(bytes.data());
            m_state.avail_in = bytes.size();
            const int status = inflate(&m_state, Z_NO_FLUSH);
            m_packed.Skip(bytes.size() - m_state.avail_in);
            m_inMember = status != Z_STREAM_END;
            if (status == Z_STREAM_END)
            {
                inflateReset(&m_state);
            }
            else if (status == Z_BUF_ERROR)
            {
                m_cutOff = true;
                break;
            }
            else if (status != Z_OK)
            {
                throw std::runtime_error(Say("its gzip data is damaged (",
                                             m_state.msg != nullptr ? m_state.msg : zError(status),
                                             ")"));
            }
        }
        return room - m_state.avail_out;
    }

  private:
    static constexpr std::size_t MAX_PADDING = 1 << 20; //!< Zeros outside members

    ByteStream& m_packed;     //!< The gzip data
    bool& m_cutOff;           //!< Whether it ends inside a member
    z_stream m_state{};       //!< zlib's state
    bool m_inMember{false};   //!< Whether a member has begun and not ended
    std::size_t m_padding{0}; //!< Zeros passed
};

#endif

} // namespace

ByteStream::Source
Decompress(ByteStream& packed, [[maybe_unused]] bool& cutOff)
{
    if (!StartsWith(packed.Peek(GZIP_MAGIC.size()), GZIP_MAGIC))
    {
        return [&packed](char* to, std::size_t room) {
            const std::size_t count = packed.Peek(1).copy(to, room);
            packed.Skip(count);
            return count;
        };
    }
#ifdef VACATION_HAVE_ZLIB
    return [inflater = std::make_shared<Inflater>(packed, cutOff)](char* to, std::size_t room) {
        return inflater->Read(to, room);
    };
#else
    throw std::runtime_error("it is compressed with gzip, and this build has no zlib; unpack it "
                             "with gunzip, or install zlib1g-dev and configure again");
#endif
}

void
RefusePacked(ByteStream& stream)
{
    using namespace std::string_view_literals;

    struct Packer
    {
        std::size_t offset;
        std::string_view magic;
        const char* name;
        const char* command;
    };

    static constexpr Packer PACKERS[] = {
        {0, GZIP_MAGIC, "gzip twice", "zcat"},
        {0, "\xfd\x37zXZ", "xz", "xzcat"},
        {0, "\x5d\0\0"sv, "lzma", "xzcat"},
        {4, "1AY&SY", "bzip2", "bzcat"},
        {0, "\x28\xb5\x2f\xfd", "zstd", "zstdcat"},
        {0, "\x04\x22\x4d\x18", "lz4", "lz4cat"},
        {0, "\x1f\x9d", "compress", "zcat"},
        {0, "7z\xbc\xaf", "7-Zip", "7z e -so"},
        {0, "PK\x03\x04", "zip (if it is a workbook, save it as CSV)", "unzip -p"},
        {257, "ustar\0"sv, "tar", "tar -xOf"},
        {257, "ustar  \0"sv, "tar", "tar -xOf"},
    };
    const std::string_view head = stream.Peek(512);
    for (const auto& packer : PACKERS)
    {
        if (StartsWith(head.substr(std::min(packer.offset, head.size())), packer.magic))
        {
            throw std::runtime_error(Say("it is packed with ",
                                         packer.name,
                                         "; unpack it, or give it as <(",
                                         packer.command,
                                         " FILE)"));
        }
    }
}

} // namespace ns3::vacation
