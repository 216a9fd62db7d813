/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "front-plot.h"

#include "helper/report/glossary.h"
#include "helper/report/plots.h"

#include <algorithm>

namespace ns3::vacation
{

bool
IsFront(const Report::Subject& subject)
{
    return subject.name.rfind(FRONT_PREFIX, 0) == 0 && !subject.axis.empty();
}

Plot
PlotFronts(const Report::Point& point)
{
    Plot plot{"", "Power against delay; a ring marks each point that no other beats", {}, {}};
    plot.up = {"mean power (W)"};
    std::vector<double> delays;
    std::vector<double> powers;
    for (const auto& subject : point.subjects)
    {
        if (!IsFront(subject))
        {
            continue;
        }
        const std::string name = subject.name.substr(FRONT_PREFIX.size());
        auto& series = plot.series.emplace_back(
            name == UNBEATEN
                ? Plot::Series{"unbeaten",
                               "using 1:2 with points pointtype 6 pointsize 1.1 linecolor rgb "
                               "'#777777'"}
                : Plot::Series{name, JoinedMarks(plot.series.size() % MAX_PLOTTED)});
        for (std::size_t i = 0; i < subject.positions.size(); ++i)
        {
            delays.push_back(1e3 * subject.positions[i]);
            powers.push_back(subject.metrics.at(i).predicted.begin()->second);
            series.rows.push_back({delays.back(), powers.back(), 0, 0});
        }
        plot.across.label = ToWords(subject.axis.substr(0, subject.axis.find(' '))) + " (ms)";
    }
    plot.across.logarithmic = SuitsRatios(delays);
    plot.up.logarithmic = SuitsRatios(powers);
    return plot;
}

} // namespace ns3::vacation
