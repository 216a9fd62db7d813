/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_REPORT_WRITERS_H
#define VACATION_REPORT_WRITERS_H

#include "ns3/vacation-report.h"

#include <array>
#include <stdexcept>

namespace ns3::vacation
{

/// The key of each PredictionKind.
constexpr std::array<const char*, 8> KIND_NAMES{"exact",
                                                "approximate",
                                                "light_traffic",
                                                "published",
                                                "poisson",
                                                "any_offset",
                                                "bound",
                                                "worst_offset"};

/// The key of each Verdict.
constexpr std::array<const char*, 4> VERDICT_NAMES{"agrees",
                                                   "differs",
                                                   "too-short",
                                                   "not-applicable"};

/// @return @p report as aligned tables
std::string ToText(const Report& report);

/// @return the setting @p name of @p point, or nothing if it has none
std::string ReadParameter(const Report::Point& point, const std::string& name);

/// @return @p report as JSON @throws std::runtime_error in a build without nlohmann/json
std::string ToJson(const Report& report);

/// @return @p report as CSV, with a row for each metric
std::string ToCsv(const Report& report);

/// @return @p text as a CSV field that a spreadsheet does not take for a formula
std::string ToCsvField(const std::string& text);

} // namespace ns3::vacation

#endif // VACATION_REPORT_WRITERS_H
