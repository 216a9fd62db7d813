/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TABLE_FIELDS_H
#define VACATION_TABLE_FIELDS_H

#include <string>
#include <string_view>
#include <vector>

namespace ns3::vacation
{

/// The fields of a row, without their quotes and padding.
using Fields = std::vector<std::string_view>;

/// The separators of fields, in the order in which they are tried. A space stands for any blanks.
constexpr std::string_view TABLE_SEPARATORS = "\t;|, ";

/// Split @p line into @p fields. @return false if it ends inside quotes
bool SplitFields(std::string_view line, char separator, Fields& fields);

/// @return @p text without blanks at its ends
std::string_view Trim(std::string_view text);
/// @return whether @p line is empty, or only separators, quotes or a rule
bool IsEmptyRow(std::string_view line);
/// @return whether @p line starts with #, % or //
bool IsComment(std::string_view line);
/// @return the start of @p text in quotes, fit for a message
std::string Quote(std::string_view text);

} // namespace ns3::vacation

#endif // VACATION_TABLE_FIELDS_H
