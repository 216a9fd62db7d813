/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/campaign.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation::test
{

void
Tally::Add(const Report::Point& report, const Report::Point& truth)
{
    bool differs = false;
    for (std::size_t i = 0; i < report.subjects.size(); ++i)
    {
        for (const auto& exact : truth.subjects.at(i).metrics)
        {
            const auto& metrics = report.subjects[i].metrics;
            const auto metric =
                std::find_if(metrics.begin(), metrics.end(), [&exact](const auto& each) {
                    return each.name == exact.name;
                });
            if (metric == metrics.end() || !metric->simulated ||
                exact.predicted.count(PredictionKind::EXACT) == 0)
            {
                continue;
            }
            const double value = exact.predicted.at(PredictionKind::EXACT);
            const auto& simulated = *metric->simulated;
            differs = differs || metric->verdict == Verdict::DIFFERS;
            if (metric->verdict == Verdict::AGREES)
            {
                ++agreeing;
                farOff += std::abs(simulated.value - value) > 0.25 * std::abs(value) + 1e-12;
            }
            // A value that is zero by rule, or a constant, would be covered for nothing.
            if (simulated.settled && simulated.low && value != 0 &&
                *simulated.high > *simulated.low)
            {
                ++covers[exact.name].settled;
                covers[exact.name].covering += *simulated.low <= value && value <= *simulated.high;
            }
        }
    }
    ++reports;
    differing += differs;
}

void
Tally::Merge(const Tally& other)
{
    reports += other.reports;
    differing += other.differing;
    agreeing += other.agreeing;
    farOff += other.farOff;
    for (const auto& [name, cover] : other.covers)
    {
        covers[name].settled += cover.settled;
        covers[name].covering += cover.covering;
    }
}

Tally::Cover
Tally::GetCover(const std::string& statistic) const
{
    Cover sum;
    for (const auto& [name, cover] : covers)
    {
        if (statistic == (name[0] == 'p'                               ? "quantile"
                          : name == "loss"                             ? "loss"
                          : name.find("variance") != std::string::npos ? "variance"
                                                                       : "mean"))
        {
            sum = {sum.settled + cover.settled, sum.covering + cover.covering};
        }
    }
    return sum;
}

} // namespace ns3::vacation::test
