/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "estimate.h"

#include "model/math/special-functions.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{
namespace
{

/// Then each pair of batches holds at least 16 observations, and its sum is roughly normal.
constexpr uint64_t MIN_SETTLED_SAMPLES = 500;
/// Independent batches pass this lag-1 correlation in about one run in a thousand.
constexpr double MAX_BATCH_CORRELATION = 0.55;

double
SumSquares(const std::vector<double>& terms)
{
    double sum = 0;
    for (const double term : terms)
    {
        sum += term * term;
    }
    return sum;
}

/// @return the lag-1 correlation of terms whose mean is zero
double
GetCorrelation(const std::vector<double>& terms)
{
    double product = 0;
    for (std::size_t i = 1; i < terms.size(); ++i)
    {
        product += terms[i] * terms[i - 1];
    }
    const double squares = SumSquares(terms);
    return squares > 0 ? product / squares : 0;
}
} // namespace

double
BatchError::GetHalfWidth(double risk) const
{
    return standardError * InvertStudentTail(degrees, risk / 2);
}

BatchError
EstimateBatchError(const std::vector<double>& deviations)
{
    std::vector<double> pairs(deviations.size() / 2);
    if (pairs.size() < 2)
    {
        return {};
    }
    for (std::size_t i = 0; i < deviations.size(); ++i)
    {
        pairs[std::min(i / 2, pairs.size() - 1)] += deviations[i];
    }

    // Correlation that is left between the pairs widens the interval as in an AR(1) process.
    // The cap only keeps that finite: batches so correlated are not settled.
    const double correlation = std::clamp(GetCorrelation(pairs), 0.0, 0.9);
    const double count = pairs.size();
    const double variance =
        SumSquares(pairs) * count / (count - 1) * (1 + correlation) / (1 - correlation);
    return {std::sqrt(variance), count - 1, GetCorrelation(deviations) < MAX_BATCH_CORRELATION};
}

Estimate
MakeEstimate(double value, uint64_t samples, const BatchError& error, Bounds range)
{
    Estimate estimate{value, samples, error.independent && samples >= MIN_SETTLED_SAMPLES, {}};
    if (error.degrees > 0)
    {
        estimate.interval = [=](double risk) {
            const double half = error.GetHalfWidth(risk);
            // Queues err upwards, and a run that missed the long excursions also understates its
            // error. The upper end is therefore taken on a logarithmic scale, short of overflow.
            const double high = range.low == 0 && value > 0
                                    ? value * std::exp(std::min(half / value, 10.0))
                                    : value + half;
            return Bounds{std::max(range.low, value - half), std::min(range.high, high)};
        };
    }
    return estimate;
}

Estimate
MakeZeroShare(uint64_t samples, bool settled)
{
    // A queue at a load of 0.95 loses about this many together. For heavier loads, QueueMemory
    // asks for a run in which the predicted loss would have come in hundreds of bursts.
    constexpr double LARGEST_LIKELY_BURST = 20;
    return {0, samples, settled, [samples](double risk) {
                // The reported bound is that of independent packets. Losses come in bursts, so a
                // verdict, which asks at a far smaller risk, allows for those.
                const double burst = risk < 0.01 ? LARGEST_LIKELY_BURST : 1;
                return Bounds{0, -std::expm1(burst * std::log(risk) / samples)};
            }};
}

Estimate
MakeCount(uint64_t count, uint64_t samples)
{
    return {static_cast<double>(count), samples, false, {}};
}

double
GetNormalFactor(double risk)
{
    return InvertNormalTail(risk / 2);
}
} // namespace ns3::vacation
