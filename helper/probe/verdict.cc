/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "verdict.h"

#include <cmath>

namespace ns3::vacation
{

Verdict
Judge(const Estimate& estimate, Bounds predicted, double risk)
{
    // Agreement within more than this share of the value says too little.
    constexpr double MAX_HALF_WIDTH = 0.2;
    if (!estimate.interval || !estimate.settled)
    {
        return Verdict::TOO_SHORT;
    }
    const Bounds possible = estimate.interval(risk);
    if (possible.high < predicted.low || possible.low > predicted.high)
    {
        return Verdict::DIFFERS;
    }
    const Bounds likely = estimate.interval(INTERVAL_RISK);
    if (estimate.value == 0)
    {
        return predicted.low <= likely.high ? Verdict::AGREES : Verdict::TOO_SHORT;
    }
    // The prediction's range is at the smaller risk, which makes it about twice as wide.
    const double width = std::max(likely.high - likely.low, (predicted.high - predicted.low) / 2);
    return width / 2 <= MAX_HALF_WIDTH * std::abs(estimate.value) ? Verdict::AGREES
                                                                  : Verdict::TOO_SHORT;
}

Verdict
JudgeToRounding(double simulated, double predicted, const std::string& unit, uint64_t terms)
{
    // The two add the same times in different groups. A value may be a small difference of sums.
    const double share = 1e-10 + terms * std::numeric_limits<double>::epsilon();
    const double scale = std::max(std::abs(predicted), unit == "s^2" ? 0 : 1e-3);
    return std::abs(simulated - predicted) <= share * scale ? Verdict::AGREES : Verdict::DIFFERS;
}

std::optional<Report::Simulated>
Summarize(const Estimate& estimate)
{
    if (estimate.samples == 0 || !std::isfinite(estimate.value))
    {
        return std::nullopt;
    }
    Report::Simulated simulated{estimate.value, {}, {}, estimate.samples, estimate.settled};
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
