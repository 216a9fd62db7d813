/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "table-layout.h"

#include "model/policy/message-text.h"
#include "model/trace/table-notes.h"
#include "model/trace/table-values.h"

#include <algorithm>
#include <stdexcept>
#include <tuple>

namespace ns3::vacation
{

namespace
{

using Sample = std::vector<SampleLine>;

constexpr const char* NAME_THE_COLUMNS =
    "name the columns in a header such as 'time,bytes' or 'time (ms),length' (tshark: -E header=y)";

bool
IsValue(std::string_view field)
{
    return ParseNumber(field) || ParseInstant(field);
}

/// @return the places of the fields that are not empty
std::vector<std::size_t>
FindFilled(const Fields& fields)
{
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < fields.size(); ++i)
    {
        if (!fields[i].empty())
        {
            places.push_back(i);
        }
    }
    return places;
}

/// Between blanks, "time (ms)" has become two names; make it one again.
void
RejoinUnits(Fields& names)
{
    for (std::size_t i = names.size(); i-- > 1;)
    {
        if (names[i].find_first_of("([") == 0)
        {
            const char* start = names[i - 1].data();
            names[i - 1] = std::string_view(start, names[i].data() + names[i].size() - start);
            names.erase(names.begin() + i);
        }
    }
}

/// @return @p line without the marks of a comment
std::string_view
Uncomment(std::string_view line)
{
    return IsComment(line) ? line.substr(std::min(line.find_first_not_of("#%/ "), line.size()))
                           : line;
}

/// @return the layout that @p line gives as a header, if it is one
std::optional<TableLayout>
ReadHeader(const std::string& line)
{
    const std::string_view text = Uncomment(line);
    Fields names;
    for (const char separator : TABLE_SEPARATORS)
    {
        // Blanks do not separate the names in "time (min),size".
        if (!SplitFields(text, separator, names) ||
            (separator == ' ' && text.find_first_of(",;|") != std::string_view::npos))
        {
            continue;
        }
        if (separator == ' ')
        {
            RejoinUnits(names);
        }
        if (const auto columns = InterpretHeader(names))
        {
            return TableLayout{*columns, separator, line};
        }
    }
    return std::nullopt;
}

/// @return whether @p comment has two fields, of which one names a column
bool
ResemblesHeader(std::string_view comment)
{
    Fields names;
    return std::any_of(TABLE_SEPARATORS.begin(), TABLE_SEPARATORS.end(), [&](char separator) {
        SplitFields(Uncomment(comment), separator, names);
        RejoinUnits(names);
        return names.size() == 2 && NamesAnyColumn(names);
    });
}

/// @return the separator with which @p line is a row under @p header, if any
std::optional<char>
FitRow(std::string_view line, const TableLayout& header)
{
    Fields fields;
    std::optional<char> fitsTime;
    for (const char separator : header.separator + std::string(TABLE_SEPARATORS))
    {
        // A quote left open, or a short row, still shows the separator that the header has.
        SplitFields(line, separator, fields);
        const TableColumns& columns = header.columns;
        const bool sameShape = fields.size() == columns.count ||
                               (separator == header.separator && !IsComment(header.header));
        if (sameShape && std::max(columns.time, columns.size) < fields.size() &&
            IsValue(fields[columns.time]))
        {
            // The comma of a header that was added by hand may be the rows' decimal mark.
            if (IsValue(fields[columns.size]))
            {
                return separator;
            }
            fitsTime = fitsTime.value_or(separator);
        }
    }
    return fitsTime;
}

/// @return the separator with which @p line is two or more values and nothing else, if any
std::optional<char>
FitBareRow(std::string_view line)
{
    Fields fields;
    for (const char separator : TABLE_SEPARATORS)
    {
        if (SplitFields(line, separator, fields) && FindFilled(fields).size() >= 2 &&
            std::all_of(fields.begin(), fields.end(), [](std::string_view field) {
                return field.empty() || IsValue(field);
            }))
        {
            return separator;
        }
    }
    return std::nullopt;
}

/// @return the layout of a table without a header, whose first row is at @p first in the sample
TableLayout
LayOutBareRows(const Sample& sample, std::size_t first, char separator)
{
    Fields fields;
    SplitFields(sample[first].text, separator, fields);
    const auto filled = FindFilled(fields);
    TableLayout layout{{}, separator, "", first};
    layout.columns.count = fields.size();
    layout.columns.time = filled[0];
    layout.columns.size = filled[1];

    // What stands above is a title, unless it looks like a spoilt row or a header.
    bool nearest = true;
    for (std::size_t i = first; i-- > 0;)
    {
        if (IsComment(sample[i].text))
        {
            if (layout.unreadHeader.empty() && ResemblesHeader(sample[i].text))
            {
                layout.unreadHeader = sample[i].text;
            }
            continue;
        }
        SplitFields(sample[i].text, separator, fields);
        if (const auto places = FindFilled(fields); !places.empty() && IsValue(fields[places[0]]))
        {
            RefuseLine(sample[i].number, Quote(sample[i].text) + " is not a time and a size");
        }
        if (separator == ' ')
        {
            RejoinUnits(fields);
        }
        if (nearest && FindFilled(fields).size() == filled.size())
        {
            RefuseLine(sample[i].number,
                       Say(Quote(sample[i].text),
                           " does not name a time and a size; ",
                           NAME_THE_COLUMNS,
                           ", or put # before a title"));
        }
        nearest = false;
    }
    if (filled.size() > 2)
    {
        RefuseLine(sample[first].number,
                   Say("it has ", filled.size(), " columns and no header; ", NAME_THE_COLUMNS));
    }
    return layout;
}

TableLayout
FindColumns(const Sample& sample)
{
    std::optional<TableLayout> header;
    const auto accept = [&](char separator) {
        if (!header->columns.ambiguity.empty())
        {
            RefuseLine(sample[header->firstRow - 1].number, header->columns.ambiguity);
        }
        header->separator = separator;
        return *header;
    };
    const auto hasPlainHeader = [&] { return header && !IsComment(header->header); };
    for (std::size_t i = 0; i < sample.size(); ++i)
    {
        const std::string& line = sample[i].text;
        if (IsComment(line) && hasPlainHeader())
        {
            continue;
        }
        if (const auto separator =
                header && !IsComment(line) ? FitRow(line, *header) : std::nullopt)
        {
            return accept(*separator);
        }
        // A title may read like a header, so the last one before the rows counts.
        if (auto later = ReadHeader(line))
        {
            header = std::move(later);
            header->firstRow = i + 1;
        }
        else if (const auto separator = FitBareRow(line))
        {
            return header ? accept(header->separator) : LayOutBareRows(sample, i, *separator);
        }
    }
    if (hasPlainHeader())
    {
        return accept(header->separator);
    }
    const auto first = std::find_if(sample.begin(), sample.end(), [](const SampleLine& line) {
        return !IsComment(line.text);
    });
    if (first == sample.end())
    {
        throw std::runtime_error("it has only comments and empty lines where rows should begin");
    }
    throw std::runtime_error(
        Say("it is not a pcap or pcapng file, nor a table of times and sizes (line ",
            first->number,
            " is ",
            Quote(first->text),
            "); if it is a table, ",
            NAME_THE_COLUMNS));
}

/// Refuse a table without a header whose first rows can only have the size first.
void
CheckOrderOfColumns(const Sample& sample, const TableLayout& layout)
{
    const auto isSize = [](const TableNumber& number) {
        return number.grouped || (number.value.seconds > 0 && number.value.nanoseconds == 0);
    };
    std::size_t rows = 0;
    std::size_t misfits = 0;
    std::size_t falls = 0;
    std::pair<int64_t, int64_t> last;
    bool startsAtZero = false;
    Fields fields;
    for (std::size_t i = layout.firstRow; i < sample.size(); ++i)
    {
        SplitFields(sample[i].text, layout.separator, fields);
        if (IsComment(sample[i].text) || fields.size() <= layout.columns.size)
        {
            continue;
        }
        const auto first = ParseNumber(fields[layout.columns.time]);
        const auto second = ParseNumber(fields[layout.columns.size]);
        if (!first || !second || first->mark != '\0' || !isSize(*first))
        {
            return;
        }
        const std::pair time(second->value.seconds, second->value.nanoseconds);
        startsAtZero = rows++ == 0 ? time == decltype(last){} : startsAtZero;
        misfits += !isSize(*second);
        falls += rows > 1 && time <= last;
        last = time;
    }
    if (startsAtZero || misfits * 2 > rows)
    {
        RefuseLine(sample[layout.firstRow].number,
                   Say("the sizes seem to come first; add the header ",
                       falls * 5 >= rows
                           ? "'bytes,delta' if gaps follow them, or 'bytes,time' if times do"
                           : "'bytes,time' if times follow them, or 'bytes,delta' if gaps do"));
    }
}

/// Gaps look like times in great disorder. Decide which the first rows hold, or refuse them.
void
TellGapsFromTimes(const Sample& sample, TableLayout& layout)
{
    constexpr int64_t MAX_GAP_SECONDS = 100000000; // Less than any stamp since 1974
    std::vector<std::pair<int64_t, int64_t>> times;
    bool startsAsTsharkDoes = false;
    uint64_t firstFall = 0;
    std::size_t falls = 0;
    Fields fields;
    for (std::size_t i = layout.firstRow; i < sample.size(); ++i)
    {
        SplitFields(sample[i].text, layout.separator, fields);
        const std::string_view text =
            layout.columns.time < fields.size() ? fields[layout.columns.time] : "";
        const auto number = ParseNumber(text);
        if (!number || number->value.seconds >= MAX_GAP_SECONDS || IsComment(sample[i].text))
        {
            continue;
        }
        times.emplace_back(number->value.seconds, number->value.nanoseconds);
        if (times.size() == 1)
        {
            startsAsTsharkDoes = text == "0.000000000" || text == "0,000000000";
        }
        else if (times.back() < times[times.size() - 2] && falls++ == 0)
        {
            firstFall = sample[i].number;
        }
    }
    const bool disordered = falls > 0 && falls * 5 >= times.size();
    const bool constant = times.size() > 3 && times[1] > times[0] &&
                          std::equal(times.begin() + 2, times.end(), times.begin() + 1);
    const bool bare = layout.header.empty();
    if (bare && startsAsTsharkDoes && (disordered || constant))
    {
        layout.columns.timesAreGaps = true;
        layout.doubt = "has no header and times that do not rise, so they are read as gaps "
                       "(frame.time_delta); the header 'time,bytes' or 'delta,bytes' settles it";
    }
    else if (bare && disordered)
    {
        RefuseLine(
            firstFall,
            "the times often fall, so they may be gaps between frames, or sizes; add a header in "
            "the order of the columns, such as 'time,bytes', 'delta,bytes' or 'bytes,delta'");
    }
    else if (disordered || (bare && (falls > 0 || constant)))
    {
        layout.doubt = "has times that do not rise, and is sorted by them; if they are gaps "
                       "between frames, name their column 'delta'";
    }
}

} // namespace

