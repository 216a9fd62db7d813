/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TEXT_LINES_H
#define VACATION_TEXT_LINES_H

#include "model/trace/byte-stream.h"

#include <cstdint>
#include <optional>

namespace ns3::vacation
{

/// The lines of a text in UTF-16, UTF-8 or another superset of ASCII, ended by LF, CRLF or CR.
class TextLines
{
  public:
    /// The longest line of a table.
    static constexpr std::size_t MAX_BYTES = 1 << 20;

    /// One line, without its end or a byte-order mark.
    struct Line
    {
        std::string_view text; //!< Valid until the next line is read
        uint64_t number;       //!< From 1
        bool ended;            //!< Whether a line break follows
    };

    /// Read @p stream, which is at its start and outlives this object, in lines of up to @p
    /// longest.
    explicit TextLines(ByteStream& stream, std::size_t longest = MAX_BYTES);

    /// @return the next line, if any
    /// @throws std::runtime_error if it is too long or not text
    std::optional<Line> Next();

  private:
    ByteStream& m_stream;                  //!< The text
    std::size_t m_longest;                 //!< The bytes of a line
    std::optional<ByteStream> m_converted; //!< The text in UTF-8, if it is in UTF-16
    uint64_t m_number{0};                  //!< Lines read
    bool m_afterReturn{false};             //!< Whether the last line ended with CR
};

} // namespace ns3::vacation

#endif // VACATION_TEXT_LINES_H
