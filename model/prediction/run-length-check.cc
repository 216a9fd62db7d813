/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "run-length-check.h"

#include "ns3/model-limit.h"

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
        const auto* expected = forecast.FindMain(entry.metric);
        const double loss =
            std::max(expected ? expected->number : estimate.value, estimate.value / 3);
        return loss == 0 ? memory.CountForMean() : memory.CountForLoss(loss);
    }
    default:
        return memory.CountForMean(estimate.statistic == Estimate::CONTROLLED_MEAN);
    }
}

} // namespace

QueueMemory
FindMemory(const Mechanism& mechanism, const Traffic& traffic, uint32_t subject)
{
    const auto& law = traffic.flows[subject].law;
    QueueMemory unknown;
    unknown.queueing = law ? USUAL_MEMORY : UNBOUNDED;
    try
    {
        return law ? mechanism.GetMemory(subject, *law, traffic) : unknown;
    }
    catch (const ModelTooLarge&)
    {
        return unknown;
    }
    catch (const std::invalid_argument&)
    {
        return unknown;
    }
}

void
CheckRunLength(Measurement& measurement,
               const QueueMemory& memory,
               uint64_t packets,
               const Forecast& forecast)
{
    for (auto& entry : measurement.entries)
    {
        if (Estimate& estimate = entry.estimate; estimate.samples > 0 && !entry.isCertain)
        {
            // With no prediction, no loss in a queue that can lose is too rare for this run.
            const bool unseen = estimate.statistic == Estimate::RARE_SHARE && estimate.value == 0 &&
                                memory.canLose && !forecast.FindMain(entry.metric);
            estimate.shortfall =
                unseen ? UNBOUNDED
                       : CountPackets(entry, memory, forecast) / std::max<uint64_t>(packets, 1);
            estimate.settled = estimate.settled && estimate.shortfall <= 1;
        }
    }
}

} // namespace ns3::vacation
