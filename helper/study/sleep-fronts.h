/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_FRONTS_H
#define VACATION_SLEEP_FRONTS_H

#include "ns3/sleep-policy.h"
#include "ns3/study-helper.h"

namespace ns3::vacation::sleep_link
{

/// Settings of one policy, each with its label.
struct PolicyFamily
{
    std::string name;                                                    //!< The policy's
    std::vector<std::pair<std::string, Ptr<const SleepPolicy>>> members; //!< The settings
};

/// Add the flags that say which built-in rules are drawn, by default the @p policies.
void AddRivalFlags(StudyHelper& study, const std::string& policies);
/// Report the fronts of @p own, if it has members, and of the built-in rules of the flags.
void ReportFronts(StudyRun& run, const PolicyFamily& own);

} // namespace ns3::vacation::sleep_link

#endif // VACATION_SLEEP_FRONTS_H
