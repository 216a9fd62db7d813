/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "variance-estimator.h"

#include <algorithm>

namespace ns3::vacation
{

void
VarianceEstimator::Sums::Merge(const Sums& other)
{
    count += other.count;
    sum += other.sum;
    squares += other.squares;
}

void
VarianceEstimator::Add(double value)
{
    m_origin = m_origin.value_or(value);
    value -= *m_origin;
    m_batches.Next().Merge({1, value, value * value});
}

Estimate
VarianceEstimator::GetVariance(Transient transient) const
{
    const auto batches = m_batches.Select(transient);
    Sums total;
    for (const auto* batch : batches)
    {
        total.Merge(*batch);
    }
    if (total.count < 2)
    {
        return {};
    }
    const double mean = total.sum / total.count;
    const double variance = std::max(0.0, total.squares / total.count - mean * mean);
    std::vector<double> deviations;
    for (const auto* batch : batches)
    {
        deviations.push_back(
            (batch->squares - 2 * mean * batch->sum + batch->count * (mean * mean - variance)) /
            total.count);
    }
    Estimate estimate = MakeEstimate(variance,
                                     m_batches.GetCount(transient),
                                     EstimateBatchError(deviations),
                                     NOT_NEGATIVE);
    estimate.statistic = Estimate::VARIANCE;
    return estimate;
}

} // namespace ns3::vacation
