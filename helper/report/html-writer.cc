/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "html-writer.h"

#include "helper/report/plots.h"
#include "helper/report/report-writers.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace ns3::vacation
{

namespace
{

/// Subjects of a point, and points of a sweep, beyond which there are only tables.
constexpr std::size_t MAX_PLOTTED = 6;

constexpr const char* STYLE = R"(
body { font: 15px/1.45 sans-serif; color: #222; max-width: 1500px; margin: 2em auto; padding: 0 1em }
h2 { border-top: 1px solid #ccc; padding-top: .8em }
.table { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap }
th, td { padding: .15em .8em; text-align: right; border-bottom: 1px solid #e4e4e4 }
th:first-child, td:first-child { text-align: left }
.agrees { color: #00664b } .differs { color: #b00020; font-weight: bold }
.warning { background: #fff4dc; border-left: 4px solid #e69f00; padding: .3em .7em; margin: .4em 0 }
code { background: #f2f2f2; padding: 0 .3em; display: inline-block; overflow-wrap: anywhere }
figure { display: inline-block; width: 480px; max-width: 100%; margin: .8em .8em 0 0; vertical-align: top }
figcaption, .note { color: #555 }
)";

std::string
Escape(const std::string& text)
{
    std::string escaped;
    for (const char c : text)
    {
        escaped += std::string("<>&\"'").find(c) == std::string::npos ? std::string(1, c)
                                                                      : Say("&#", +c, ";");
    }
    return escaped;
}

std::string
Figure(const std::string& svg, const std::string& caption)
{
    return "<figure>" + svg + "<figcaption>" + Escape(caption) + "</figcaption></figure>\n";
}

std::string
ListSettings(const std::string& heading,
             const std::vector<std::pair<std::string, std::string>>& settings)
{
    std::string html;
    for (const auto& [name, value] : settings)
    {
        html += " <code>" + Escape(name + "=" + value) + "</code>";
    }
    return html.empty() ? "" : "<p>" + heading + html + "</p>\n";
}

std::string
Describe(const Report::Subject& subject, bool plotted)
{
    std::vector<std::string> counts;
    for (const auto& [name, count] : subject.counts)
    {
        counts.push_back(Say(count, " ", name));
    }
    std::string html = "<h3>" + Escape(subject.name) + "</h3>\n<p class=note>" +
                       Escape(Join(counts, ", ")) + "</p>\n<div class=table><table>\n";
    std::string tag = "th";
    for (const auto& row : Tabulate(subject))
    {
        html += "<tr>";
        for (const auto& cell : row)
        {
            html += Say("<",
                        tag,
                        cell == "agrees" || cell == "differs" ? " class=" + cell : "",
                        ">",
                        Escape(cell),
                        "</",
                        tag,
                        ">");
        }
        html += "</tr>\n";
        tag = "td";
    }
    html += "</table></div>\n";
    for (const auto& [lead, note] : ListFootnotes(subject))
    {
        html += "<p class=note>" + Escape(lead) + ": " + Escape(note) + "</p>\n";
    }
    for (const auto& warning : subject.warnings)
    {
        html += "<p class=warning>" + Escape(warning) + "</p>\n";
    }
    if (!subject.positions.empty())
    {
        std::vector<const Report::Metric*> metrics;
        for (const auto& metric : subject.metrics)
        {
            metrics.push_back(&metric);
        }
        html += Figure(PlotCurve(subject.axis, "value", subject.positions, metrics), subject.name);
    }
    for (std::size_t i = 0; plotted && i < subject.distributions.size(); ++i)
    {
        html += Figure(PlotDistribution(subject.distributions[i]),
                       "The distribution of " + subject.distributions[i].name);
    }
    return html +
           (plotted && !subject.timeline.empty()
                ? Figure(PlotTimeline(subject),
                         "The first packets, each from its arrival to the end of its service")
                : "");
}

/// The swept values as numbers, if they are numbers with one unit, and else as their places.
struct SweepAxis
{
    SweepAxis(const Report& report, const std::string& swept)
        : label(swept)
    {
        std::vector<std::string> values;
        std::vector<std::string> units;
        for (const auto& point : report.points)
        {
            for (const auto& [name, value] : point.parameters)
            {
                if (name == swept)
                {
                    char* end = nullptr;
                    positions.push_back(std::strtod(value.c_str(), &end));
                    units.emplace_back(end == value.c_str() || !std::isfinite(positions.back())
                                           ? Say("?", units.size())
                                           : end);
                    values.push_back(Say(values.size() + 1, ": ", value));
                }
            }
        }
        if (!units.empty() && units[0].rfind('?', 0) != 0 &&
            std::equal(units.begin() + 1, units.end(), units.begin()))
        {
            label += units[0].empty() || units[0][0] == ',' ? "" : " (" + units[0] + ")";
            return;
        }
        for (std::size_t i = 0; i < positions.size(); ++i)
        {
            positions[i] = i + 1;
        }
        legend = ". " + Join(values, "; ");
    }

    std::string label;
    std::string legend;
    std::vector<double> positions;
};

std::string
DescribeSweep(const Report& report, const std::string& swept, const std::string& where)
{
    const SweepAxis axis(report, swept);
    std::vector<std::pair<std::size_t, std::string>> curves; // A subject and a metric
    for (const auto& point : report.points)
    {
        for (std::size_t i = 0; i < std::min(point.subjects.size(), MAX_PLOTTED); ++i)
        {
            for (const auto& metric : point.subjects[i].metrics)
            {
                if (point.subjects[i].positions.empty() &&
                    std::count(curves.begin(), curves.end(), std::pair{i, metric.name}) == 0)
                {
                    curves.emplace_back(i, metric.name);
                }
            }
        }
    }
    std::string html;
    for (const auto& [index, name] : curves)
    {
        std::vector<double> positions;
        std::vector<const Report::Metric*> metrics;
        std::string subjectName;
        bool varies = false;
        for (std::size_t i = 0; i < report.points.size(); ++i)
        {
            for (std::size_t j = 0; index < report.points[i].subjects.size() &&
                                    j < report.points[i].subjects[index].metrics.size();
                 ++j)
            {
                if (const auto& metric = report.points[i].subjects[index].metrics[j];
                    metric.name == name)
                {
                    positions.push_back(axis.positions.at(i));
                    metrics.push_back(&metric);
                    subjectName = report.points[i].subjects[index].name;
                    varies = varies || metric.predicted != metrics[0]->predicted ||
                             (metric.simulated && metric.simulated->value != 0);
                }
            }
        }
        html += varies ? Figure(PlotCurve(axis.label, name, positions, metrics),
                                subjectName + ": " + name + axis.legend)
                       : "";
    }
    return html.empty() ? "" : "<h2>Sweep of " + Escape(swept + where) + "</h2>\n" + html;
}

/// @return the curves over the first of @p swept, for each setting of the others
std::string
DescribeGrid(const Report& report, const std::vector<std::string>& swept)
{
    std::vector<std::pair<std::string, Report>> slices;
    for (const auto& point : report.points)
    {
        std::string where;
        for (const auto& [name, value] : point.parameters)
        {
            where += std::count(swept.begin() + 1, swept.end(), name) > 0
                         ? Say(", with ", name, "=", value)
                         : "";
        }
        auto slice = std::find_if(slices.begin(), slices.end(), [&where](const auto& each) {
            return each.first == where;
        });
        (slice != slices.end() ? *slice : slices.emplace_back(where, Report{}))
            .second.points.push_back(point);
    }
    std::string html;
    for (const auto& [where, slice] : slices)
    {
        html += DescribeSweep(slice, swept[0], where);
    }
    return html;
}

} // namespace

std::string
ToHtml(const Report& report, const std::vector<std::string>& swept)
{
    std::string html =
        Say("<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n<meta name=viewport "
            "content='width=device-width'>\n<title>",
            Escape(report.program),
            "</title>\n<style>",
            STYLE,
            "</style>\n<h1>",
            Escape(report.program),
            "</h1>\n<p class=note>vacation-queues " VACATION_VERSION " on ns-" VACATION_NS3_VERSION
            ". Intervals and error bars are 95%.</p>\n");
    html += swept.empty() ? "" : DescribeGrid(report, swept);
    for (std::size_t i = 0; i < report.points.size(); ++i)
    {
        const auto& point = report.points[i];
        html += (swept.empty() ? "" : Say("<h2>Point ", i + 1, "</h2>\n")) +
                ListSettings("Settings:", point.parameters) +
                ListSettings("Chosen:", point.choices);
        for (std::size_t j = 0; j < point.subjects.size(); ++j)
        {
            html += Describe(point.subjects[j], i < MAX_PLOTTED && j < MAX_PLOTTED);
        }
    }
    return html + "</html>\n";
}

} // namespace ns3::vacation
