/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "table-notes.h"

#include "model/policy/message-text.h"
#include "model/trace/byte-stream.h"
#include "model/trace/table-values.h"

#include <algorithm>

namespace ns3::vacation
{

namespace
{

/// Units other than the second and the byte, each between spaces.
struct UnitWords
{
    std::string_view plain;     //!< Those that can be nothing else
    std::string_view ambiguous; //!< Those that are units only after "in", a bracket or the like
};

constexpr UnitWords OTHER_TIME_UNITS{
    " ms msec msecs millis millisec millisecond milliseconds usec usecs micros microsec "
    "microsecond microseconds nsec nsecs nanos nanosecond nanoseconds ",
    " us ns ps min mins minute minutes hour hours tick ticks slots "};
constexpr UnitWords OTHER_SIZE_UNITS{" bits kb kib kbit kbits kbyte kbytes kilobits kilobytes mib "
                                     "mbit mbits mbyte mbytes megabits megabytes ",
                                     " bit mb words cells "};

/// @return @p note in small letters, with "u" for a micro sign
std::string
FoldNote(std::string_view note)
{
    std::string folded;
    for (const char c : note)
    {
        if (c != '\xc2' && c != '\xce')
        {
            folded += IsLetter(c)                  ? static_cast<char>(c | 0x20)
                      : c == '\xb5' || c == '\xbc' ? 'u'
                                                   : c;
        }
    }
    return folded;
}

/// @return whether a unit is due after the text @p before
bool
LeadsToUnit(std::string_view before)
{
    const auto endsWith = [before](std::string_view end) {
        return before.size() >= end.size() && before.substr(before.size() - end.size()) == end;
    };
    return before.find_last_of("([_:=") + 1 == before.size() || endsWith(" in") ||
           endsWith("time") || endsWith("time/") || endsWith("size") || endsWith("size/");
}

/// @return the first of @p units that @p note gives to a column, or nothing
std::string
FindUnit(const std::string& note, const UnitWords& units)
{
    for (auto end = note.begin(); end != note.end();)
    {
        const auto start = std::find_if(end, note.end(), IsLetter);
        end = std::find_if_not(start, note.end(), IsLetter);
        std::string word(start, end);
        const std::string_view before =
            Trim(std::string_view(note).substr(0, start - note.begin()));
        const std::string_view after = std::string_view(note).substr(end - note.begin());
        // These are no units of a column: "20 ms", "20-ms", "kbit/s", "ns-3" and "(min 60)".
        const std::size_t last = before.find_last_not_of('-');
        const bool followsNumber = last != std::string_view::npos && IsDigit(before[last]);
        const std::size_t next = after.find_first_not_of(" -=");
        const bool leadsNumber = next != std::string_view::npos && IsDigit(after[next]);
        const bool isRate = StartsWith(after, "/s") && !StartsWith(after, "/size");
        if (followsNumber || isRate)
        {
            continue;
        }
        const auto isIn = [&word](std::string_view list) {
            return list.find(" " + word + " ") != std::string_view::npos;
        };
        if (isIn(units.plain) || (isIn(units.ambiguous) && LeadsToUnit(before) && !leadsNumber))
        {
            return word;
        }
    }
    return "";
}

} // namespace

void
CheckUnitsOfNote(const SampleLine& note, const TableColumns& columns)
{
    const std::string text = FoldNote(note.text);
    std::string unit =
        columns.timeExponent || columns.isOfTshark ? "" : FindUnit(text, OTHER_TIME_UNITS);
    if (unit.empty() && !columns.sizeBits)
    {
        unit = FindUnit(text, OTHER_SIZE_UNITS);
    }
    if (!unit.empty())
    {
        RefuseLine(note.number,
                   Say(Quote(note.text),
                       " names the unit '",
                       unit,
                       "', but the rows would be read as seconds and bytes; state their units (s, "
                       "ms, us or ns; bytes or bits) in a header such as 'time (ms),size (bits)'"));
    }
}

} // namespace ns3::vacation
