/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef REPORT_TABLES_H
#define REPORT_TABLES_H

#include "ns3/vacation-report.h"

namespace ns3::vacation
{

// What the text and the page show of a report, in readable units.

/// What the mark after an interval means.
constexpr const char* UNSETTLED = "the run is too short to trust an interval that ends in '?'";

/// Rows of cells; the first holds the headings.
using Table = std::vector<std::vector<std::string>>;

/// @return @p rows without the columns, after the first, that have only a heading
Table DropEmptyColumns(Table rows);

/// @return a time to four digits, in a unit that suits it
std::string ToTimeText(double seconds);

/// @return the metric that stands for @p subject in a row: its first, unless that has no verdict
/// and no prediction, and a mean has
Report::Metric FindLeadingMetric(const Report::Subject& subject);

/// @return a row for each main metric of @p subject
Table Tabulate(const Report::Subject& subject);

/// @return the lines under a subject's table, each with its leading word
std::vector<std::pair<std::string, std::string>> ListFootnotes(const Report::Subject& subject);

/// @return the settings that are not the same at all points of @p report
std::vector<std::string> ListVaryingParameters(const Report& report);

/// @return a row for each subject of each point, with @p flags and its chief metrics
Table TabulateSweep(const Report& report, const std::vector<std::string>& flags);

/// @return a row for each of @p subjects, with its chief metrics
Table TabulateCrowd(const std::vector<const Report::Subject*>& subjects);

/// @return the lines under the table of @p subjects, each with its leading word
std::vector<std::pair<std::string, std::string>> ListCrowdFootnotes(
    const std::vector<const Report::Subject*>& subjects);

/// Add the cells of the table of @p subject to @p shown, and the names in its footnotes.
void AddShownWords(const Report::Subject& subject, Table& shown);

/// @return those of the @p shown words that need an explanation, with it
std::vector<std::pair<std::string, std::string>> ListTerms(const Table& shown);

} // namespace ns3::vacation

#endif // REPORT_TABLES_H
