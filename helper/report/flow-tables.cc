/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "flow-tables.h"

#include "helper/report/report-writers.h"
#include "helper/report/warning-groups.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

const Report::Metric*
FindMetric(const Report::Subject& subject, const std::string& name)
{
    const auto found = std::find_if(subject.metrics.begin(),
                                    subject.metrics.end(),
                                    [&name](const auto& metric) { return metric.name == name; });
    return found == subject.metrics.end() ? nullptr : &*found;
}

std::optional<double>
FindPredicted(const Report::Metric* metric, std::initializer_list<PredictionKind> kinds)
{
    for (const PredictionKind kind : kinds)
    {
        if (metric && metric->predicted.count(kind) > 0)
        {
            return metric->predicted.at(kind);
        }
    }
    return std::nullopt;
}

std::optional<double>
FindMain(const Report::Metric* metric)
{
    return FindPredicted(metric, {PredictionKind::EXACT, PredictionKind::APPROXIMATE});
}

/// @return the simulated value of a metric, or else the predicted one
std::optional<double>
FindValue(const Report::Subject& subject, const std::string& name)
{
    const auto* metric = FindMetric(subject, name);
    return metric && metric->simulated ? metric->simulated->value : FindMain(metric);
}

std::optional<double>
FindBound(const Report::Subject& flow)
{
    return FindPredicted(FindMetric(flow, "max_delay"), {PredictionKind::BOUND});
}

std::string
ShowTime(std::optional<double> seconds)
{
    return seconds ? ToTimeText(*seconds) : "";
}

std::string
ShowShare(std::optional<double> share)
{
    return share > 0.0 ? Say(std::setprecision(3), *share) : "";
}

/// @return the verdict that a reader must know of first
std::string
SumUpVerdicts(const Report::Subject& flow)
{
    for (const auto& metric : flow.metrics)
    {
        if (metric.verdict == Verdict::DIFFERS)
        {
            return metric.name + " differs";
        }
    }
    const auto* mean = FindMetric(flow, "mean_delay");
    return mean && mean->verdict ? VERDICT_NAMES.at(static_cast<int>(*mean->verdict)) : "";
}

std::string
FindLongestWait(const Report::Subject& flow)
{
    std::string port;
    double longest = 0;
    for (std::size_t hop = 0; hop < flow.hops.size(); ++hop)
    {
        if (const double wait = FindValue(flow, Say("hop", hop + 1, "_wait")).value_or(0);
            wait > longest)
        {
            longest = wait;
            port = flow.hops[hop].name;
        }
    }
    return port;
}

/// @return what flows are sorted by
auto
GetBadness(const Report::Subject& flow)
{
    const double mean = FindValue(flow, "mean_delay").value_or(0);
    const double worst = FindBound(flow).value_or(FindValue(flow, "max_delay").value_or(mean));
    return std::tuple(
        SumUpVerdicts(flow).find("differs") != std::string::npos,
        FindValue(flow, "deadline_misses").value_or(FindValue(flow, "loss").value_or(0)),
        flow.deadline ? worst / *flow.deadline : 0,
        mean);
}

/// @return the subjects of @p point that are flows, or else ports, by falling @p rank
template <typename Rank>
std::vector<const Report::Subject*>
SortSubjects(const Report::Point& point, bool flows, const Rank& rank)
{
    std::vector<std::pair<decltype(rank(point.subjects[0])), const Report::Subject*>> ranked;
    for (const auto& subject : point.subjects)
    {
        if (IsOfNetwork(subject) && subject.hops.empty() != flows)
        {
            ranked.emplace_back(rank(subject), &subject);
        }
    }
    std::stable_sort(ranked.begin(), ranked.end(), [](const auto& a, const auto& b) {
        return a.first > b.first;
    });
    std::vector<const Report::Subject*> sorted;
    sorted.reserve(ranked.size());
    for (const auto& each : ranked)
    {
        sorted.push_back(each.second);
    }
    return sorted;
}

} // namespace

bool
IsOfNetwork(const Report::Subject& subject)
{
    // A user may name a mechanism as a port; its classes have counts or a basis.
    return !subject.hops.empty() || (subject.name.rfind(PORT_PREFIX, 0) == 0 &&
                                     subject.counts.empty() && subject.basis.empty());
}

Table
TabulateFlows(const Report::Point& point)
{
    const auto flows = SortSubjects(point, true, GetBadness);
    if (flows.empty())
    {
        return {};
    }
    std::string quantile;
    for (const auto& metric : flows[0]->metrics)
    {
        quantile = metric.name[0] == 'p' ? metric.name : quantile;
    }
    Table rows{{"flow",
                "mean_delay",
                "+-",
                "predicted",
                quantile,
                "max_delay",
                "bound",
                "deadline",
                "missed",
                "loss",
                "waits most at",
                "verdict"}};
    for (const auto* flow : flows)
    {
        const auto* mean = FindMetric(*flow, "mean_delay");
        const auto run = mean ? mean->simulated : std::nullopt;
        const bool hasInterval =
            run && run->low && run->high && run->value > 0 && flow->basis != "trace";
        rows.push_back({flow->name,
                        ShowTime(FindValue(*flow, "mean_delay")),
                        hasInterval ? Say(std::fixed,
                                          std::setprecision(1),
                                          50 * (*run->high - *run->low) / run->value,
                                          run->settled ? "%" : "%?")
                                    : "",
                        run ? ShowTime(FindMain(mean)) : "",
                        ShowTime(FindValue(*flow, quantile)),
                        ShowTime(FindValue(*flow, "max_delay")),
                        ShowTime(FindBound(*flow)),
                        ShowTime(flow->deadline),
                        ShowShare(FindValue(*flow, "deadline_misses")),
                        ShowShare(FindValue(*flow, "loss")),
                        FindLongestWait(*flow),
                        SumUpVerdicts(*flow)});
    }
    return DropEmptyColumns(rows);
}

Table
TabulatePorts(const Report::Point& point, std::size_t most)
{
    auto ports = SortSubjects(point, false, [](const Report::Subject& port) {
        return std::pair(FindValue(port, "load"), FindValue(port, "mean_wait"));
    });
    Table rows{
        {ports.size() > most ? Say("the ", most, " fullest ports") : "port", "load", "mean_wait"}};
    ports.resize(std::min(ports.size(), most));
    for (const auto* port : ports)
    {
        rows.push_back({port->name.substr(PORT_PREFIX.size()),
                        ShowShare(FindValue(*port, "load")),
                        ShowTime(FindValue(*port, "mean_wait"))});
    }
    rows = DropEmptyColumns(rows);
    return rows[0].size() > 1 ? rows : Table{};
}

std::vector<std::string>
ListFlowWarnings(const Report::Point& point)
{
    std::vector<std::string> warnings;
    for (const auto& group : GroupWarnings(SortSubjects(point, true, GetBadness), 2))
    {
        warnings.push_back(group.Describe());
    }
    return warnings;
}

} // namespace ns3::vacation
