/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "tail-table.h"

#include "model/analysis/numerics/root-search.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::vacation
{

namespace
{

constexpr int MAX_STEPS = 60;

/// @return 1, 2 or 5 times a power of ten, at least @p value
double
RoundUp(double value)
{
    const double power = std::pow(10, std::floor(std::log10(value)));
    return power * (value <= power ? 1 : value <= 2 * power ? 2 : value <= 5 * power ? 5 : 10);
}

/// @return a point of a grid; a time moves up to the end of its bin, where the simulated share is
/// exact
double
GetPoint(const std::string& unit, int index, double step)
{
    return unit != "s" || index == 0
               ? index * step
               : std::nextafter(LogHistogram::GetLowerEdge(LogHistogram::GetBin(index * step) + 1),
                                0);
}

/// @return the points below @p greatest of the grids from @p step on, and the first one beyond
std::set<double>
ListCoarserPoints(const std::string& unit, double step, double greatest)
{
    std::set<double> points;
    for (; step < 3 * greatest; step = RoundUp(1.5 * step))
    {
        for (int i = 1; i <= MAX_STEPS && (i - 1) * step < greatest; ++i)
        {
            points.insert(GetPoint(unit, i, step));
        }
    }
    return points;
}

} // namespace

std::optional<Report::Distribution>
TabulateTail(const Measurement::Spread& spread,
             Transient transient,
             const Forecast::Tail* tail,
             bool fits,
             bool replayed)
{
    constexpr double LAST_ORDER = 0.999;
    const Estimate last = spread.estimator->GetQuantile(LAST_ORDER, transient);
    const double extent = tail && fits ? FindQuantile(tail->above, LAST_ORDER, tail->scale)
                                       : std::max(last.value, tail ? 2 * tail->scale : 0);
    if (!(extent > 0))
    {
        return std::nullopt;
    }

    const std::string unit(spread.quantity.mean.unit);
    const double step = std::max(RoundUp(extent / MAX_STEPS), unit == "s" ? 0.0 : 1.0);
    Report::Distribution distribution{std::string(spread.quantity.name), unit, {}, {}, {}};
    for (int i = 0; (i - 1) * step < extent * (1 - 1e-6); ++i)
    {
        const double value = GetPoint(unit, i, step);
        distribution.above.push_back(value);
        if (last.samples > 0)
        {
            distribution.simulated.push_back(spread.estimator->GetTail(value, transient).value);
        }
        if (tail)
        {
            distribution.predicted.push_back(tail->above(value));
        }
    }

    const double greatest =
        last.samples > 0 ? spread.estimator->GetQuantile(1, transient).value : 0;
    for (const double value : ListCoarserPoints(unit, step, greatest))
    {
        if (!std::binary_search(distribution.above.begin(), distribution.above.end(), value))
        {
            distribution.coarser.push_back({value,
                                            spread.estimator->GetTail(value, transient).value,
                                            tail && replayed ? tail->above(value) : 0});
        }
    }
    return distribution;
}

} // namespace ns3::vacation
