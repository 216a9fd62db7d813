/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "table-values.h"

#include <algorithm>
#include <array>

namespace ns3::vacation
{

namespace
{

/// Takes the parts of a value from the front of a text.
struct Scanner
{
    std::string_view text; //!< What is left

    /// Take one of the characters @p choices. @return it, or zero
    char Take(std::string_view choices)
    {
        for (const char choice : choices)
        {
            if (!text.empty() && text[0] == choice)
            {
                text.remove_prefix(1);
                return choice;
            }
        }
        return '\0';
    }

    /// Take any spaces.
    void SkipSpaces()
    {
        text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
    }

    /// Take all digits. @return them
    std::string_view TakeDigits()
    {
        std::size_t count = 0;
        while (count < text.size() && IsDigit(text[count]))
        {
            ++count;
        }
        const std::string_view digits = text.substr(0, count);
        text.remove_prefix(count);
        return digits;
    }

    /// Take all digits. @return their value, or -1 unless they are @p least to @p most in number
    int TakeInteger(std::size_t least, std::size_t most)
    {
        const std::string_view digits = TakeDigits();
        if (digits.size() < least || digits.size() > most)
        {
            return -1;
        }
        int value = 0;
        for (const char digit : digits)
        {
            value = value * 10 + (digit - '0');
        }
        return value;
    }
};

/// @return WHOLE.FRACTION times ten to the @p exponent, rounded to nine places, if below 1e18
std::optional<Stamp>
Compose(std::string_view whole, std::string_view fraction, int exponent)
{
    const int wholeDigits = whole.size();
    const int digits = wholeDigits + fraction.size();
    const auto digit = [&](int i) {
        return i < 0 || i >= digits
                   ? 0
                   : (i < wholeDigits ? whole[i] : fraction[i - wholeDigits]) - '0';
    };
    const int point = wholeDigits + exponent;
    Stamp value;
    for (int i = 0; i < point; ++i)
    {
        if (value.seconds >= 100000000 * NANOSECONDS_PER_SECOND)
        {
            return std::nullopt;
        }
        value.seconds = value.seconds * 10 + digit(i);
    }
    for (int i = point; i < point + 9; ++i)
    {
        value.nanoseconds = value.nanoseconds * 10 + digit(i);
    }
    if (digit(point + 9) >= 5 && ++value.nanoseconds == NANOSECONDS_PER_SECOND)
    {
        value = {value.seconds + 1, 0};
    }
    return value;
}

/// @return the days from 1970 to a date, if it exists
std::optional<int64_t>
CountDays(int year, int month, int day)
{
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    const std::array<int, 12> lengths{31, leap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    if (year < 1000 || month < 1 || month > 12 || day < 1 || day > lengths[month - 1])
    {
        return std::nullopt;
    }
    const auto daysBefore = [](int64_t y) {
        return 365 * y + (y - 1) / 4 - (y - 1) / 100 + (y - 1) / 400;
    };
    int64_t days = daysBefore(year) - daysBefore(1970) + day - 1;
    for (int i = 0; i + 1 < month; ++i)
    {
        days += lengths[i];
    }
    return days;
}

/// Take "Mar  1, 2024", "2024-03-01", "2024/03/01", "2024/061" or "01.03.2024".
/// @return its days from 1970
std::optional<int64_t>
TakeDate(Scanner& in)
{
    if (in.text.size() > 3 && IsLetter(in.text[0]))
    {
        constexpr std::string_view MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec";
        const std::size_t place = MONTHS.find(in.text.substr(0, 3));
        if (place == std::string_view::npos || place % 3 != 0)
        {
            return std::nullopt;
        }
        in.text.remove_prefix(3);
        in.SkipSpaces();
        const int day = in.TakeInteger(1, 2);
        in.Take(",");
        in.SkipSpaces();
        return CountDays(in.TakeInteger(4, 4), place / 3 + 1, day);
    }
    const int first = in.TakeInteger(1, 4);
    const char separator = in.Take("-/.");
    const int second = in.TakeInteger(1, 3);
    if (separator == '\0' || !in.Take({&separator, 1}))
    {
        const auto newYear = CountDays(first, 1, 1);
        return newYear && separator == '/' && second >= 1 && second <= 366
                   ? std::optional(*newYear + second - 1)
                   : std::nullopt;
    }
    const int third = in.TakeInteger(1, 4);
    // With the year last, only dots make the order of day and month certain.
    return separator == '.' && first <= 31 ? CountDays(third, second, first)
                                           : CountDays(first, second, third);
}

/// Take "Z", "+02", "+0200" or "+02:00", if there. @return the seconds ahead of UTC
int
TakeOffset(Scanner& in)
{
    Scanner ahead = in;
    ahead.SkipSpaces();
    const char sign = ahead.Take("+-");
    const std::size_t before = ahead.text.size();
    int hours = ahead.TakeInteger(2, 4);
    int minutes = 0;
    if (before - ahead.text.size() == 4)
    {
        minutes = hours % 100;
        hours /= 100;
    }
    else if (ahead.Take(":"))
    {
        minutes = ahead.TakeInteger(2, 2);
    }
    if (sign == '\0' || hours < 0 || hours > 14 || minutes < 0 || minutes > 59)
    {
        in.Take("Z");
        return 0;
    }
    in = ahead;
    return (sign == '-' ? -60 : 60) * (60 * hours + minutes);
}

/// Take "AM" or "PM", if there. @return @p hour on the clock of 24 hours, or -1
int
TakeHalfOfDay(Scanner& in, int hour)
{
    Scanner ahead = in;
    ahead.SkipSpaces();
    const char half = ahead.Take("AaPp");
    if (half == '\0' || !ahead.Take("Mm") || (!ahead.text.empty() && IsLetter(ahead.text[0])))
    {
        return hour;
    }
    in = ahead;
    return hour < 1 || hour > 12 ? -1 : hour % 12 + (half == 'P' || half == 'p' ? 12 : 0);
}

} // namespace

std::optional<TableNumber>
ParseNumber(std::string_view text, int exponent)
{
    Scanner in{text};
    const bool negative = in.Take("+-") == '-';
    const std::string_view whole = in.TakeDigits();
    const char mark = in.Take(".,");
    const std::string_view fraction = in.TakeDigits();
    bool grouped = fraction.size() == 3 && !whole.empty() && whole.size() <= 3 && whole[0] != '0';
    if (in.Take("eE"))
    {
        const int sign = in.Take("+-") == '-' ? -1 : 1;
        const int power = in.TakeInteger(1, 3);
        if (power < 0)
        {
            return std::nullopt;
        }
        exponent += sign * power;
        grouped = false;
    }
    if (!in.text.empty() || (whole.empty() && fraction.empty()))
    {
        return std::nullopt;
    }
    const auto value = Compose(whole, fraction, exponent);
    if (!value)
    {
        return std::nullopt;
    }
    return TableNumber{negative ? Stamp{-value->seconds, -value->nanoseconds} : *value,
                       mark,
                       grouped};
}

std::optional<TableInstant>
ParseInstant(std::string_view text, char otherMark)
{
    Scanner in{text};
    const auto days = TakeDate(in);
    if (days)
    {
        in.Take("T");
        in.SkipSpaces();
    }
    else
    {
        in.text = text;
    }
    int hour = in.TakeInteger(1, 2);
    const int minute = in.Take(":") ? in.TakeInteger(2, 2) : -1;
    const int second = in.Take(":") ? in.TakeInteger(2, 2) : -1;
    if (minute < 0 || minute > 59 || second < 0 || second > 60)
    {
        return std::nullopt;
    }
    Stamp value =
        in.Take(".") || in.Take({&otherMark, 1}) ? *Compose("", in.TakeDigits(), 0) : Stamp{};
    hour = TakeHalfOfDay(in, hour);
    if (hour < 0 || hour > 23)
    {
        return std::nullopt;
    }
    value.seconds += days.value_or(0) * 86400 + hour * 3600 + minute * 60 + second - TakeOffset(in);
    return TableInstant{value, days.has_value(), in.text};
}

} // namespace ns3::vacation