TableLayout
FindLayout(const std::vector<SampleLine>& sample)
{
    TableLayout layout = FindColumns(sample);
    for (std::size_t i = 0; i < sample.size() && (i < layout.firstRow || IsComment(sample[i].text));
         ++i)
    {
        if (sample[i].text != layout.header)
        {
            CheckUnitsOfNote(sample[i], layout.columns);
        }
    }
    if (!layout.columns.areNamed)
    {
        CheckOrderOfColumns(sample, layout);
    }
    // A packet trace is in order of departure, so disorder is no sign there.
    if (!layout.columns.timesAreGaps && !layout.columns.subject)
    {
        TellGapsFromTimes(sample, layout);
    }
    return layout;
}

bool
ContradictsHeader(const std::string& comment, const TableColumns& columns)
{
    const auto other = ReadHeader(comment);
    const auto meaning = [](const TableColumns& each) {
        return std::tuple(each.time,
                          each.size,
                          each.timesAreGaps,
                          each.timeExponent.value_or(0),
                          each.sizeBits.value_or(8));
    };
    return other && other->columns.count == columns.count &&
           meaning(other->columns) != meaning(columns);
}

void
RefuseLine(uint64_t number, const std::string& cause)
{
    throw std::runtime_error(Say("line ", number, ": ", cause));
}

} // namespace ns3::vacation
