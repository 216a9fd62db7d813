/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "target-check.h"

#include "model/analysis/numerics/root-search.h"
#include "model/policy/message-text.h"

#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

/// @return the quantile of @p order of the mixture of @p parts, if each has a tail for @p metric
std::optional<double>
FindMixedQuantile(const Metric& metric, const std::vector<TargetPart>& parts, double scale)
{
    const auto hasTail = [&metric](const TargetPart& part) {
        return part.forecast->tails.count(metric.name) > 0;
    };
    if (metric.order == 0 || parts.size() < 2 || !std::all_of(parts.begin(), parts.end(), hasTail))
    {
        return std::nullopt;
    }
    const auto above = [&](double value) {
        double sum = 0;
        for (const TargetPart& part : parts)
        {
            sum += part.weight * part.forecast->tails.at(metric.name).above(value);
        }
        return sum;
    };
    return FindQuantile(above, metric.order, scale);
}

} // namespace

std::string
FindMiss(const Limit& limit, const std::vector<TargetPart>& parts)
{
    constexpr double ROUNDING = 1e-6; // Of the settings to ticks, and of a quantile's inversion
    const std::string unit = limit.metric.unit == "1" ? "" : Say(" ", limit.metric.unit);
    const std::string target =
        Say(std::setprecision(4), "the limit of ", limit.most, unit, " on ", limit.metric.GetKey());
    double number = 0;
    double error = 0;
    for (const auto& [name, forecast, weight] : parts)
    {
        const auto* load = forecast->FindMain(metric::LOAD);
        if (forecast->reasons.Has({Reason::OVERLOAD}) || (load && load->number >= 1))
        {
            return Say(name, " is overloaded, and misses ", target);
        }
        const auto* value = forecast->applies ? forecast->FindWorst(limit.metric) : nullptr;
        if (!value)
        {
            return Say(name, " has no prediction to hold against ", target);
        }
        number += weight * value->number;
        // An error with no bound excuses nothing.
        const Bounds bounds = value->error ? value->error(LIMIT_RISK / 10) : ANY_VALUE;
        error += weight * (value->number * value->tolerance +
                           (std::isfinite(bounds.high) ? value->number - bounds.low : 0));
    }
    number = FindMixedQuantile(limit.metric, parts, limit.most).value_or(number);
    return number - error <= limit.most * (1 + ROUNDING)
               ? ""
               : Say(std::setprecision(4),
                     parts.size() == 1 ? parts[0].name : "the expectation",
                     " misses ",
                     target,
                     " with ",
                     number,
                     unit);
}

} // namespace ns3::vacation
