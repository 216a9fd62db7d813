/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WARNING_GROUPS_H
#define VACATION_WARNING_GROUPS_H

#include "ns3/vacation-report.h"

namespace ns3::vacation
{

/// It takes so many classes or stations to share a warning whose numbers differ.
constexpr std::size_t LEAST_ALIKE = 3;

/// Warnings that differ only in their numbers.
struct WarningGroup
{
    /// @return the first warning, with the subjects that have it
    std::string Describe() const;

    std::string text;                  //!< The first
    std::vector<std::string> subjects; //!< Their names, each once
    bool areEqual{true};               //!< Whether the numbers are the same too
};

/// @return the warnings of @p subjects in groups; fewer than @p least of a kind are put together
/// only if they are equal
std::vector<WarningGroup> GroupWarnings(const std::vector<const Report::Subject*>& subjects,
                                        std::size_t least);

} // namespace ns3::vacation

#endif // VACATION_WARNING_GROUPS_H
