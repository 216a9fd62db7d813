/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "table-fields.h"

#include "model/trace/byte-stream.h"
#include "model/trace/table-values.h"

#include <algorithm>

namespace ns3::vacation
{

namespace
{

constexpr std::size_t NOWHERE = std::string_view::npos;

bool
IsBlank(char c)
{
    return c == ' ' || c == '\t';
}

/// @return the first place from @p at that is not padding
std::size_t
SkipPadding(std::string_view line, std::size_t at, char separator)
{
    while (at < line.size() && IsBlank(line[at]) && (line[at] != '\t' || separator != '\t'))
    {
        ++at;
    }
    return at;
}

/// @return the place of the quote that closes the one at @p open. Wireshark leaves quotes inside
/// a field bare, so only one before a separator or the end counts.
std::size_t
FindClosingQuote(std::string_view line, std::size_t open, char separator)
{
    const char quote = line[open];
    for (std::size_t at = open + 1; (at = line.find(quote, at)) != NOWHERE; ++at)
    {
        const std::size_t next = SkipPadding(line, at + 1, separator);
        if (next == line.size() || line[next] == separator || (separator == ' ' && next > at + 1))
        {
            return at;
        }
        if (line[at + 1] == quote && at + 2 < line.size())
        {
            ++at;
        }
    }
    return NOWHERE;
}

/// @return the length of the date and time that @p text starts with, or zero. tshark writes
/// these without quotes even if they hold the separator.
std::size_t
MeasureInstant(std::string_view text, char separator)
{
    if (separator != ' ' && (separator != ',' || text.size() < 4 || text[3] != ' '))
    {
        return 0;
    }
    const auto instant = ParseInstant(text, separator == ',' ? '.' : ',');
    if (!instant)
    {
        return 0;
    }
    std::size_t length = text.size() - instant->rest.size();
    const bool namesZone = IsLetter(text[0]) && instant->rest.size() > 1 &&
                           instant->rest[0] == ' ' && IsLetter(instant->rest[1]);
    return length + (namesZone || StartsWith(instant->rest, " UTC") ? 1 : 0);
}

} // namespace

bool
SplitFields(std::string_view line, char separator, Fields& fields)
{
    fields.clear();
    for (std::size_t at = 0; at <= line.size(); ++at)
    {
        at = SkipPadding(line, at, separator);
        if (at == line.size() && separator == ' ')
        {
            break;
        }
        const std::size_t start = at;
        const char first = at < line.size() ? line[at] : '\0';
        const std::size_t close =
            first == '"' || first == '\'' ? FindClosingQuote(line, at, separator) : NOWHERE;
        if (close != NOWHERE)
        {
            fields.push_back(Trim(line.substr(start + 1, close - start - 1)));
            at = separator == ' ' ? close + 1 : SkipPadding(line, close + 1, separator);
            continue;
        }
        if (first == '"')
        {
            return false;
        }
        at += MeasureInstant(line.substr(at), separator);
        while (at < line.size() && line[at] != separator && (separator != ' ' || line[at] != '\t'))
        {
            ++at;
        }
        fields.push_back(Trim(line.substr(start, at - start)));
    }
    return true;
}

std::string_view
Trim(std::string_view text)
{
    constexpr std::string_view NO_BREAK_SPACE = "\xc2\xa0";
    while (!text.empty() && (IsBlank(text.front()) || StartsWith(text, NO_BREAK_SPACE)))
    {
        text.remove_prefix(IsBlank(text.front()) ? 1 : 2);
    }
    while (!text.empty() && (IsBlank(text.back()) ||
                             (text.size() > 1 && text.substr(text.size() - 2) == NO_BREAK_SPACE)))
    {
        text.remove_suffix(IsBlank(text.back()) ? 1 : 2);
    }
    return text;
}

bool
IsEmptyRow(std::string_view line)
{
    return line.find_first_not_of(" \t,;|\"-=+:\x1a") == NOWHERE;
}

bool
IsComment(std::string_view line)
{
    line = Trim(line);
    if (StartsWith(line, "#"))
    {
        // A spreadsheet's error in the first column spoils a row; it must not hide it.
        static constexpr std::string_view ERRORS[] =
            {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
        return std::none_of(std::begin(ERRORS), std::end(ERRORS), [&](std::string_view error) {
            return StartsWith(line, error);
        });
    }
    return StartsWith(line, "%") || StartsWith(line, "//") || StartsWith(line, "\"# ");
}

std::string
Quote(std::string_view text)
{
    constexpr std::size_t MAX_SHOWN = 60;
    std::string shown(text.substr(0, MAX_SHOWN));
    std::replace(shown.begin(), shown.end(), '\t', ' ');
    std::replace_if(
        shown.begin(),
        shown.end(),
        [](unsigned char c) { return c < ' ' || c > '~'; },
        '?');
    return "'" + shown + (text.size() > MAX_SHOWN ? "...'" : "'");
}

} // namespace ns3::vacation
