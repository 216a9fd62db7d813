/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "table-header.h"

#include "model/policy/message-text.h"
#include "model/trace/byte-stream.h"
#include "model/trace/table-values.h"

#include <algorithm>

namespace ns3::vacation
{

namespace
{

/// Names that mean the same, as Simplify writes them. Of several lists the first one met wins.
using Names = std::vector<std::string_view>;

// tshark's times all give the same replay, so each has a list to itself and none is ambiguous.
const std::vector<Names> TIME_NAMES = {
    {"frametimeepoch"},
    {"frametimerelative"},
    {"frametimeutc"},
    {"frametime"},
    {"arrival",      "arrivaltime",  "time",      "timestamp",    "t",
     "epoch",        "epochtime",    "timeepoch", "unixtime",     "reltime",
     "relativetime", "timerelative", "abstime",   "absolutetime", "utctime",
     "timeutc",      "datetime",     "elapsed",   "elapsedtime",  "wscoltime",
     "wscolclstime"},
    {""}, // A unit alone, such as "seconds"
};
const std::vector<Names> GAP_NAMES = {
    {"frametimedeltadisplayed"},
    {"frametimedelta"},
    {"delta", "deltatime", "timedelta", "gap", "interarrival", "interarrivaltime", "iat"},
};
const std::vector<Names> SIZE_NAMES = {
    {"framelen"},
    {"size",
     "length",
     "len",
     "bytes",
     "octets",
     "bits",
     "wirebytes",
     "framesize",
     "framelength",
     "framebytes",
     "packetsize",
     "packetlength",
     "packetlen",
     "packetbytes",
     "pktsize",
     "pktlen",
     "wscollength",
     "wscolpacketlength"},
};
const std::vector<Names> IP_SIZE_NAMES = {{"iplen"}};

/// Units of time, by thousands down from the second.
const std::vector<Names> TIME_UNITS = {
    {"s", "sec", "secs", "second", "seconds"},
    {"ms", "msec", "msecs", "millis", "millisecond", "milliseconds"},
    {"us", "usec", "usecs", "micros", "microsecond", "microseconds"},
    {"ns", "nsec", "nsecs", "nanos", "nanosecond", "nanoseconds"},
};
/// Units of size: the byte, then the bit.
const std::vector<Names> SIZE_UNITS = {{"b", "byte", "bytes", "octets"}, {"bit", "bits"}};

/// @return the letters and digits of @p name in lower case, with "u" for a micro sign
std::string
Simplify(std::string_view name)
{
    std::string simple;
    for (const char c : name)
    {
        if (IsLetter(c) || IsDigit(c))
        {
            simple += static_cast<char>(c | 0x20);
        }
        else if (c == '\xb5' || c == '\xbc')
        {
            simple += 'u';
        }
    }
    return simple;
}

/// A column that was looked for.
struct Match
{
    std::size_t column;                 //!< Its place
    std::optional<int> unit;            //!< The list that has its unit, if it states one
    std::optional<std::size_t> rival{}; //!< Another with as good a name
};

/// @return the match if @p text is @p name, alone or followed by one of the @p units
std::optional<Match>
MatchName(std::size_t column,
          std::string_view text,
          std::string_view name,
          const std::vector<Names>& units)
{
    if (text.empty() || !StartsWith(text, name))
    {
        return std::nullopt;
    }
    text.remove_prefix(name.size());
    if (text.empty())
    {
        return Match{column, std::nullopt};
    }
    text.remove_prefix(StartsWith(text, "in") ? 2 : 0);
    for (std::size_t unit = 0; unit < units.size(); ++unit)
    {
        if (std::count(units[unit].begin(), units[unit].end(), text) > 0)
        {
            return Match{column, unit};
        }
    }
    return std::nullopt;
}

std::optional<Match>
FindColumn(const std::vector<std::string>& header,
           const std::vector<Names>& lists,
           const std::vector<Names>& units = {})
{
    std::optional<Match> found;
    for (auto list = lists.begin(); list != lists.end() && !found; ++list)
    {
        for (std::size_t column = 0; column < header.size(); ++column)
        {
            for (const std::string_view name : *list)
            {
                const auto match = MatchName(column, header[column], name, units);
                if (match && !found)
                {
                    found = match;
                }
                else if (match && found->column != column)
                {
                    found->rival = column;
                }
            }
        }
    }
    return found;
}

std::vector<std::string>
SimplifyAll(const Fields& names)
{
    std::vector<std::string> header;
    std::transform(names.begin(), names.end(), std::back_inserter(header), Simplify);
    return header;
}

/// @return the bits in the unit that the column @p size of @p header states, if any
std::optional<uint32_t>
FindSizeBits(const std::vector<std::string>& header, const Match& size)
{
    const std::string& name = header[size.column];
    if (size.unit == 1 || name == "bits")
    {
        return 1;
    }
    const bool isOfTshark = name == "framelen" || name == "iplen";
    return size.unit || isOfTshark || name == "octets" || name.find("bytes") != std::string::npos
               ? std::optional<uint32_t>(8)
               : std::nullopt;
}

} // namespace

std::optional<TableColumns>
InterpretHeader(const Fields& names)
{
    const auto header = SimplifyAll(names);
    TableColumns columns;
    auto time = FindColumn(header, TIME_NAMES, TIME_UNITS);
    if (!time)
    {
        time = FindColumn(header, GAP_NAMES, TIME_UNITS);
        columns.timesAreGaps = true;
    }
    auto size = FindColumn(header, SIZE_NAMES, SIZE_UNITS);
    if (!size)
    {
        size = FindColumn(header, IP_SIZE_NAMES);
        columns.missingBytes = ETHERNET_HEADER_BYTES;
    }
    if (!time || !size)
    {
        return std::nullopt;
    }

    columns.count = names.size();
    columns.time = time->column;
    columns.size = size->column;
    columns.areNamed = true;
    columns.isPacketTrace = Join(header, ",") == "subject,bytes,arrival,start,end,wait,dropped";
    columns.sizeBits = FindSizeBits(header, *size);
    if (time->unit)
    {
        columns.timeExponent = -3 * *time->unit;
    }
    columns.isOfTshark = StartsWith(names[time->column], "frame.time");
    for (const char* unit : {"(b)", "[b]"})
    {
        if (names[size->column].find(unit) != std::string_view::npos)
        {
            columns.ambiguity = Say("the unit of ",
                                    Quote(names[size->column]),
                                    " may be bits or bytes; write it out");
        }
    }
    if (const auto date = FindColumn(header, {{"date"}}))
    {
        columns.date = date->column;
    }
    if (const auto subject = FindColumn(header, {{"subject"}}))
    {
        columns.subject = subject->column;
    }
    columns.endsWithText = header.back() == "info" || header.back() == "wscolinfo";
    for (const auto& [match, what] : {std::pair(*time, "time"), std::pair(*size, "size")})
    {
        if (match.rival)
        {
            columns.ambiguity = Say("both ",
                                    Quote(names[match.column]),
                                    " and ",
                                    Quote(names[*match.rival]),
                                    " could be the ",
                                    what,
                                    "; rename or remove one");
        }
    }
    return columns;
}

bool
NamesAnyColumn(const Fields& names)
{
    const auto header = SimplifyAll(names);
    return FindColumn(header, TIME_NAMES, TIME_UNITS) ||
           FindColumn(header, GAP_NAMES, TIME_UNITS) || FindColumn(header, SIZE_NAMES, SIZE_UNITS);
}

} // namespace ns3::vacation
