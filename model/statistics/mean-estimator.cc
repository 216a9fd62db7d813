/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "mean-estimator.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

Estimate
MeanEstimator::GetMean(Transient transient, Bounds range) const
{
    const auto batches = m_batches.Select(transient);
    Sums total;
    for (const auto* batch : batches)
    {
        total.Merge(*batch);
    }
    if (total.weight <= 0)
    {
        return {};
    }

    const double mean = total.amount / total.weight;
    std::vector<double> deviations;
    for (const auto* batch : batches)
    {
        // The rounding errors of a constant would look like a trend.
        const double deviation = batch->amount - mean * batch->weight;
        deviations.push_back(
            std::abs(deviation) < 1e-10 * std::abs(batch->amount) ? 0 : deviation / total.weight);
    }
    return MakeEstimate(mean, m_batches.GetCount(transient), EstimateBatchError(deviations), range);
}

Estimate
MeanEstimator::GetRareShare(Transient transient) const
{
    // With fewer, most pairs of batches are empty and their spread is far from normal.
    constexpr int MIN_BATCHES_WITH_EVENTS = 12;

    Estimate estimate = GetMean(transient, PROBABILITY);
    const auto batches = m_batches.Select(transient);
    const auto withEvents = std::count_if(batches.begin(), batches.end(), [](const Sums* batch) {
        return batch->amount > 0;
    });
    if (estimate.samples > 0 && withEvents == 0)
    {
        estimate = MakeZeroShare(estimate.samples, estimate.settled);
    }
    else if (withEvents < MIN_BATCHES_WITH_EVENTS)
    {
        estimate.settled = false;
    }
    estimate.statistic = Estimate::RARE_SHARE;
    return estimate;
}
} // namespace ns3::vacation
