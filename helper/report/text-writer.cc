/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "helper/report/flow-tables.h"
#include "helper/report/report-summary.h"
#include "helper/report/report-tables.h"
#include "helper/report/report-writers.h"
#include "helper/report/warning-groups.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <iomanip>
#include <set>

namespace ns3::vacation
{

namespace
{

constexpr std::size_t PAGE_WIDTH = 100;
/// More subjects get a line each, and no table of their own.
constexpr std::size_t MAX_TABLES = 6;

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

/// @return the settings that any of @p points has used, but for those of @p except
std::string
DescribeSettings(const std::vector<const Report::Point*>& points,
                 const std::vector<std::string>& except)
{
    std::vector<std::string> settings;
    for (const auto& [name, value] : points[0]->parameters)
    {
        const auto uses = [&name = name](const Report::Point* point) {
            return std::count(point->unused.begin(), point->unused.end(), name) == 0;
        };
        if (std::count(except.begin(), except.end(), name) == 0 &&
            std::any_of(points.begin(), points.end(), uses))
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

/// @return a line for each of @p subjects, after the range of their first metrics
std::string
DescribeCrowd(const std::vector<const Report::Subject*>& subjects, Table& shown)
{
    std::string text = "\n";
    for (const auto& range : SumUpFirstMetrics(subjects))
    {
        text += Wrap("summary:", SplitWords(range));
    }
    const Table table = TabulateCrowd(subjects);
    Append(shown, table);
    text += Align(table) + "  --format=csv gives every metric of every subject\n";
    for (const auto& [lead, note] : ListCrowdFootnotes(subjects))
    {
        text += Wrap("  " + lead + ":", SplitWords(note));
    }
    return text;
}

/// @return the subjects of @p point that are no part of a network, with each warning once
std::string
DescribeSubjects(const Report::Point& point, Table& shown)
{
    std::vector<const Report::Subject*> subjects;
    std::vector<const Report::Subject*> crowd;
    for (const auto& subject : point.subjects)
    {
        if (!IsOfNetwork(subject))
        {
            subjects.push_back(&subject);
        }
        // A curve, or a table of a scenario's own, has no first metric that stands for it.
        if (!IsOfNetwork(subject) && subject.positions.empty() &&
            !(subject.basis.empty() && subject.counts.empty()))
        {
            crowd.push_back(&subject);
        }
    }
    crowd.resize(crowd.size() > MAX_TABLES ? crowd.size() : 0);
    const std::set inCrowd(crowd.begin(), crowd.end());
    std::string text = crowd.empty() ? "" : DescribeCrowd(crowd, shown);
    auto groups = GroupWarnings(subjects, LEAST_ALIKE);
    for (const auto* subject : subjects)
    {
        if (inCrowd.count(subject) > 0)
        {
            continue;
        }
        Report::Subject own = *subject;
        own.warnings.clear();
        for (auto group = groups.begin(); group != groups.end();)
        {
            const bool isOwn = group->subjects == std::vector{subject->name};
            own.warnings.insert(own.warnings.end(), isOwn ? 1 : 0, group->text);
            group = isOwn ? groups.erase(group) : std::next(group);
        }
        text += DescribeSubject(own, "", shown);
    }
    text += groups.empty() ? "" : "\n";
    for (const auto& group : groups)
    {
        text += Wrap("warning:", SplitWords(group.Describe()));
    }
    return text;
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
    std::vector<const Report::Point*> points;
    for (const auto& point : report.points)
    {
        points.push_back(&point);
        std::vector<std::string> settings;
        settings.reserve(flags.size());
        for (const auto& flag : flags)
        {
            settings.push_back(flag + "=" + ReadParameter(point, flag));
        }
        const std::string where = Join(settings, " ");
        text += DescribeChoices(point, where);
        std::vector<const Report::Subject*> inRows;
        for (const auto& subject : point.subjects)
        {
            text += subject.positions.empty() ? "" : DescribeSubject(subject, where, shown);
            inRows.insert(inRows.end(), subject.positions.empty() ? 1 : 0, &subject);
        }
        for (const auto& group : GroupWarnings(inRows, LEAST_ALIKE))
        {
            const std::string warning = group.Describe();
            const auto same =
                std::find_if(warnings.begin(), warnings.end(), [&warning](const auto& each) {
                    return each.first == warning;
                });
            (same != warnings.end() ? *same
                                    : warnings.emplace_back(warning, std::vector<std::string>{}))
                .second.push_back(where);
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
    return DescribeSettings(points, flags) + table + notes + text;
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
        text += (i == 0 ? "" : "\n") + DescribeSettings({&point}, {}) + DescribeChoices(point, "");
        text += DescribeNetwork(point, shown);
        text += DescribeSubjects(point, shown);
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
