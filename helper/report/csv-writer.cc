/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "helper/report/report-writers.h"
#include "helper/report/swept-value.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cstdlib>
#include <iomanip>
#include <set>
#include <sstream>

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
constexpr std::size_t RELEASED_KINDS = 7;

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

/// @return whether @p text is a decimal number and nothing else, which no spreadsheet runs
bool
IsPlainNumber(const std::string& text)
{
    char* end = nullptr;
    std::strtod(text.c_str(), &end);
    return !text.empty() && text.find_first_not_of("0123456789.eE+-") == std::string::npos &&
           *end == '\0';
}

/// A column that gives a parameter, or an item of it, as a number in SI units.
struct NumericColumn
{
    std::string name;                //!< Its heading
    std::vector<std::string> fields; //!< By point
};

/// @return a column for the parameter @p name if it has a unit, or for each item of a swept list
std::vector<NumericColumn>
ListNumericColumns(const Report& report, const std::string& name)
{
    std::vector<NumericColumn> columns;
    std::set<std::string> values;
    bool hasUnit = false;
    for (std::size_t point = 0; point < report.points.size(); ++point)
    {
        std::istringstream items(*values.insert(Look(report.points[point].parameters, name)).first);
        std::string item;
        for (std::size_t i = 0; std::getline(items, item, ','); ++i)
        {
            if (i == columns.size())
            {
                columns.push_back(
                    {Say(name, "_", i, "_si"), std::vector<std::string>(report.points.size())});
            }
            if (const auto quantity = SweptValue::Read(item))
            {
                columns[i].fields[point] = Show(quantity->value);
                hasUnit = hasUnit || !IsPlainNumber(item);
            }
        }
    }
    if (columns.size() == 1 && hasUnit)
    {
        return {{name + "_si", columns[0].fields}};
    }
    const auto isBlank = [](const NumericColumn& column) {
        return Join(column.fields, "").empty();
    };
    const bool isSweptList = columns.size() > 1 && values.size() > 1;
    columns.erase(std::remove_if(columns.begin(), columns.end(), isBlank), columns.end());
    return isSweptList ? columns : std::vector<NumericColumn>{};
}

} // namespace

std::string
ToCsvField(const std::string& text)
{
    const bool mayRun = text.find_first_of("=+-@\t\r\n") == 0 && !IsPlainNumber(text);
    std::string field = mayRun ? "'" + text : text;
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
    // The columns that a release adds go to the end, so that older ones keep their places.
    const auto* const added = KIND_NAMES.begin() + RELEASED_KINDS;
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
                Join(std::vector(trailing, added), ","),
                ",settled,packets_needed,",
                Join(std::vector(added, KIND_NAMES.end()), ","),
                ",misses");
    std::vector<std::string> numbers(report.points.size()); // The end of each point's rows
    for (const auto& name : parameters)
    {
        for (const auto& column : ListNumericColumns(report, name))
        {
            text += "," + ToCsvField(column.name);
            for (std::size_t i = 0; i < numbers.size(); ++i)
            {
                numbers[i] += "," + column.fields[i];
            }
        }
    }
    const bool hasCurves =
        std::any_of(report.points.begin(), report.points.end(), [](const auto& point) {
            return std::any_of(point.subjects.begin(), point.subjects.end(), [](const auto& each) {
                return !each.positions.empty();
            });
        });
    text += hasCurves ? ",position,budget\n" : "\n";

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
            std::size_t row = 0;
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
                            Join(ListKinds(metric, LEADING_KINDS, RELEASED_KINDS), ","),
                            ",",
                            !metric.simulated || !metric.simulated->low ? ""
                            : metric.simulated->settled                 ? "true"
                                                                        : "false",
                            ",",
                            Show(metric.packetsNeeded),
                            ",",
                            Join(ListKinds(metric, RELEASED_KINDS, KIND_NAMES.size()), ","),
                            ",",
                            ToCsvField(Join(report.points[i].misses, " | ")),
                            numbers[i],
                            hasCurves ? "," : "",
                            row < subject.positions.size() ? Show(subject.positions[row++]) : "",
                            hasCurves ? "," + Show(metric.budget) : "",
                            "\n");
            }
        }
    }
    return text;
}

} // namespace ns3::vacation
