/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TABLE_VALUES_H
#define VACATION_TABLE_VALUES_H

#include "model/trace/trace-reading.h"

#include <optional>
#include <string_view>

namespace ns3::vacation
{

/// A decimal number, exact to nine places.
struct TableNumber
{
    Stamp value;         //!< Its whole part and its billionths
    char mark{'\0'};     //!< Its decimal point or comma, if any
    bool grouped{false}; //!< Whether the mark could also separate thousands, as in 1,234
};

/// @return all of @p text as a number, times ten to the @p exponent, if that is below 1e18
std::optional<TableNumber> ParseNumber(std::string_view text, int exponent = 0);

/// A time of day, with or without a date.
struct TableInstant
{
    Stamp value;           //!< Since 1970, or since midnight; less any offset that is given
    bool hasDate{false};   //!< Whether a date is given
    std::string_view rest; //!< The text that follows, such as the name of a time zone
};

/// @return the instant at the start of @p text, whose decimal mark is a point or @p otherMark
std::optional<TableInstant> ParseInstant(std::string_view text, char otherMark = ',');

/// @return whether @p c is a decimal digit
inline bool
IsDigit(char c)
{
    return c >= '0' && c <= '9';
}

/// @return whether @p c is a letter of ASCII
inline bool
IsLetter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

} // namespace ns3::vacation

#endif // VACATION_TABLE_VALUES_H
