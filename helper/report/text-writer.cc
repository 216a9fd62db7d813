/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "helper/report/flow-tables.h"
#include "helper/report/report-tables.h"
#include "helper/report/report-writers.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <iomanip>
#include <set>

namespace ns3::vacation
{

namespace
{

constexpr std::size_t PAGE_WIDTH = 100;

/// A file's name must not move the cursor or start a line of its own.
std::string
Tame(std::string text)
{
    std::replace_if(
        text.begin(),
        text.end(),
        [](unsigned char c) { return c < ' '; },
        '?');
    return text;
}

/// @return @p words as lines that fit the page; the first starts with @p lead
std::string
Wrap(const std::string& lead, const std::vector<std::string>& words)
{
    std::string text;
    std::string line = lead;
    for (const auto& word : words)
    {
        if (line.size() > lead.size() && line.size() + word.size() >= PAGE_WIDTH)
        {
            text += line + "\n";
            line = std::string(lead.size(), ' ');
        }
        line += " " + Tame(word);
    }
    return text + line + "\n";
}

std::vector<std::string>
SplitWords(const std::string& sentence)
{
    std::vector<std::string> words;
    std::istringstream stream(sentence);
    for (std::string word; std::getline(stream, word, ' ');)
    {
        words.push_back(word);
    }
    return words;
}

std::string
Align(const std::vector<std::vector<std::string>>& rows)
{
    std::vector<std::size_t> widths(rows.front().size());
    for (const auto& row : rows)
    {
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            widths[i] = std::max(widths[i], row[i].size());
        }
    }
    std::string text;
    for (const auto& row : rows)
    {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            const bool isText =
                i == 0 ||
                std::set<std::string>{"subject", "metric", "verdict", "also", "waits most at"}
                        .count(rows.front()[i]) > 0;
            line += Say("  ", isText ? std::left : std::right, std::setw(widths[i]), Tame(row[i]));
        }
        text += line.erase(line.find_last_not_of(' ') + 1) + "\n";
    }
    return text;
}

std::string
DescribeSettings(const Report::Point& point, const std::vector<std::string>& except)
{
    std::vector<std::string> settings;
    for (const auto& [name, value] : point.parameters)
    {
        if (std::count(except.begin(), except.end(), name) == 0)
        {
            settings.push_back(Say(name, "=", value));
        }
    }
    return Wrap("settings:", settings);
}

std::string
DescribeChoices(const Report::Point& point, const std::string& where)
{
    std::string text = point.choices.empty()
                           ? ""
                           : "\n" + Wrap("chosen" + std::string(where.empty() ? ":" : " with"),
                                         SplitWords(where.empty() ? "" : where + ":"));
    for (const auto& [name, value] : point.choices)
    {
        const char* quote = value.find('[') == std::string::npos ? "" : "'";
        text += Say("  ",
                    name.rfind("ns3::", 0) == 0 ? "--" : "",
                    name,
                    "=",
                    quote,
                    value,
                    quote,
                    "\n");
    }
    return text;
}

/// @return the table of @p subject with its notes; @p shown gets the words in them
std::string
DescribeSubject(const Report::Subject& subject, const std::string& where, Table& shown)
{
    std::vector<std::string> counts;
    for (const auto& [name, count] : subject.counts)
    {
        counts.push_back(
            Say(count, " ", name, counts.size() + 1 < subject.counts.size() ? "," : ""));
    }
    std::string text = "\n" + Wrap(subject.name + (counts.empty() ? "" : ":"),
                                   where.empty() ? counts : SplitWords("with " + where));
    text += subject.metrics.empty() ? "" : Align(Tabulate(subject));
    for (const auto& [lead, note] : ListFootnotes(subject))
    {
        text += Wrap("  " + lead + ":", SplitWords(note));
    }
    for (const auto& warning : subject.warnings)
    {
        text += Wrap("  warning:", SplitWords(warning));
    }
    AddShownWords(subject, shown);
    return text;
}

