/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "helper/report/report-writers.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <set>

namespace ns3::vacation
{

namespace
{

constexpr std::size_t PAGE_WIDTH = 100;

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

/// @return @p words as lines that fit the page; the first starts with @p lead
std::string
Wrap(const std::string& lead, const std::vector<std::string>& words)
{
    std::string text;
    std::string line = lead;
    for (auto word : words)
    {
        // A file's name must not move the cursor or start a line of its own.
        std::replace_if(
            word.begin(),
            word.end(),
            [](unsigned char c) { return c < ' '; },
            '?');
        if (line.size() > lead.size() && line.size() + word.size() >= PAGE_WIDTH)
        {
            text += line + "\n";
            line = std::string(lead.size(), ' ');
        }
        line += " " + word;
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
            const bool isText = i == 0 || rows.front()[i] == "verdict";
            line += Say("  ", isText ? std::left : std::right, std::setw(widths[i]), row[i]);
        }
        text += line.erase(line.find_last_not_of(' ') + 1) + "\n";
    }
    return text;
}

} // namespace

std::vector<std::vector<std::string>>
Tabulate(const Report::Subject& subject)
{
    std::vector<std::vector<std::string>> rows{{"metric", "simulated", "95% interval"}};
    rows[0].insert(rows[0].end(), KIND_NAMES.begin(), KIND_NAMES.end());
    rows[0].emplace_back("verdict");
    for (const auto& metric : subject.metrics)
    {
        const Scale scale = ChooseScale(metric);
        const auto show = [&scale](double value) { return Round(value * scale.factor); };
        std::vector<std::string> row(rows[0].size());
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
            row[3 + static_cast<int>(kind)] = show(value) + scale.unit;
        }
        row.back() = metric.verdict ? VERDICT_NAMES[static_cast<int>(*metric.verdict)] : "";
        rows.push_back(row);
    }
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

std::vector<std::pair<std::string, std::string>>
ListFootnotes(const Report::Subject& subject)
{
    std::vector<std::pair<std::string, std::string>> notes;
    if (const std::string& basis = subject.basis; !basis.empty())
    {
        notes.emplace_back(
            "basis",
            basis + (basis == "trace"     ? ", the mechanism's rule on these very arrivals"
                     : basis == "sampled" ? ", the mechanism's rule on a sample of the declared law"
                     : basis == "markov"  ? ", the steady state with the declared phases"
                                          : ", the steady state with Poisson arrivals"));
    }

    bool unsettled = false;
    std::vector<std::string> needs;
    for (const auto& metric : subject.metrics)
    {
        unsettled =
            unsettled || (metric.simulated && metric.simulated->low && !metric.simulated->settled);
        if (metric.packetsNeeded)
        {
            needs.push_back(Round(*metric.packetsNeeded) +
                            (needs.empty() ? " packets for " : " for ") + metric.name);
        }
    }
    if (unsettled)
    {
        notes.emplace_back("unsettled",
                           "the run is too short to trust an interval that ends in '?'");
    }
    if (!needs.empty())
    {
        notes.emplace_back("too-short", "a run would have to offer it about " + Join(needs, ", "));
    }
    return notes;
}

std::string
ToText(const Report& report)
{
    std::string text = Say(report.program,
                           report.program.empty() ? "" : ": ",
                           "vacation-queues " VACATION_VERSION " on ns-" VACATION_NS3_VERSION "\n");
    for (const auto& point : report.points)
    {
        std::vector<std::string> settings;
        for (const auto& [name, value] : point.parameters)
        {
            settings.push_back(Say(name, "=", value));
        }
        text += (&point == &report.points.front() ? "" : "\n") + Wrap("settings:", settings);
        text += point.choices.empty() ? "" : "\nchosen:\n";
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
        for (const auto& subject : point.subjects)
        {
            std::vector<std::string> counts;
            for (const auto& [name, count] : subject.counts)
            {
                counts.push_back(
                    Say(count, " ", name, counts.size() + 1 < subject.counts.size() ? "," : ""));
            }
            text += "\n" + Wrap(subject.name + (counts.empty() ? "" : ":"), counts);
            text += subject.metrics.empty() ? "" : Align(Tabulate(subject));
            for (const auto& [lead, note] : ListFootnotes(subject))
            {
                text += Wrap("  " + lead + ":", SplitWords(note));
            }
            for (const auto& warning : subject.warnings)
            {
                text += Wrap("  warning:", SplitWords(warning));
            }
        }
    }
    return text;
}

} // namespace ns3::vacation
