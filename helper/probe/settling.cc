/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "settling.h"

#include <algorithm>

namespace ns3::vacation
{

namespace
{

double
CountPackets(const Measurement::Entry& entry, const QueueMemory& memory, const Forecast& forecast)
{
    const Estimate& estimate = entry.estimate;
    switch (estimate.statistic)
    {
    case Estimate::QUANTILE:
        return memory.CountForQuantile(estimate.order);
    case Estimate::VARIANCE:
        return memory.CountForVariance();
    case Estimate::RARE_SHARE: {
        // Going by the run's own loss would settle just the runs that lost more by chance. One
        // that is three times the prediction's, with enough clumps, is no chance.
        const double expected = forecast.FindMain(entry.name).value_or(estimate.value);
        const double loss = std::max(expected, estimate.value / 3);
        return loss == 0 ? memory.CountForMean() : memory.CountForLoss(loss);
    }
    default:
        return memory.CountForMean(estimate.statistic == Estimate::CONTROLLED_MEAN);
    }
}

} // namespace

void
Settle(Measurement& measurement,
       const QueueMemory& memory,
       uint64_t packets,
       const Forecast& forecast)
{
    for (auto& entry : measurement.entries)
    {
        if (Estimate& estimate = entry.estimate; estimate.samples > 0)
        {
            // With no prediction, no loss in a queue that can lose is too rare for this run.
            const bool unseen = estimate.statistic == Estimate::RARE_SHARE && estimate.value == 0 &&
                                memory.canLose && !forecast.FindMain(entry.name);
            estimate.shortfall =
                unseen ? UNBOUNDED
                       : CountPackets(entry, memory, forecast) / std::max<uint64_t>(packets, 1);
            estimate.settled = estimate.settled && estimate.shortfall <= 1;
        }
    }
}

} // namespace ns3::vacation
