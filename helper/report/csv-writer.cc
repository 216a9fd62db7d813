/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "helper/report/report-writers.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

const std::vector<std::string> COUNT_COLUMNS{"offered", "delivered", "dropped", "queued"};

std::string
Show(std::optional<double> value)
{
    return value ? Say(std::setprecision(12), *value) : "";
}

template <typename Pairs>
std::string
Look(const Pairs& pairs, const std::string& key)
{
    const auto found = std::find_if(pairs.begin(), pairs.end(), [&key](const auto& pair) {
        return pair.first == key;
    });
    return found == pairs.end() ? "" : Say(found->second);
}

/// The kinds that stand before the verdict. The others come last, so that no column ever moves.
constexpr std::size_t LEADING_KINDS = 4;

std::vector<std::string>
ListKinds(const Report::Metric& metric, std::size_t first, std::size_t end)
{
    std::vector<std::string> fields;
    for (std::size_t kind = first; kind < end; ++kind)
    {
        const auto found = metric.predicted.find(static_cast<PredictionKind>(kind));
        fields.push_back(found == metric.predicted.end() ? "" : Show(found->second));
    }
    return fields;
}

std::vector<std::string>
ListFields(const Report::Metric& metric)
{
    const auto simulated = metric.simulated.value_or(Report::Simulated{});
    std::vector<std::string> fields{ToCsvField(metric.name),
                                    ToCsvField(metric.unit),
                                    metric.simulated ? Show(simulated.value) : "",
                                    Show(simulated.low),
                                    Show(simulated.high),
                                    metric.simulated ? Say(simulated.samples) : ""};
    fields.push_back(Join(ListKinds(metric, 0, LEADING_KINDS), ","));
    fields.emplace_back(metric.verdict ? VERDICT_NAMES[static_cast<int>(*metric.verdict)] : "");
    return fields;
}

} // namespace

std::string
ToCsvField(const std::string& text)
{
    std::string field = text.find_first_of("=+-@\t\r") == 0 ? "'" + text : text;
    if (field.find_first_of(",\";\r\n") == std::string::npos)
    {
        return field;
    }
    std::string quoted = "\"";
    for (const char c : field)
    {
        quoted.append(c == '"' ? 2 : 1, c);
    }
    return quoted + "\"";
}

std::string
ToCsv(const Report& report)
{
    std::vector<std::string> parameters;
    for (const auto& point : report.points)
    {
        for (const auto& parameter : point.parameters)
        {
            if (std::count(parameters.begin(), parameters.end(), parameter.first) == 0)
            {
                parameters.push_back(parameter.first);
            }
        }
    }
    const auto* const trailing = KIND_NAMES.begin() + LEADING_KINDS;
    std::string text = Say("point,subject,metric,unit,simulated,low,high,samples,",
                           Join(std::vector(KIND_NAMES.begin(), trailing), ","),
                           ",verdict,",
                           Join(COUNT_COLUMNS, ","),
                           ",warnings");
    for (const auto& name : parameters)
    {
        text += "," + ToCsvField(name);
    }
    text += Say(",basis,",
                Join(std::vector(trailing, KIND_NAMES.end()), ","),
                ",settled,packets_needed\n");

    for (std::size_t i = 0; i < report.points.size(); ++i)
    {
        for (const auto& subject : report.points[i].subjects)
        {
            std::string shared;
            for (const auto& name : COUNT_COLUMNS)
            {
                shared += "," + Look(subject.counts, name);
            }
            shared += "," + ToCsvField(Join(subject.warnings, " | "));
            for (const auto& name : parameters)
            {
                shared += "," + ToCsvField(Look(report.points[i].parameters, name));
            }
            // A subject without metrics still has its counts and warnings.
            for (const auto& metric :
                 subject.metrics.empty() ? std::vector<Report::Metric>(1) : subject.metrics)
            {
                text += Say(i,
                            ",",
                            ToCsvField(subject.name),
                            ",",
                            Join(ListFields(metric), ","),
                            shared,
                            ",",
                            ToCsvField(subject.basis),
                            ",",
                            Join(ListKinds(metric, LEADING_KINDS, KIND_NAMES.size()), ","),
                            ",",
                            !metric.simulated || !metric.simulated->low ? ""
                            : metric.simulated->settled                 ? "true"
                                                                        : "false",
                            ",",
                            Show(metric.packetsNeeded),
                            "\n");
            }
        }
    }
    return text;
}

} // namespace ns3::vacation
