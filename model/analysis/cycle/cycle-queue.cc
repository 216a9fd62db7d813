/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-queue.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::vacation
{

bool
CycleQueue::IsAlwaysOpen() const
{
    return window >= period;
}

uint64_t
CycleQueue::GetPacketsPerWindow() const
{
    // The guard keeps 0.3 / 0.1 from becoming 2.
    return static_cast<uint64_t>(window / service * (1 + 1e-13));
}

double
CycleQueue::GetCapacity() const
{
    return IsAlwaysOpen() ? 1 / service : GetPacketsPerWindow() / period;
}

double
CycleQueue::GetLoad() const
{
    return arrivalRate / GetCapacity();
}

void
CycleQueue::Check() const
{
    if (!(window > 0 && service > 0 && arrivalRate > 0 && period >= window) ||
        !std::isfinite(period + service + arrivalRate) || buffer == 0U)
    {
        throw std::invalid_argument("window, service, arrival rate and buffer must be above 0, and "
                                    "the period no shorter than the window");
    }
    if (GetCapacity() == 0)
    {
        throw std::invalid_argument("a packet takes longer to send than the window lasts");
    }
}

namespace sosnowski
{

double
MeanWait(const CycleQueue& queue)
{
    const double load = queue.GetLoad();
    const double sharedService = 1 / queue.GetCapacity();
    const double vacation = queue.period - queue.GetCapacity() * queue.period * queue.service;
    return load * sharedService / (2 * (1 - load)) +
           std::pow(vacation + queue.service, 2) / (2 * queue.period);
}

double
GeometricLoad(const CycleQueue& queue)
{
    const double waiting = queue.arrivalRate * MeanWait(queue);
    return (std::sqrt(waiting * waiting + 4 * waiting) - waiting) / 2;
}

double
Buffer(double geometricLoad, double lossTarget)
{
    return std::max(0.0, std::ceil(std::log(lossTarget) / std::log(geometricLoad) - 1));
}

double
RateEnvelopeBuffer(double load, double lossTarget)
{
    return std::ceil(std::log(lossTarget) / (2 - 2 / load));
}
} // namespace sosnowski
} // namespace ns3::vacation
