/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DISTRIBUTION_MERGE_H
#define VACATION_DISTRIBUTION_MERGE_H

#include "ns3/vacation-report.h"

namespace ns3::vacation
{

/// @return the mean of each distribution of @p runs, on the grid of the run that reaches furthest
std::vector<Report::Distribution> MergeDistributions(
    const std::vector<const Report::Subject*>& runs);

} // namespace ns3::vacation

#endif // VACATION_DISTRIBUTION_MERGE_H
