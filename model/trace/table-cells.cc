/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "table-cells.h"

#include "model/policy/message-text.h"
#include "model/trace/table-layout.h"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

namespace ns3::vacation
{

namespace
{

[[noreturn]] void
Refuse(const char* what, std::string_view text, const std::string& cause)
{
    throw std::runtime_error(text.empty() ? Say("the ", what, " is missing")
                                          : Say("the ", what, " ", Quote(text), " ", cause));
}

/// @return whether @p text can be the name of a time zone, such as "W. Europe Standard Time"
bool
IsZoneName(std::string_view text)
{
    return text.empty() ||
           (text[0] >= 'A' && text[0] <= 'Z' && std::none_of(text.begin(), text.end(), IsDigit));
}

} // namespace

TableCells::TableCells(TableColumns columns)
    : m_columns(std::move(columns))
{
}

Stamp
TableCells::ReadTime(const Fields& fields, uint64_t line)
{
    const std::string_view text = fields[m_columns.time];
    if (const auto number = ParseNumber(text, m_columns.timeExponent.value_or(0)))
    {
        return FromNumber(*number, text, line);
    }
    if (m_columns.date && *m_columns.date < fields.size())
    {
        if (const auto instant = ParseInstant(text); instant && !instant->hasDate)
        {
            return FromInstant(std::string(fields[*m_columns.date]).append(" ").append(text));
        }
    }
    return FromInstant(text);
}

void
TableCells::KeepNotation(Notation notation, std::string_view zone, std::string_view text)
{
    if (!m_notation)
    {
        m_notation = notation;
        m_zone = zone;
    }
    if (notation != m_notation)
    {
        Refuse("time", text, "is not written like the times before it");
    }
    if (zone != m_zone)
    {
        Refuse(
            "time",
            text,
            "is in another time zone than the times before it; export seconds (frame.time_epoch)");
    }
}

Stamp
TableCells::FromNumber(const TableNumber& number, std::string_view text, uint64_t line)
{
    constexpr int64_t MAX_SECONDS = 100000000000; // Milliseconds since 1970 passed this in 1973
    KeepNotation(Notation::NUMBER, "", text);
    if (!m_columns.timeExponent && std::abs(number.value.seconds) >= MAX_SECONDS)
    {
        Refuse("time",
               text,
               "is too large for seconds; state the unit in a header such as 'time (ms),bytes'");
    }
    if (number.mark != '\0')
    {
        if (m_mark == '\0')
        {
            m_mark = number.mark;
            m_markLine = line;
        }
        if (number.mark != m_mark)
        {
            Refuse("time",
                   text,
                   Say("has another decimal mark than the time on line ", m_markLine));
        }
        m_markIsCertain = m_markIsCertain || m_mark == '.' || !number.grouped;
    }
    if (!m_columns.timesAreGaps)
    {
        return number.value;
    }
    m_negativeGaps += number.value.seconds < 0 || number.value.nanoseconds < 0;
    const int64_t nanoseconds = m_sumOfGaps.nanoseconds + number.value.nanoseconds;
    m_sumOfGaps.seconds += number.value.seconds + nanoseconds / NANOSECONDS_PER_SECOND;
    m_sumOfGaps.nanoseconds = nanoseconds % NANOSECONDS_PER_SECOND;
    if (std::abs(m_sumOfGaps.seconds) >= MAX_SECONDS)
    {
        Refuse("gap", text, "makes the trace longer than 100 years");
    }
    return m_sumOfGaps;
}

Stamp
TableCells::FromInstant(std::string_view text)
{
    constexpr int64_t DAY = 86400;
    const auto instant = ParseInstant(text);
    if (m_columns.timesAreGaps)
    {
        Refuse("gap", text, "is not a number");
    }
    if (!instant || !IsZoneName(Trim(instant->rest)))
    {
        Refuse("time",
               text,
               std::count(text.begin(), text.end(), '/') == 2
                   ? "leaves the order of day and month open; write it like 2024-03-01 13:05:00.25"
                   : "is not like 12.5, 13:05:00.25 or 2024-03-01 13:05:00.25");
    }
    KeepNotation(instant->hasDate ? Notation::DATE_AND_TIME : Notation::TIME_OF_DAY,
                 Trim(instant->rest),
                 text);
    Stamp stamp = instant->value;
    if (!instant->hasDate)
    {
        // A step of nearly a day forward is a late row from just before midnight.
        const int64_t step = stamp.seconds - m_lastClock.value_or(stamp.seconds);
        m_day += step < -DAY / 2 ? 1 : step > DAY - 60 ? -1 : 0;
        m_passedMidnight = m_passedMidnight || m_day != 0;
        m_lastClock = stamp.seconds;
        stamp.seconds += m_day * DAY;
    }
    return stamp;
}

uint32_t
TableCells::ReadSize(const Fields& fields) const
{
    const std::string_view text = fields[m_columns.size];
    auto number = ParseNumber(text);
    if (number && number->grouped && m_mark == '\0')
    {
        Refuse("size", text, "may have decimals or thousands; write it in digits alone");
    }
    if (number && number->grouped && number->mark != m_mark)
    {
        number = ParseNumber(text, 3);
    }
    const int64_t largest = UINT32_MAX - m_columns.missingBytes;
    const bool inBits = m_columns.sizeBits == 1U;
    if (!number || number->value.nanoseconds != 0 || number->value.seconds < 1 ||
        number->value.seconds > largest)
    {
        Refuse("size",
               text,
               Say("is not a whole number of ", inBits ? "bits" : "bytes", " from 1 to ", largest));
    }
    if (m_columns.missingBytes > 0 && number->grouped && number->value.seconds > UINT16_MAX)
    {
        Refuse("size", text, "is the lengths of two IP headers; export with -E occurrence=f");
    }
    return (inBits ? (number->value.seconds + 7) / 8 : number->value.seconds) +
           m_columns.missingBytes;
}

void
TableCells::Finish(TraceReading& reading) const
{
    auto& warnings = reading.warnings;
    reading.assumesSeconds =
        m_notation == Notation::NUMBER && !m_columns.timeExponent && !m_columns.isOfTshark;
    reading.assumesBytes = !m_columns.sizeBits;
    if (m_negativeGaps > 0)
    {
        warnings.push_back(Say("has ",
                               m_negativeGaps,
                               " negative gaps; each puts its frame before the one above it"));
    }
    if (m_mark != '\0' && !m_markIsCertain)
    {
        RefuseLine(m_markLine,
                   "the comma in the time may mark decimals or thousands; write a decimal point, "
                   "and nothing between thousands");
    }
    if (m_passedMidnight)
    {
        warnings.emplace_back(
            "has times of day that jump by more than 12 hours; they are taken to pass midnight");
    }
}

} // namespace ns3::vacation
