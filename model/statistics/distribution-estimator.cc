/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "distribution-estimator.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{
namespace
{

constexpr std::size_t PAGE_BINS = LogHistogram::PAGE_BINS;

/// A bin that holds values.
struct Step
{
    std::size_t bin; //!< Its number
    Bounds extent;   //!< Its least and greatest value
    Bounds share;    //!< The share of values below it, and up to its end
};

const Step&
FindStep(const std::vector<Step>& steps, double probability)
{
    return *std::partition_point(steps.begin(), steps.end() - 1, [probability](const Step& step) {
        return step.share.high < probability;
    });
}
} // namespace

void
DistributionEstimator::ForgoIntervals()
{
    m_batches.KeepWhole();
}

void
DistributionEstimator::Add(double value, uint64_t weight)
{
    const std::size_t bin = LogHistogram::GetBin(value);
    m_mean.Add(value * weight, weight);
    m_batches.Next().Add(bin, weight);

    const std::size_t page = bin / PAGE_BINS;
    if (page >= m_extents.size() || m_extents[page].empty())
    {
        m_extents.resize(std::max(m_extents.size(), page + 1));
        m_extents[page].resize(PAGE_BINS, {UNBOUNDED, -UNBOUNDED});
    }
    auto& extent = m_extents[page][bin % PAGE_BINS];
    extent = {std::min(extent.low, value), std::max(extent.high, value)};
}

Estimate
DistributionEstimator::GetMean(Transient transient) const
{
    return m_mean.GetMean(transient);
}

Bounds
DistributionEstimator::GetExtent(std::size_t bin) const
{
    const std::size_t page = bin / PAGE_BINS;
    return page < m_extents.size() && !m_extents[page].empty() ? m_extents[page][bin % PAGE_BINS]
                                                               : Bounds{UNBOUNDED, -UNBOUNDED};
}

std::pair<double, BatchError>
DistributionEstimator::GetShareBelow(std::size_t bin, double fraction, Transient transient) const
{
    const auto batches = m_batches.Select(transient);
    double total = 0;
    std::vector<double> deviations;
    double below = 0;
    for (const auto* batch : batches)
    {
        deviations.push_back(batch->CountBelow(bin) + fraction * batch->GetCount(bin));
        below += deviations.back();
        total += batch->GetTotal();
    }
    for (std::size_t i = 0; i < batches.size(); ++i)
    {
        deviations[i] = (deviations[i] - below / total * batches[i]->GetTotal()) / total;
    }
    return {below / total, EstimateBatchError(deviations)};
}

Estimate
DistributionEstimator::GetTail(double value, Transient transient) const
{
    const uint64_t samples = m_batches.GetCount(transient);
    if (samples == 0)
    {
        return {};
    }
    const std::size_t bin = LogHistogram::GetBin(value);
    const auto [least, greatest] = GetExtent(bin);
    const double fraction = value >= greatest ? 1
                            : value < least   ? 0
                                              : (value - least) / (greatest - least);
    const auto [below, error] = GetShareBelow(bin, fraction, transient);
    return MakeEstimate(std::max(0.0, 1 - below), samples, error, PROBABILITY);
}

Estimate
DistributionEstimator::GetQuantile(double probability, Transient transient) const
{
    constexpr double MIN_SAMPLES_BEYOND = 50; // About two for each pair of batches

    LogHistogram all;
    for (const auto* batch : m_batches.Select(transient))
    {
        all.Merge(*batch);
    }
    const double total = all.GetTotal();
    if (total == 0)
    {
        return {};
    }
    std::vector<Step> steps;
    uint64_t below = 0;
    for (std::size_t bin = 0; bin < all.GetNBins(); ++bin)
    {
        if (const uint64_t count = all.GetCount(bin))
        {
            steps.push_back({bin, GetExtent(bin), {below / total, (below + count) / total}});
            below += count;
        }
    }

    const Step& step = FindStep(steps, probability);
    const double fraction = (probability - step.share.low) / (step.share.high - step.share.low);
    const double value = step.extent.low + fraction * (step.extent.high - step.extent.low);
    const Estimate tail = MakeEstimate(1 - probability,
                                       all.GetTotal(),
                                       GetShareBelow(step.bin, fraction, transient).second,
                                       PROBABILITY);

    Estimate estimate{value,
                      tail.samples,
                      tail.settled &&
                          total * std::min(probability, 1 - probability) >= MIN_SAMPLES_BEYOND,
                      {},
                      Estimate::QUANTILE,
                      probability};
    if (tail.interval)
    {
        estimate.interval = [steps, probability, tail](double risk) {
            const Bounds share = tail.interval(risk);
            // A tail too uncertain to bound the quantile from above gives no verdict against it.
            const double high = share.low == 0 && risk < 0.01
                                    ? UNBOUNDED
                                    : FindStep(steps, 1 - share.low).extent.high;
            return Bounds{FindStep(steps, 2 * probability - 1 + share.low).extent.low, high};
        };
    }
    return estimate;
}
} // namespace ns3::vacation
