/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "report-tables.h"

#include "helper/report/front-plot.h"
#include "helper/report/glossary.h"
#include "helper/report/report-writers.h"
#include "model/policy/message-text.h"
#include "model/prediction/expansion-range.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <iomanip>
#include <set>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// A unit that suits the size of a metric's values.
struct Scale
{
    double factor;    //!< From SI
    std::string unit; //!< With its leading space
};

Scale
ChooseScale(const Report::Metric& metric)
{
    const double typical =
        std::abs(metric.simulated && metric.simulated->value != 0 ? metric.simulated->value
                 : metric.predicted.empty()                       ? 0
                                            : metric.predicted.begin()->second);
    if (metric.unit == "s" || metric.unit == "s^2")
    {
        const double power = metric.unit == "s" ? 1 : 2;
        const double seconds = std::pow(typical, 1 / power);
        const int step = seconds >= 1 ? 0 : seconds >= 1e-4 || seconds == 0 ? 1 : 2;
        return {std::pow(1e3, step * power), std::array{" ", " m", " u"}[step] + metric.unit};
    }
    return {1, metric.unit == "1" ? "" : " " + metric.unit};
}

std::string
Round(double value)
{
    const bool whole = std::abs(value) >= 9999.5 && std::abs(value) < 1e12;
    return whole ? Say(std::llround(value)) : Say(std::setprecision(4), value);
}

/// @return whether only a paper has @p metric, so that it needs no row
bool
IsAside(const Report::Subject& subject, const Report::Metric& metric)
{
    return subject.positions.empty() && !metric.simulated && metric.predicted.size() == 1 &&
           metric.predicted.count(PredictionKind::PUBLISHED) > 0;
}

/// @return whether the expansion of @p metric is outside its range; the subject has a warning then
bool
HasStrayExpansion(const Report::Metric& metric)
{
    const auto expansion = metric.predicted.find(PredictionKind::LIGHT_TRAFFIC);
    return expansion != metric.predicted.end() &&
           std::abs(expansion->second - metric.predicted.begin()->second) >
               MAX_EXPANSION_ERROR * metric.predicted.begin()->second;
}

std::vector<std::string>
ListHeadings()
{
    std::vector<std::string> headings{"metric", "simulated", "95% interval"};
    headings.insert(headings.end(), KIND_NAMES.begin(), KIND_NAMES.end());
    headings.insert(headings.end(), {"budget", "verdict"});
    return headings;
}

/// @return the cells of @p metric under ListHeadings; a curve shows where an expansion strays
std::vector<std::string>
ListCells(const Report::Metric& metric, bool isCurve)
{
    const Scale scale = ChooseScale(metric);
    const auto show = [&scale](double value) { return Round(value * scale.factor); };
    std::vector<std::string> row(KIND_NAMES.size() + 5);
    row[0] = metric.name;
    if (const auto& simulated = metric.simulated)
    {
        row[1] = show(simulated->value) + scale.unit;
        if (simulated->low && simulated->high)
        {
            row[2] = show(*simulated->low) + " to " + show(*simulated->high) +
                     (simulated->settled ? "" : "?");
        }
    }
    for (const auto& [kind, value] : metric.predicted)
    {
        if (isCurve || kind != PredictionKind::LIGHT_TRAFFIC || !HasStrayExpansion(metric))
        {
            row[3 + static_cast<int>(kind)] = show(value) + scale.unit;
        }
    }
    row[row.size() - 2] = metric.budget ? show(*metric.budget) + scale.unit : "";
    row.back() = metric.verdict ? VERDICT_NAMES[static_cast<int>(*metric.verdict)] : "";
    return row;
}

bool
IsUnsettled(const Report::Metric& metric)
{
    return metric.simulated && metric.simulated->low && !metric.simulated->settled;
}

bool
IsQuantile(const std::string& name)
{
    return name.size() > 1 && name[0] == 'p' &&
           std::isdigit(static_cast<unsigned char>(name[1])) != 0;
}

