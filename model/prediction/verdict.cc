/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "verdict.h"

#include "model/prediction/ticks.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

/// A run whose 99.9% interval could hold a gap of this share of the prediction says too little.
constexpr double MAX_GAP = 0.2;

/// In a run that just settles, batch means are skewed and t's far tail is too thin by up to this
/// factor. It falls towards 1 as the run grows.
constexpr double TAIL_MARGIN = 10;

/// How many times the usual value a rare sample is taken to add: a sleep window is followed by one
/// that is up to five times as long in the papers.
constexpr double RARE_VALUE = 5;

/// @return @p packets rounded up to two digits, or nothing if no run could have so many
std::optional<double>
RoundCount(double packets)
{
    const double unit = std::pow(10, std::floor(std::log10(packets)) - 1);
    return packets < 1e100 ? std::optional(std::ceil(packets / unit) * unit) : std::nullopt;
}

} // namespace

void
Allow(Report::Metric& metric, const Forecast::Value& value, double risk, Bounds range)
{
    const auto& [number, tolerance, getError] = value;
    const Bounds error = getError ? getError(risk) : Bounds{number, number};
    // The simulation rounds each time to a tick, and the model has nine good digits.
    const double rounding = (1e-9 + tolerance) * std::abs(number) +
                            (tolerance > 0 && metric.unit != "s^2" ? 1e-12 : 0) +
                            (metric.unit == "s" ? ToSeconds(Ticks{1}) : 0);
    const Bounds fixed{rounding + std::max(0.0, number - error.low),
                       rounding + std::max(0.0, error.high - number)};
    metric.allowed = {range.low - fixed.low, range.high + fixed.high};
    metric.samplingShare = range.high > range.low && std::isfinite(fixed.low + fixed.high)
                               ? 1 / (1 + (fixed.low + fixed.high) / (range.high - range.low))
                               : 0;
}

void
Judge(Report::Metric& metric, const Estimate& estimate, double risk, double packets)
{
    const double predicted = metric.predicted.begin()->second;
    const auto [low, high] = metric.allowed.value();
    Bounds possible =
        estimate.interval
            ? estimate.interval(risk /
                                std::pow(TAIL_MARGIN, std::sqrt(std::min(1.0, estimate.shortfall))))
            : ANY_VALUE;
    if (estimate.samples > 1 && possible.high - possible.low <= 1e-6 * std::abs(estimate.value))
    {
        // Equal samples do not rule out an event that was too rare for the run, such as a second
        // sleep window. One that is missed n times in a row has a chance of up to -ln(risk) / n.
        const double unseen =
            RARE_VALUE * std::abs(estimate.value) * -std::log(risk) / estimate.samples;
        possible = {possible.low - unseen, possible.high + unseen};
    }
    if (estimate.settled && (possible.high < low || possible.low > high))
    {
        metric.verdict = Verdict::DIFFERS;
        return;
    }

    // A value that is zero by rule, or to the tick, has no share to be off by.
    const bool bothZero = estimate.value == 0 && low <= 0;
    const Bounds likely = estimate.interval ? estimate.interval(REPORT_RISK) : ANY_VALUE;
    const double doubt = std::max(
        {(likely.high - likely.low) / 2, (high - low) / 2, std::abs(estimate.value - predicted)});
    const double excess = bothZero ? 0 : doubt / (MAX_GAP * std::abs(predicted));
    if (estimate.settled && excess <= 1)
    {
        metric.verdict = Verdict::AGREES;
        return;
    }

    // An unsettled interval says little, but the queue's memory does. Twice the packets settle
    // batches that looked correlated by chance, and a few hundred are needed in any case.
    constexpr double MIN_PACKETS = 1000;
    const double factor = estimate.settled && std::isfinite(excess) ? std::max(1.5, excess * excess)
                          : estimate.shortfall > 1                  ? estimate.shortfall
                                                                    : 2;
    metric.verdict = Verdict::TOO_SHORT;
    metric.packetsNeeded = RoundCount(std::max(MIN_PACKETS, factor * packets));
}

Verdict
JudgeToRounding(double simulated, double predicted, const std::string& unit, uint64_t terms)
{
    // The two add the same times in different groups. A value may be a small difference of sums.
    const double share = 1e-10 + terms * std::numeric_limits<double>::epsilon();
    const double scale = std::max(std::abs(predicted), unit == "s^2" ? 0 : 1e-3);
    return std::abs(simulated - predicted) <= share * scale ? Verdict::AGREES : Verdict::DIFFERS;
}

Verdict
JudgeWithin(double simulated, double predicted, Bounds allowed)
{
    if (simulated < allowed.low || simulated > allowed.high)
    {
        return Verdict::DIFFERS;
    }
    return std::abs(simulated - predicted) <= MAX_GAP * std::abs(predicted) + 1e-9
               ? Verdict::AGREES
               : Verdict::TOO_SHORT;
}

std::optional<Report::Simulated>
Summarize(const Estimate& estimate)
{
    if (estimate.samples == 0 || !std::isfinite(estimate.value))
    {
        return std::nullopt;
    }
    Report::Simulated simulated{estimate.value,
                                {},
                                {},
                                estimate.samples,
                                estimate.settled,
                                estimate.shortfall};
    if (estimate.interval)
    {
        const Bounds bounds = estimate.interval(INTERVAL_RISK);
        if (std::isfinite(bounds.high - bounds.low))
        {
            simulated.low = bounds.low;
            simulated.high = bounds.high;
        }
    }
    return simulated;
}

} // namespace ns3::vacation
