/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_REPORT_SUMMARY_H
#define VACATION_REPORT_SUMMARY_H

#include "ns3/vacation-report.h"

namespace ns3::vacation
{

// The sentences with which the text and the page open.

/// @return a sentence on the verdicts and warnings of @p report, or nothing if it has none
std::string SumUp(const Report& report);

/// @return the targets that the designs of @p report miss
std::vector<std::string> ListMisses(const Report& report);

/// @return for each first metric that some of @p subjects have, a sentence on its range
std::vector<std::string> SumUpFirstMetrics(const std::vector<const Report::Subject*>& subjects);

} // namespace ns3::vacation

#endif // VACATION_REPORT_SUMMARY_H
