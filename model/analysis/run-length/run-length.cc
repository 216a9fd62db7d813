/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "run-length.h"

#include "model/analysis/numerics/root-search.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

// utils/campaign measures how well the intervals cover with these factors.

/// A mean needs this many times the packets in which its queue forgets.
constexpr double MEAN_MEMORIES = 1000;

/// A control variate shares the long excursions, so fewer of them are enough.
constexpr double CONTROLLED_SHARE = 0.2;

/// A tail of probability p needs this many of those memories over p.
constexpr double TAIL_MEMORIES = 30;

/// A t interval needs a sum whose squared skewness is at most one over this.
constexpr double SKEW_FACTOR = 30;

/// The same for a variance, whose sketch overstates the skewness about three times.
constexpr double VARIANCE_SKEW_FACTOR = 10;

/// The variance of exponential gaps needs this many; with 1,100 its interval covers only 93%.
constexpr double VARIANCE_PACKETS = 4500;

/// A tail needs this many packets in it, about two for each pair of batches.
constexpr double TAIL_PACKETS = 50;

/// A loss needs this many separate bursts, whose sizes vary too. With 100 it covers only 93%.
constexpr double LOSS_BURSTS = 300;

/// The first batch, which is left out, is at least 1/64 of the run and must hold the warm-up twice.
constexpr double WARM_UPS = 128;

/// @return the sum of the parts' moments of @p order
double
SumMoments(const std::vector<QueueMemory::Delays>& parts, int order)
{
    double sum = 0;
    for (const auto& [share, seconds, exponential] : parts)
    {
        sum += share * std::pow(seconds, order) *
               (exponential ? std::tgamma(order + 1) : 1.0 / (order + 1));
    }
    return sum;
}

/// @return what is left of @p parts above @p level, counted from there
std::vector<QueueMemory::Delays>
CutAt(std::vector<QueueMemory::Delays> parts, double level)
{
    for (auto& [share, seconds, exponential] : parts)
    {
        share *= exponential ? std::exp(-level / seconds) : std::max(0.0, 1 - level / seconds);
        seconds = exponential ? seconds : std::max(0.0, seconds - level);
    }
    return parts;
}

} // namespace

void
QueueMemory::AddQueue(double rate, double load, double variability, double buffer)
{
    // A walk between two walls forgets at the sum of its drift's rate and its spread's.
    const double walls = M_PI * variability / (2 * buffer);
    const double slack = load >= 1 && std::isinf(buffer) ? 0 : std::hypot(1 - load, walls);
    queueing = load * variability / (slack * slack);
    clump = rate / slack;
    lossBurst = std::max(1.0, variability / slack);
    canLose = std::isfinite(buffer);
    warmUp = load > 1 ? buffer * load / slack : 0;
    if (slack > 0)
    {
        delays.push_back({std::min(load, 1.0), queueing / (2 * clump), true});
    }
}

double
QueueMemory::CountForMean(bool controlled) const
{
    if (std::isinf(queueing))
    {
        return queueing;
    }
    // A delay d comes with 1 + clump d others, which gives the cumulants of a sum of delays.
    const double variance = SumMoments(delays, 2) + clump * SumMoments(delays, 3);
    const double third = SumMoments(delays, 3) + 2 * clump * SumMoments(delays, 4) +
                         clump * clump * SumMoments(delays, 5);
    const double skewed = variance > 0 ? SKEW_FACTOR * std::pow(third / variance, 2) / variance : 0;
    const double queued = MEAN_MEMORIES * queueing;
    const double saved = controlled && controllable ? (1 - CONTROLLED_SHARE) * queued : 0;
    return std::max(
        {std::max(skewed, queued) - saved, MEAN_MEMORIES * surroundings, WARM_UPS * warmUp});
}

double
QueueMemory::CountForQuantile(double order) const
{
    const double beyond = std::min(order, 1 - order);
    const double least = std::max({CountForMean(),
                                   TAIL_PACKETS / beyond,
                                   TAIL_MEMORIES * (queueing + surroundings) / beyond});
    const auto tail = [this](double level) { return SumMoments(CutAt(delays, level), 0); };
    if (std::isinf(least) || tail(0) <= 1 - order)
    {
        return least;
    }
    const auto excess = CutAt(delays, FindQuantile(tail, order, SumMoments(delays, 1)));
    const double variance = SumMoments(excess, 0) + clump * SumMoments(excess, 1);
    const double third =
        variance + clump * SumMoments(excess, 1) + clump * clump * SumMoments(excess, 2);
    return std::max(least, TAIL_MEMORIES / 2 * std::pow(third / variance, 2) / variance);
}

double
QueueMemory::CountForLoss(double loss) const
{
    return std::max(CountForMean(), LOSS_BURSTS * lossBurst / loss);
}

double
QueueMemory::CountForVariance() const
{
    return std::max({CountForMean(), VARIANCE_SKEW_FACTOR * varianceSkew, VARIANCE_PACKETS});
}

} // namespace ns3::vacation
