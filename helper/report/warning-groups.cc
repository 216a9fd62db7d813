/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "warning-groups.h"

#include "helper/report/flow-tables.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cctype>
#include <set>

namespace ns3::vacation
{

namespace
{

/// @return @p warning without its numbers, but for those from the name of a port on
std::string
FindKind(const std::string& warning)
{
    const auto port = warning.begin() + std::min(warning.size(), warning.find(PORT_PREFIX));
    std::string words(port, warning.end());
    std::copy_if(warning.begin(), port, std::back_inserter(words), [](unsigned char c) {
        return std::isalpha(c);
    });
    return words;
}

} // namespace

std::string
WarningGroup::Describe() const
{
    constexpr std::size_t MAX_NAMED = 3;
    const std::vector others(subjects.begin() + 1, subjects.end());
    return Say(subjects[0],
               ": ",
               text,
               others.empty() ? ""
                              : Say(" (likewise ",
                                    others.size() <= MAX_NAMED ? Join(others, "; ")
                                                               : Say(others.size(), " more"),
                                    areEqual ? ")" : ", with other numbers)"));
}

std::vector<WarningGroup>
GroupWarnings(const std::vector<const Report::Subject*>& subjects, std::size_t least)
{
    std::map<std::string, std::set<std::string>> owners;
    for (const auto* subject : subjects)
    {
        for (const auto& warning : subject->warnings)
        {
            owners[FindKind(warning)].insert(subject->name);
        }
    }
    std::vector<WarningGroup> groups;
    std::map<std::string, std::size_t> places;
    for (const auto* subject : subjects)
    {
        // Two of one subject, such as two changes of a setting, are both worth reading.
        std::map<std::string, int> repeats;
        for (const auto& warning : subject->warnings)
        {
            const std::string kind = FindKind(warning);
            const std::string key = owners[kind].size() >= least ? kind : warning;
            const auto [place, isNew] =
                places.emplace(Say(key, "\n", repeats[key]++), groups.size());
            WarningGroup& group =
                isNew ? groups.emplace_back(WarningGroup{warning, {}}) : groups[place->second];
            group.subjects.push_back(subject->name);
            group.areEqual = group.areEqual && warning == group.text;
        }
    }
    return groups;
}

} // namespace ns3::vacation
