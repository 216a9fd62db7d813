/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "plots.h"

#include "helper/report/child-process.h"
#include "helper/report/report-writers.h"
#include "model/policy/message-text.h"

#include "ns3/gnuplot.h"

#include <algorithm>
#include <cctype>
#include <cstring>
#include <iomanip>
#include <iostream>
#include <unistd.h>

namespace ns3::vacation
{

namespace
{

// Colours that stay apart with colour blindness
const std::string SIMULATED = "linecolor rgb '#0072b2'";
const std::array<std::string, KIND_NAMES.size()> PREDICTED{
    "linecolor rgb '#222222' linewidth 1.5",
    "linecolor rgb '#222222' linewidth 1.5",
    "linecolor rgb '#009e73' dashtype 3 linewidth 1.5",
    "linecolor rgb '#d55e00' dashtype 2 linewidth 1.5",
    "linecolor rgb '#999999' dashtype 2 linewidth 1.5",
    "linecolor rgb '#cc79a7' dashtype 4 linewidth 1.5",
    "linecolor rgb '#e69f00' dashtype 5 linewidth 1.5"};

std::string
RunGnuplot(const std::string& script)
{
    const auto outcome =
        ChildProcess([&script] {
            FILE* input = std::tmpfile();
            if (input && std::fputs(script.c_str(), input) >= 0 && std::fflush(input) == 0 &&
                lseek(fileno(input), 0, SEEK_SET) == 0 && dup2(fileno(input), STDIN_FILENO) >= 0)
            {
                execlp("gnuplot", "gnuplot", "--default-settings", nullptr);
            }
            std::cerr << std::strerror(errno)
                      << "; a page with plots needs the package gnuplot-nox";
            return 1;
        }).Wait();
    if (outcome.status != 0)
    {
        throw std::runtime_error("gnuplot failed: " + outcome.errors);
    }
    return outcome.output;
}

Gnuplot2dDataset
MakeSeries(const std::string& title, Gnuplot2dDataset::Style style, const std::string& look)
{
    Gnuplot2dDataset series(title);
    series.SetStyle(style);
    series.SetExtra(look);
    return series;
}

std::string
Draw(Gnuplot plot, const std::string& across, const std::string& up)
{
    plot.SetTerminal("svg size 480,320 dynamic noenhanced font 'sans-serif,12' background 'white'");
    plot.SetLegend(ToPlotText(across), ToPlotText(up));
    plot.AppendExtra(
        "set grid linecolor rgb '#bbbbbb'\nset border 3\nset tics nomirror\nset key above");
    std::ostringstream script;
    script.imbue(std::locale::classic());
    script.precision(12);
    plot.GenerateOutput(script);
    const std::string svg = RunGnuplot(script.str());
    return svg.substr(std::min(svg.size(), svg.find("<svg")));
}

/// @return the factor from SI, and the label, of a quantity on an axis
std::pair<double, std::string>
Scale(const std::string& quantity, const std::string& unit)
{
    const bool isTime = unit == "s" || unit == "s^2";
    return {!isTime       ? 1
            : unit == "s" ? 1e3
                          : 1e6,
            quantity + (unit == "1" ? "" : " (" + std::string(isTime ? "m" : "") + unit + ")")};
}

} // namespace

std::string
ToPlotText(const std::string& text)
{
    std::string safe = text;
    std::replace_if(
        safe.begin(),
        safe.end(),
        [](unsigned char c) {
            return c > 127 || (std::isalnum(c) == 0 && (c == 0 || !std::strchr(" _.,()/^+-", c)));
        },
        '?');
    return safe;
}

void
CheckGnuplot()
{
    RunGnuplot("");
}

std::string
PlotDistribution(const Report::Distribution& distribution)
{
    const auto [factor, label] = Scale(distribution.name, distribution.unit);
    Gnuplot plot;
    plot.AppendExtra("set logscale y\nset yrange [1e-4:1.3]\nset format y '%g'");
    plot.AppendExtra(Say("set xrange [0:", distribution.above.back() * factor, "]"));
    for (const bool simulated : {false, true})
    {
        const auto& shares = simulated ? distribution.simulated : distribution.predicted;
        auto series = simulated ? MakeSeries("simulated",
                                             Gnuplot2dDataset::POINTS,
                                             SIMULATED + " pointtype 6 pointsize 0.6")
                                : MakeSeries("predicted", Gnuplot2dDataset::LINES, PREDICTED[0]);
        for (std::size_t i = 0; i < shares.size(); ++i)
        {
            series.Add(distribution.above[i] * factor, std::max(shares[i], 1e-9));
        }
        if (!shares.empty())
        {
            plot.AddDataset(series);
        }
    }
    return Draw(plot, label, "probability of more");
}

std::string
PlotCurve(const std::string& axis,
          const std::string& quantity,
          const std::vector<double>& positions,
          const std::vector<const Report::Metric*>& metrics)
{
    const auto [factor, label] = Scale(quantity, metrics.at(0)->unit);
    std::multimap<double, const Report::Metric*> ordered;
    for (std::size_t i = 0; i < metrics.size(); ++i)
    {
        ordered.emplace(positions[i], metrics[i]);
    }
    Gnuplot plot;
    const double margin = std::max((ordered.rbegin()->first - ordered.begin()->first) / 30,
                                   1e-9 + std::abs(positions[0]) * 1e-3);
    plot.AppendExtra(Say(std::setprecision(12),
                         "set xrange [",
                         ordered.begin()->first - margin,
                         ":",
                         ordered.rbegin()->first + margin,
                         "]"));
    for (std::size_t kind = 0; kind < KIND_NAMES.size(); ++kind)
    {
        auto series = MakeSeries(KIND_NAMES[kind],
                                 Gnuplot2dDataset::LINES_POINTS,
                                 PREDICTED[kind] + " pointtype 7 pointsize 0.2");
        bool any = false;
        for (const auto& [position, metric] : ordered)
        {
            if (const auto found = metric->predicted.find(static_cast<PredictionKind>(kind));
                found != metric->predicted.end())
            {
                series.Add(position, found->second * factor);
                any = true;
            }
        }
        if (any)
        {
            plot.AddDataset(series);
        }
    }
    auto series =
        MakeSeries("simulated", Gnuplot2dDataset::POINTS, SIMULATED + " pointtype 6 pointsize 0.6");
    // ns-3's error bars are symmetric, and the intervals are not.
    auto bars = MakeSeries("", Gnuplot2dDataset::LINES, SIMULATED + " linewidth 1.5 notitle");
    for (const auto& [position, metric] : ordered)
    {
        if (const auto& simulated = metric->simulated)
        {
            series.Add(position, simulated->value * factor);
            for (const auto& end : {simulated->low, simulated->high})
            {
                for (const double across : {0.0, -margin / 3, margin / 3, 0.0})
                {
                    bars.Add(position + across, end.value_or(simulated->value) * factor);
                }
            }
            bars.AddEmptyLine();
        }
    }
    if (std::any_of(metrics.begin(), metrics.end(), [](const auto* metric) {
            return metric->simulated;
        }))
    {
        plot.AddDataset(bars);
        plot.AddDataset(series);
    }
    return Draw(plot, axis, label);
}

std::string
PlotTimeline(const Report::Subject& subject)
{
    auto waiting =
        MakeSeries("waiting", Gnuplot2dDataset::LINES, "linecolor rgb '#e69f00' linewidth 2");
    auto served = MakeSeries("in service",
                             Gnuplot2dDataset::LINES_POINTS,
                             SIMULATED + " linewidth 4 pointtype 7 pointsize 0.15");
    double row = 0;
    for (const auto& [arrival, start, end] : subject.timeline)
    {
        ++row;
        waiting.Add(1e3 * arrival, row);
        waiting.Add(1e3 * start, row);
        waiting.AddEmptyLine();
        served.Add(1e3 * start, row);
        served.Add(1e3 * end, row);
        served.AddEmptyLine();
    }
    Gnuplot plot;
    plot.AppendExtra(Say("set yrange [0:", row + 1, "]"));
    plot.AddDataset(waiting);
    plot.AddDataset(served);
    return Draw(plot, "time (ms)", "packet");
}

} // namespace ns3::vacation
