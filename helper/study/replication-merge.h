/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_REPLICATION_MERGE_H
#define VACATION_REPLICATION_MERGE_H

#include "ns3/vacation-report.h"

namespace ns3::vacation
{

/// @return one point from independent @p runs of the same settings, with new verdicts at @p risk
Report::Point MergeReplications(const std::vector<Report::Point>& runs, double risk);

} // namespace ns3::vacation

#endif // VACATION_REPLICATION_MERGE_H