/// @return what a sweep's row says after the first metric: a loss, a power, a design, any mismatch
std::string
ListFurther(const Report::Subject& subject)
{
    static const std::set<std::string> wanted{"loss",
                                              "energy_rate",
                                              "link_share",
                                              "capacity",
                                              "peak_reservation",
                                              "cost",
                                              "playout_delay",
                                              "wander_margin",
                                              "design_energy_gain"};
    std::vector<std::string> further;
    for (std::size_t i = 1; i < subject.metrics.size(); ++i)
    {
        const auto& metric = subject.metrics[i];
        const double value = metric.simulated           ? metric.simulated->value
                             : metric.predicted.empty() ? 0
                                                        : metric.predicted.begin()->second;
        const bool differs = metric.verdict == Verdict::DIFFERS;
        if (differs || (value != 0 && wanted.count(metric.name) > 0))
        {
            const Scale scale = ChooseScale(metric);
            further.push_back(metric.name + " " + Round(value * scale.factor) + scale.unit +
                              (differs ? " differs" : ""));
        }
    }
    return Join(further, ", ");
}

} // namespace

Table
DropEmptyColumns(Table rows)
{
    for (std::size_t column = rows[0].size() - 1; column > 0; --column)
    {
        if (std::all_of(rows.begin() + 1, rows.end(), [column](const auto& row) {
                return row[column].empty();
            }))
        {
            for (auto& row : rows)
            {
                row.erase(row.begin() + column);
            }
        }
    }
    return rows;
}

std::string
ToTimeText(double seconds)
{
    const Scale scale = ChooseScale({"", "s", {}, {{PredictionKind::EXACT, seconds}}, {}});
    return Round(seconds * scale.factor) + scale.unit;
}

Report::Metric
FindLeadingMetric(const Report::Subject& subject)
{
    const auto& metrics = subject.metrics;
    const auto judged = std::find_if(metrics.begin(), metrics.end(), [&metrics](const auto& each) {
        return (each.verdict || !each.predicted.empty()) &&
               (&each == metrics.data() || each.name.rfind("mean_", 0) == 0);
    });
    return judged != metrics.end() ? *judged : metrics.empty() ? Report::Metric{} : metrics[0];
}

Table
Tabulate(const Report::Subject& subject)
{
    Table rows{ListHeadings()};
    for (const auto& metric : subject.metrics)
    {
        if (!IsAside(subject, metric))
        {
            rows.push_back(ListCells(metric, !subject.positions.empty()));
        }
    }
    for (std::size_t i = 0; IsFront(subject) && i < rows.size(); ++i)
    {
        const Report::Metric delay{"",
                                   "s",
                                   {},
                                   {{{}, i > 0 ? subject.positions.at(i - 1) : 0}},
                                   {}};
        rows[i][1] =
            i > 0 ? ListCells(delay, true)[3] : subject.axis.substr(0, subject.axis.find(' '));
    }
    return DropEmptyColumns(rows);
}

std::vector<std::pair<std::string, std::string>>
ListFootnotes(const Report::Subject& subject)
{
    std::vector<std::pair<std::string, std::string>> notes;
    std::vector<std::string> asides;
    for (const auto& metric : subject.metrics)
    {
        if (IsAside(subject, metric))
        {
            const Scale scale = ChooseScale(metric);
            asides.push_back(metric.name + " " +
                             Round(metric.predicted.begin()->second * scale.factor) + scale.unit);
        }
    }
    if (!asides.empty())
    {
        notes.emplace_back("published", Join(asides, ", "));
    }
    if (subject.name == FRONT_PREFIX + UNBEATEN)
    {
        notes.emplace_back("front",
                           "each row gives a setting's delay and its mean power; no other setting "
                           "is lower than one of these in both");
    }
    if (const std::string& basis = subject.basis; !basis.empty())
    {
        notes.emplace_back(
            "basis",
            basis + (basis == "trace"     ? ", the mechanism's rule on these very arrivals"
                     : basis == "sampled" ? ", the mechanism's rule on a sample of the declared law"
                     : basis == "markov"  ? ", the steady state with the declared phases"
                                          : ", the steady state with Poisson arrivals"));
    }

    std::vector<std::string> needs;
    for (const auto& metric : subject.metrics)
    {
        if (metric.packetsNeeded)
        {
            needs.push_back(Round(*metric.packetsNeeded) +
                            (needs.empty() ? " packets for " : " for ") + metric.name);
        }
    }

    if (std::any_of(subject.metrics.begin(), subject.metrics.end(), IsUnsettled))
    {
        notes.emplace_back("unsettled", UNSETTLED);
    }
    if (!needs.empty())
    {
        notes.emplace_back("too-short", "a run would have to offer it about " + Join(needs, ", "));
    }
    return notes;
}

