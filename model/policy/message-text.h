/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_MESSAGE_TEXT_H
#define VACATION_MESSAGE_TEXT_H

#include <locale>
#include <sstream>
#include <string>
#include <vector>

namespace ns3::vacation
{

/// @return @p parts streamed one after another, for a message
template <typename... Parts>
std::string
Say(const Parts&... parts)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    (text << ... << parts);
    return text.str();
}

/// @return @p items with @p separator between them
template <typename Items>
std::string
Join(const Items& items, const std::string& separator)
{
    std::string text;
    bool first = true;
    for (const auto& item : items)
    {
        text += Say(first ? "" : separator, item);
        first = false;
    }
    return text;
}

/// Add @p more to the end of @p list.
template <typename Item>
void
Append(std::vector<Item>& list, const std::vector<Item>& more)
{
    list.insert(list.end(), more.begin(), more.end());
}

} // namespace ns3::vacation

#endif // VACATION_MESSAGE_TEXT_H
