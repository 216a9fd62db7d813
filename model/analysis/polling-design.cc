/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "polling-design.h"

#include "../policy/message-text.h"
#include "reservation-process.h"

#include "ns3/model-limit.h"
#include "ns3/polling-model.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

uint32_t
GetTop(const Reservation& reservation)
{
    return *std::max_element(reservation.slots.begin(), reservation.slots.end());
}

[[noreturn]] void
Refuse(double maxDelay, const PollingDesign::Result& best)
{
    throw TargetUnreachable(
        std::isinf(best.delay)
            ? Say("the delay limit cannot be met: a station is unstable even with a peak of ",
                  best.peak)
            : Say(std::setprecision(4),
                  "the delay limit of ",
                  1e3 * maxDelay,
                  "ms cannot be met; the best within reach is ",
                  1e3 * best.delay,
                  "ms, with a peak of ",
                  best.peak));
}

} // namespace

uint32_t
PollingDesign::GetMaxPeak() const
{
    const auto& reservations = limits.GetReservations();
    const auto reserving = std::count_if(reservations.begin(),
                                         reservations.end(),
                                         [](const Reservation& each) { return GetTop(each) > 0; });
    if (reserving == 0)
    {
        throw std::invalid_argument("a polling design needs a chain with a value above 0 to scale");
    }
    return limits.GetSlots() / reserving;
}

PollingDesign::Result
PollingDesign::Evaluate(uint32_t peak) const
{
    auto reservations = limits.GetReservations();
    for (auto& reservation : reservations)
    {
        const double scale = peak / std::max(1.0, static_cast<double>(GetTop(reservation)));
        for (auto& slots : reservation.slots)
        {
            slots = std::lround(slots * scale);
        }
    }
    const GatedLimits scaled(limits.GetSlots(), limits.GetWeights(), reservations);
    const double cycle = slot * limits.GetSlots();
    const PollingModel model(scaled, slot, cycle);
    Result result{peak, scaled, 0, 0, model.IsApproximate()};
    // A station's delay rises with its rate, so the highest load decides.
    const double load = *std::max_element(loads.begin(), loads.end());
    for (uint32_t i = 0; i < scaled.GetNStations(); ++i)
    {
        if (rates.at(i) * load * cycle >= 0.9995 * model.GetMeanLimit(i))
        {
            return {peak, scaled, HUGE_VAL, HUGE_VAL, false};
        }
    }
    for (uint32_t i = 0; i < scaled.GetNStations(); ++i)
    {
        const double delay = model.Solve(i, rates[i] * load, false).GetMeanWait() + cycle;
        result.delay = std::max(result.delay, delay);
        result.cost += delayCosts.empty() ? 0 : delayCosts.at(i) * delay;
        result.cost +=
            rewards.empty() || rewards.at(i) == 0 ? 0 : rewards[i] / GetMeanSlots(reservations[i]);
    }
    return result;
}

PollingDesign::Result
PollingDesign::FindLargest(double maxDelay) const
{
    // The floor in the limits can make a higher peak quicker, so every one is tried.
    std::optional<Result> quickest;
    for (uint32_t peak = GetMaxPeak() + 1; peak-- > 0;)
    {
        Result result = Evaluate(peak);
        if (result.delay <= maxDelay && std::isfinite(result.delay))
        {
            return result;
        }
        quickest = quickest && quickest->delay < result.delay ? quickest : result;
    }
    Refuse(maxDelay, *quickest);
}

PollingDesign::Result
PollingDesign::FindCheapest(double maxDelay) const
{
    std::optional<Result> cheapest;
    std::optional<Result> quickest;
    for (uint32_t peak = GetMaxPeak(); peak > 0; --peak)
    {
        const Result result = Evaluate(peak);
        if (result.delay <= maxDelay && std::isfinite(result.delay) &&
            (!cheapest || result.cost < cheapest->cost))
        {
            cheapest = result;
        }
        quickest = quickest && quickest->delay < result.delay ? quickest : result;
    }
    if (!cheapest)
    {
        Refuse(maxDelay, *quickest);
    }
    return *cheapest;
}

} // namespace ns3::vacation
