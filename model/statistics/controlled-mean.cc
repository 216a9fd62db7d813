/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "controlled-mean.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

void
ControlledMean::Sums::Merge(const Sums& other)
{
    count += other.count;
    value += other.value;
    control += other.control;
}

void
ControlledMean::Add(double value, double control)
{
    m_batches.Next().Merge({1, value, control});
}

Estimate
ControlledMean::GetMean(double trueMean) const
{
    const auto batches = m_batches.Select(Transient::DISCARD);
    Sums total;
    for (const auto* batch : batches)
    {
        total.Merge(*batch);
    }
    if (total.count == 0)
    {
        return {};
    }
    const double value = total.value / total.count;
    const double control = total.control / total.count;
    double products = 0;
    double squares = 0;
    for (const auto* batch : batches)
    {
        products +=
            (batch->value - value * batch->count) * (batch->control - control * batch->count);
        squares += std::pow(batch->control - control * batch->count, 2);
    }
    const double slope = squares > 0 ? products / squares : 0;

    // The slope's own error counts for more the further the control was from its mean.
    const double excess = control - trueMean;
    const double leverage =
        squares > 0 ? std::pow(excess * total.count, 2) / (squares * batches.size()) : 0;
    std::vector<double> residuals;
    for (const auto* batch : batches)
    {
        residuals.push_back((batch->value - value * batch->count -
                             slope * (batch->control - control * batch->count)) /
                            total.count * std::sqrt(1 + leverage));
    }
    BatchError error = EstimateBatchError(residuals);
    error.degrees = std::max(0.0, error.degrees - 1);
    Estimate estimate = MakeEstimate(std::max(0.0, value - slope * excess),
                                     m_batches.GetCount(Transient::DISCARD),
                                     error,
                                     NOT_NEGATIVE);
    estimate.statistic = Estimate::CONTROLLED_MEAN;
    return estimate;
}

} // namespace ns3::vacation
