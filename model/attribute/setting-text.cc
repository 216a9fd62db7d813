/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "setting-text.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <iomanip>
#include <locale>
#include <map>
#include <optional>
#include <sstream>
#include <stdexcept>

namespace ns3::vacation
{
namespace
{

constexpr double MAX_SECONDS = 1e6; // Sums of many settings must still fit in a Time.

std::string
Trim(const std::string& text)
{
    const auto first = text.find_first_not_of(" \t");
    return first == std::string::npos
               ? ""
               : text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

std::string
ToLower(std::string text)
{
    std::transform(text.begin(), text.end(), text.begin(), [](unsigned char c) {
        return std::tolower(c);
    });
    return text;
}

bool
MeansNoLimit(const std::string& text)
{
    static const std::set<std::string> words{"none", "inf", "infinite", "infinity", "unlimited"};
    return words.count(ToLower(Trim(text))) > 0;
}

/// @return the values of @p text that spaces part; a word after a space is the last one's unit
std::vector<std::string>
SplitAtSpaces(const std::string& text)
{
    std::vector<std::string> items;
    std::istringstream words(text);
    for (std::string word; words >> word;)
    {
        const bool followsNumber =
            !items.empty() && (std::isdigit(static_cast<unsigned char>(items.back().back())) ||
                               items.back().back() == '.');
        const bool isUnit =
            followsNumber && word.find_first_of("+-.0123456789") != 0 && !MeansNoLimit(word);
        if (isUnit || (!items.empty() && (word[0] == ':' || items.back().back() == ':')))
        {
            items.back() += " " + word;
        }
        else
        {
            items.push_back(word);
        }
    }
    return items.empty() ? std::vector<std::string>(1) : items;
}

/// @return the number in @p text multiplied by the factor of the unit that follows it
std::optional<double>
ReadQuantity(const std::string& text, const std::map<std::string, double>& units)
{
    const std::string trimmed = Trim(text);
    const auto unitStart = std::min(trimmed.find_first_not_of("+-.0123456789eE"), trimmed.size());
    std::istringstream digits(trimmed.substr(0, unitStart));
    digits.imbue(std::locale::classic());
    double number = 0;
    const auto unit = units.find(Trim(trimmed.substr(unitStart)));
    if (!(digits >> number) || !digits.eof() || unit == units.end())
    {
        return std::nullopt;
    }
    return number * unit->second;
}

std::optional<double>
ReadNumber(const std::string& text)
{
    const auto percent = ReadQuantity(text, {{"%", 1}});
    return percent ? *percent / 100 : ReadQuantity(text, {{"", 1}});
}

std::map<std::string, double>
ListRateUnits()
{
    const std::map<std::string, double> prefixes{{"", 1},
                                                 {"k", 1e3},
                                                 {"K", 1e3},
                                                 {"m", 1e6},
                                                 {"M", 1e6},
                                                 {"g", 1e9},
                                                 {"G", 1e9},
                                                 {"T", 1e12},
                                                 {"Ki", 0x1p10},
                                                 {"Mi", 0x1p20},
                                                 {"Gi", 0x1p30}};
    std::map<std::string, double> units{{"", 1}};
    for (const auto& [prefix, factor] : prefixes)
    {
        for (const char* bits :
             {"", "bps", "b/s", "bit", "bits", "bit/s", "bits/s", "Bit/s", "bitps"})
        {
            units[prefix + bits] = factor;
        }
        for (const char* bytes : {"Bps", "B/s", "byte/s", "bytes/s", "Byte/s"})
        {
            units[prefix + bytes] = 8 * factor;
        }
    }
    return units;
}

/// @return what @p spell makes of each of @p items, with @p separator between them
template <typename Item, typename Spell>
std::string
SpellEach(const std::vector<Item>& items, const char* separator, const Spell& spell)
{
    std::vector<std::string> texts(items.size());
    std::transform(items.begin(), items.end(), texts.begin(), spell);
    return Join(texts, separator);
}
} // namespace

SettingText::SettingText(std::string label,
                         std::string text,
                         std::shared_ptr<std::set<std::string>> remarks)
    : m_label(std::move(label)),
      m_text(std::move(text)),
      m_remarks(std::move(remarks))
{
}

const std::string&
SettingText::GetText() const
{
    return m_text;
}

bool
SettingText::IsSet() const
{
    return !m_text.empty();
}

Time
SettingText::AsTime(Sign sign) const
{
    const auto seconds = ReadQuantity(ToLower(m_text),
                                      {{"", 1},
                                       {"s", 1},
                                       {"sec", 1},
                                       {"ms", 1e-3},
                                       {"msec", 1e-3},
                                       {"usec", 1e-6},
                                       {"\u00b5s", 1e-6},
                                       {"\u03bcs", 1e-6},
                                       {"us", 1e-6},
                                       {"ns", 1e-9},
                                       {"ps", 1e-12},
                                       {"min", 60},
                                       {"h", 3600},
                                       {"d", 86400}});
    if (seconds && *seconds >= 0 && *seconds <= MAX_SECONDS)
    {
        const Time time(std::llround(*seconds * Seconds(1).GetDouble()));
        if (sign == NON_NEGATIVE || time.IsStrictlyPositive())
        {
            if (*seconds > 0 && ReadNumber(m_text))
            {
                Remark(Say("'", Trim(m_text), "' has no unit, and is read as seconds"));
            }
            if (std::abs(time.GetDouble() / Seconds(1).GetDouble() - *seconds) > 1e-4 * *seconds)
            {
                Remark(Say("'",
                           Trim(m_text),
                           "' is rounded to ",
                           ToSettingText(time),
                           ", for the resolution of Time"));
            }
            return time;
        }
    }
    Refuse(Say("a time from ", sign == POSITIVE ? "1ns" : "0", " to 1e6s, such as 2.5ms"));
}

DataRate
SettingText::AsRate() const
{
    const auto rate = ReadQuantity(m_text, ListRateUnits());
    if (!rate || *rate < 1 || *rate > 1e12)
    {
        Refuse("a rate from 1bps to 1000Gbps, such as 8Mbps");
    }
    return {static_cast<uint64_t>(std::llround(*rate))};
}

double
SettingText::AsNumber(Sign sign) const
{
    const auto number = ReadNumber(m_text);
    if (!number || *number < 0 || (sign == POSITIVE && *number == 0))
    {
        Refuse(sign == POSITIVE ? "a number above 0" : "a number of 0 or more");
    }
    return *number;
}

double
SettingText::AsNumberIn(double low, double high) const
{
    const auto number = ReadNumber(m_text);
    if (!number || *number < low || *number > high)
    {
        Refuse(Say("a number from ", low, " to ", high));
    }
    return *number;
}

double
SettingText::AsFraction() const
{
    const auto number = ReadNumber(m_text);
    if (!number || *number <= 0 || *number >= 1)
    {
        Refuse("a number above 0 and below 1");
    }
    return *number;
}

uint64_t
SettingText::AsCount(uint64_t low, uint64_t high) const
{
    const auto number =
        ReadQuantity(m_text, {{"", 1}, {"p", 1}, {"k", 1e3}, {"K", 1e3}, {"M", 1e6}});
    if (!number || *number != std::floor(*number) || *number < low || *number > high)
    {
        Refuse(Say("a whole number from ", low, " to ", high));
    }
    return static_cast<uint64_t>(*number);
}

std::optional<uint64_t>
SettingText::AsLimit(uint64_t high) const
{
    if (MeansNoLimit(m_text))
    {
        return std::nullopt;
    }
    try
    {
        return AsCount(1, high);
    }
    catch (const std::invalid_argument&)
    {
        Refuse(Say("none, or a whole number of packets from 1 to ", high));
    }
}

std::size_t
SettingText::AsChoice(const std::vector<std::string>& choices) const
{
    const auto found = std::find_if(choices.begin(), choices.end(), [this](const auto& choice) {
        return ToLower(choice) == ToLower(Trim(m_text));
    });
    if (found == choices.end())
    {
        Refuse("one of " + Join(choices, ", "));
    }
    return found - choices.begin();
}

bool
SettingText::AsSwitch() const
{
    return AsChoice({"false", "true", "0", "1", "no", "yes", "off", "on"}) % 2 == 1;
}

std::vector<SettingText>
SettingText::Split(char separator) const
{
    std::vector<SettingText> items;
    for (std::size_t start = 0; start <= m_text.size();)
    {
        const auto end = std::min(m_text.find(separator, start), m_text.size());
        const std::string item = Trim(m_text.substr(start, end - start));
        for (const auto& part : separator == ',' ? SplitAtSpaces(item) : std::vector{item})
        {
            items.emplace_back(m_label, part, m_remarks);
        }
        start = end + 1;
    }
    return items;
}

std::vector<SettingText>
SettingText::SplitInto(std::size_t count, char separator) const
{
    return Spread(Split(separator), count, separator);
}

void
SettingText::CheckCount(std::size_t given, std::size_t count, char separator) const
{
    if (given != 1 && given != count)
    {
        Refuse(count == 1 ? "a single value"
                          : Say("one value, or ", count, " separated by '", separator, "'"));
    }
}

std::vector<std::optional<uint64_t>>
SettingText::AsLimits(uint64_t high) const
{
    std::vector<std::optional<uint64_t>> limits;
    for (const auto& item : Split())
    {
        limits.push_back(item.AsLimit(high));
    }
    return limits;
}

std::vector<Time>
SettingText::AsTimes(Sign sign) const
{
    std::vector<Time> times;
    for (const auto& item : Split())
    {
        times.push_back(item.AsTime(sign));
    }
    return times;
}

std::vector<double>
SettingText::AsNumbersIn(double low, double high) const
{
    std::vector<double> numbers;
    for (const auto& item : Split())
    {
        numbers.push_back(item.AsNumberIn(low, high));
    }
    return numbers;
}

std::vector<std::pair<uint64_t, double>>
SettingText::AsCountLaw(uint64_t low, uint64_t high) const
{
    std::vector<std::pair<uint64_t, double>> law;
    double sum = 0;
    for (const auto& item : Split())
    {
        const auto parts = item.Split(':');
        law.emplace_back(parts[0].AsCount(low, high),
                         parts.size() == 2 ? parts[1].AsNumberIn(0, 1) : 1);
        sum += parts.size() <= 2 ? law.back().second : 2;
    }
    if (std::abs(sum - 1) > 1.0001e-6)
    {
        Refuse("a list of value:probability whose probabilities sum to 1");
    }
    return law;
}

void
SettingText::Remark(const std::string& reading) const
{
    if (m_remarks)
    {
        m_remarks->insert(m_label + ": " + reading);
    }
}

void
SettingText::Refuse(const std::string& allowed) const
{
    constexpr std::size_t SHOWN = 80;
    throw std::invalid_argument(Say(m_label,
                                    " must be ",
                                    allowed,
                                    "; got '",
                                    m_text.substr(0, SHOWN),
                                    m_text.size() > SHOWN ? "...'" : "'"));
}

std::string
ToSettingText(Time time)
{
    return ToSettingText(time.GetDouble() * 1e3 / Seconds(1).GetDouble()) + "ms";
}

std::string
ToSettingText(double number)
{
    return Say(std::setprecision(15), number);
}

std::string
ToSettingText(const std::vector<Time>& times)
{
    return SpellEach(times, ",", [](Time time) { return ToSettingText(time); });
}

std::string
ToSettingText(const std::vector<double>& numbers)
{
    return SpellEach(numbers, ",", [](double number) { return ToSettingText(number); });
}

std::string
ToSettingText(const std::vector<std::vector<double>>& lists)
{
    return SpellEach(lists, "/", [](const auto& list) { return ToSettingText(list); });
}

std::string
ToSettingText(const std::vector<std::optional<uint64_t>>& limits)
{
    return SpellEach(limits, ",", [](const auto& limit) { return limit ? Say(*limit) : "none"; });
}

std::string
ToSettingText(const std::vector<std::pair<uint64_t, double>>& pairs)
{
    return SpellEach(pairs, ",", [](const auto& pair) {
        return Say(pair.first, ":", ToSettingText(pair.second));
    });
}
} // namespace ns3::vacation
