/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-queue.h"

#include "model/analysis/arrivals/arrival-sample.h"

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

double
GetCycleCapacity(double window, double period, const DurationLaw& service)
{
    constexpr int WINDOWS = 20000;
    if (window >= period || service.GetAtoms().size() <= 1)
    {
        return CycleQueue{window, period, service.GetMean(), 0, {}}.GetCapacity();
    }
    std::vector<DurationLaw::Atom> atoms;
    double share = 0;
    double longest = 0;
    for (const auto& atom : service.GetAtoms())
    {
        if (atom.value <= window * (1 + 1e-13))
        {
            atoms.push_back(atom);
            share += atom.probability;
            longest = std::max(longest, atom.value);
        }
    }
    if (atoms.empty())
    {
        return 0;
    }

    // After a few dozen packets, what a window leaves unused no longer depends on its length.
    const DurationLaw fitting = DurationLaw::Discrete(atoms);
    const double length = std::min(window, std::max(20 * fitting.GetMean(), 2 * longest));
    const auto sample = ArrivalSample::Create({1, fitting}, 0);
    double unused = 0;
    double next = sample->Next().size;
    for (int i = 0; i < WINDOWS; ++i)
    {
        double left = length < window ? length + longest * i / WINDOWS : length;
        for (; next <= left + 1e-13 * window; next = sample->Next().size)
        {
            left -= next;
        }
        unused += left / WINDOWS;
    }
    return (window - unused) / (fitting.GetMean() * share * period);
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