std::vector<std::string>
ListVaryingParameters(const Report& report)
{
    std::vector<std::string> names;
    for (const auto& point : report.points)
    {
        for (const auto& parameter : point.parameters)
        {
            if (std::count(names.begin(), names.end(), parameter.first) == 0 &&
                std::any_of(report.points.begin(),
                            report.points.end(),
                            [&parameter](const auto& other) {
                                return ReadParameter(other, parameter.first) != parameter.second;
                            }))
            {
                names.push_back(parameter.first);
            }
        }
    }
    return names;
}

Table
TabulateSweep(const Report& report, const std::vector<std::string>& flags)
{
    Table rows{flags};
    rows[0].emplace_back("subject");
    const auto headings = ListHeadings();
    rows[0].insert(rows[0].end(), headings.begin(), headings.end());
    rows[0].emplace_back("also");
    for (const auto& point : report.points)
    {
        for (const auto& subject : point.subjects)
        {
            if (!subject.positions.empty())
            {
                continue;
            }
            auto& row = rows.emplace_back();
            for (const auto& flag : flags)
            {
                row.push_back(ReadParameter(point, flag));
            }
            row.push_back(subject.name);
            const auto cells = ListCells(FindLeadingMetric(subject), false);
            row.insert(row.end(), cells.begin(), cells.end());
            row.push_back(ListFurther(subject));
        }
    }
    return DropEmptyColumns(rows);
}

Table
TabulateCrowd(const std::vector<const Report::Subject*>& subjects)
{
    Table rows{{"subject"}};
    Append(rows[0], ListHeadings());
    rows[0].emplace_back("also");
    for (const auto* subject : subjects)
    {
        auto& row = rows.emplace_back(std::vector{subject->name});
        Append(row, ListCells(FindLeadingMetric(*subject), false));
        row.push_back(ListFurther(*subject));
    }
    return DropEmptyColumns(rows);
}

std::vector<std::pair<std::string, std::string>>
ListCrowdFootnotes(const std::vector<const Report::Subject*>& subjects)
{
    std::vector<std::pair<std::string, std::string>> notes;
    double needed = 0;
    for (const auto* subject : subjects)
    {
        Report::Subject shown{"", {}, {}, {FindLeadingMetric(*subject)}, {}};
        shown.basis = subject->basis;
        needed = std::max(needed, std::exchange(shown.metrics[0].packetsNeeded, {}).value_or(0));
        for (const auto& note : ListFootnotes(shown))
        {
            notes.insert(notes.end(),
                         std::count(notes.begin(), notes.end(), note) == 0 ? 1 : 0,
                         note);
        }
    }
    if (needed > 0)
    {
        notes.emplace_back("too-short",
                           "a run would have to offer a subject up to " + Round(needed) +
                               " packets");
    }
    return notes;
}

void
AddShownWords(const Report::Subject& subject, Table& shown)
{
    const Table table = Tabulate(subject);
    shown.insert(shown.end(), table.begin(), table.end());
    shown.push_back({subject.name});
    for (const auto& metric : subject.metrics)
    {
        if (IsAside(subject, metric))
        {
            shown.push_back({"published", metric.name});
        }
    }
}

std::vector<std::pair<std::string, std::string>>
ListTerms(const Table& shown)
{
    std::vector<std::pair<std::string, std::string>> terms;
    std::set<std::string> seen;
    for (const auto& row : shown)
    {
        for (const auto& word : row)
        {
            if (IsQuantile(word) && seen.insert("a quantile").second)
            {
                terms.emplace_back(word,
                                   "a quantile, which " + word.substr(1, word.find('_') - 1) +
                                       "% of the packets do not exceed");
            }

            else if (!Define(word).empty() && seen.insert(word).second)
            {
                terms.emplace_back(word, Define(word));
            }
        }
    }
    return terms;
}

} // namespace ns3::vacation
