/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "html-writer.h"

#include "helper/report/plots.h"
#include "helper/report/report-summary.h"
#include "helper/report/report-tables.h"
#include "helper/report/report-writers.h"
#include "model/policy/message-text.h"

namespace ns3::vacation
{

namespace
{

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
DrawAll(const std::vector<Plot>& plots)
{
    std::string html;
    for (const auto& plot : plots)
    {
        html += "<figure>" + DrawSvg(plot) + "<figcaption>" + Escape(plot.caption) +
                "</figcaption></figure>\n";
    }
    return html;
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
ToSection(const Report::Subject& subject)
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
    return html;
}

} // namespace

std::string
ToHtml(const Report& report, const Sweep& sweep, const PlotChoice& choice)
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
    for (const auto& miss : ListMisses(report))
    {
        html += "<p class=warning>Missed: " + Escape(miss) + "</p>\n";
    }
    html += "<p>" + Escape(SumUp(report)) + "</p>\n";
    if (const std::string omissions = choice.DescribeOmissions(report); !omissions.empty())
    {
        html += "<p class=warning>" + Escape(omissions) + "</p>\n";
    }
    html += sweep.flags.empty() ? ""
                                : "<h2>Sweep of " + Escape(Join(sweep.flags, " and ")) + "</h2>\n" +
                                      DrawAll(PlotSweep(report, sweep, choice));
    for (std::size_t i = 0; i < report.points.size(); ++i)
    {
        const auto& point = report.points[i];
        html += (sweep.flags.empty() ? "" : Say("<h2>Point ", i + 1, "</h2>\n")) +
                ListSettings("Settings:", point.parameters) +
                ListSettings("Chosen:", point.choices);
        for (std::size_t j = 0; j < point.subjects.size(); ++j)
        {
            html += ToSection(point.subjects[j]) + DrawAll(PlotSubject(report, i, j, choice));
        }
    }
    html += "<h2>Terms</h2>\n";
    Table cells;
    for (const auto& point : report.points)
    {
        for (const auto& subject : point.subjects)
        {
            AddShownWords(subject, cells);
        }
    }
    for (const auto& [term, meaning] : ListTerms(cells))
    {
        html += "<p class=note><b>" + Escape(term) + "</b>: " + Escape(meaning) + "</p>\n";
    }
    return html + "</html>\n";
}

} // namespace ns3::vacation