/// @return a line for each flow of @p point and for its fullest ports; @p shown gets their words
std::string
DescribeNetwork(const Report::Point& point, Table& shown)
{
    constexpr std::size_t MAX_PORTS = 12;
    const Table flows = TabulateFlows(point);
    if (flows.empty())
    {
        return "";
    }
    shown.push_back(flows[0]);
    std::string text = "\n" + Align(flows) + "  --format=csv gives every metric of every flow\n";
    for (const auto& warning : ListFlowWarnings(point))
    {
        text += Wrap("  warning:", SplitWords(warning));
    }
    const Table ports = TabulatePorts(point, MAX_PORTS);
    return text + (ports.empty() ? "" : "\n" + Align(ports));
}

/// @return one table for all the points of @p report, which @p flags tell apart
std::string
DescribeSweep(const Report& report, const std::vector<std::string>& flags, Table& shown)
{
    shown = TabulateSweep(report, flags);
    const std::string table =
        shown.size() > 1
            ? "\n" + Align(shown) + "  --format=csv gives every metric of every point\n"
            : "";
    std::string text;
    std::vector<std::pair<std::string, std::vector<std::string>>> warnings; // With their places
    for (const auto& point : report.points)
    {
        std::vector<std::string> settings;
        settings.reserve(flags.size());
        for (const auto& flag : flags)
        {
            settings.push_back(flag + "=" + ReadParameter(point, flag));
        }
        const std::string where = Join(settings, " ");
        text += DescribeChoices(point, where);
        for (const auto& subject : point.subjects)
        {
            text += subject.positions.empty() ? "" : DescribeSubject(subject, where, shown);
            for (std::size_t i = 0; subject.positions.empty() && i < subject.warnings.size(); ++i)
            {
                const std::string warning = subject.name + ": " + subject.warnings[i];
                const auto same =
                    std::find_if(warnings.begin(), warnings.end(), [&warning](const auto& each) {
                        return each.first == warning;
                    });
                (same != warnings.end()
                     ? *same
                     : warnings.emplace_back(warning, std::vector<std::string>{}))
                    .second.push_back(where);
            }
        }
    }
    std::string notes =
        table.find("?  ") == std::string::npos ? "" : Say("  unsettled: ", UNSETTLED, "\n");
    for (const auto& [warning, places] : warnings)
    {
        notes += Wrap("  warning:",
                      SplitWords(warning + (places.size() == report.points.size()
                                                ? ""
                                                : " (with " + Join(places, "; ") + ")")));
    }
    return DescribeSettings(report.points[0], flags) + table + notes + text;
}

} // namespace

std::string
ToText(const Report& report)
{
    const auto misses = ListMisses(report);
    std::string text = misses.empty() ? "" : Wrap("MISSED:", SplitWords(Join(misses, "; ")));
    text += Say(report.program,
                report.program.empty() ? "" : ": ",
                "vacation-queues " VACATION_VERSION " on ns-" VACATION_NS3_VERSION "\n");
    const std::string summary = SumUp(report);
    text += summary.empty() ? "" : Wrap("result:", SplitWords(summary));
    Table shown;
    const auto flags = ListVaryingParameters(report);
    text += flags.empty() ? "" : DescribeSweep(report, flags, shown);
    for (std::size_t i = 0; flags.empty() && i < report.points.size(); ++i)
    {
        const auto& point = report.points[i];
        text += (i == 0 ? "" : "\n") + DescribeSettings(point, {}) + DescribeChoices(point, "");
        text += DescribeNetwork(point, shown);
        for (const auto& subject : point.subjects)
        {
            text += IsOfNetwork(subject) ? "" : DescribeSubject(subject, "", shown);
        }
    }
    const auto terms = ListTerms(shown);
    text += terms.empty() ? "" : "\nterms:\n";
    for (const auto& [term, meaning] : terms)
    {
        text += Wrap("  " + term + ":", SplitWords(meaning));
    }
    return text;
}

} // namespace ns3::vacation
