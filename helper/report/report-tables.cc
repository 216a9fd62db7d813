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

std::string
SumUp(const Report& report)
{
    std::map<Verdict, std::size_t> counts;
    std::size_t replayed = 0;
    std::size_t overloaded = 0;
    std::map<std::string, uint64_t> packets;
    std::set<std::pair<std::string, std::string>> warnings; // A sweep shows equal ones once.
    for (const auto& point : report.points)
    {
        for (const auto& subject : point.subjects)
        {
            overloaded += subject.overloaded;
            for (const auto& [name, count] : subject.counts)
            {
                packets[name] += count;
            }
            for (const auto& warning : subject.warnings)
            {
                warnings.emplace(subject.name, warning);
            }
            for (const auto& metric : subject.metrics)
            {
                // Only a steady state has an allowed range; the rest read the run's own arrivals.
                if (metric.verdict)
                {
                    ++(metric.verdict == Verdict::AGREES && !metric.allowed
                           ? replayed
                           : counts[*metric.verdict]);
                }
            }
        }
    }

    std::vector<std::string> parts;
    const auto add = [&parts](std::size_t count, const std::string& noun, const char* words) {
        if (count > 0)
        {
            parts.push_back(Say(count, " ", noun, count == 1 ? "" : "s", words));
        }
    };
    add(counts[Verdict::DIFFERS], "prediction", " contradicted by the run");
    add(overloaded, "queue", " overloaded");
    if (packets["dropped"] > 0)
    {
        parts.push_back(Say(packets["dropped"], " of ", packets["offered"], " packets dropped"));
    }
    add(counts[Verdict::NOT_APPLICABLE], "value", " outside the model");
    add(counts[Verdict::AGREES], "prediction", " confirmed by the run");
    add(replayed, "value", " matched by a replay of its arrivals");
    add(counts[Verdict::TOO_SHORT], "prediction", " in need of a longer run");
    add(warnings.size(), "warning", "");
    return Join(parts, ", ");
}

std::vector<std::string>
ListMisses(const Report& report)
{
    std::vector<std::string> misses;
    for (std::size_t i = 0; i < report.points.size(); ++i)
    {
        for (const auto& miss : report.points[i].misses)
        {
            misses.push_back(report.points.size() > 1 ? Say("at point ", i, ", ", miss) : miss);
        }
    }
    return misses;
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
            const auto cells =
                ListCells(subject.metrics.empty() ? Report::Metric{} : subject.metrics[0], false);
            row.insert(row.end(), cells.begin(), cells.end());
            row.push_back(ListFurther(subject));
        }
    }
    return DropEmptyColumns(rows);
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
