/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "polling-design.h"

#include "model/analysis/arrivals/design-sample.h"
#include "model/analysis/arrivals/trace-packets.h"
#include "model/analysis/numerics/progress.h"
#include "model/analysis/polling/polling-bound.h"
#include "model/analysis/polling/reservation-process.h"
#include "model/analysis/recursion/own-draws.h"
#include "model/policy/message-text.h"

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

/// @return the mean wait of @p packets at @p station, in seconds
double
Replay(const GatedLimits& limits,
       double slot,
       uint32_t station,
       const std::vector<TracedPacket>& packets)
{
    WaitTotals totals;
    for (uint32_t seed = 0; seed < CountReplays(packets.size()); ++seed)
    {
        ReservationDraws draws(limits, seed, false);
        PollingRecursion recursion(limits,
                                   ToNanoseconds(slot),
                                   0,
                                   std::vector<QueueListener*>(station + 1, &totals),
                                   draws);
        std::for_each(packets.begin(), packets.end(), [&](const auto& packet) {
            recursion.Offer(station, packet);
        });
        recursion.Advance(FOREVER);
    }
    return totals.GetMeanWait() / 1e9;
}

/// Set the delay and the worst wait of the first station's trace in @p result.
void
ReplayTrace(const PollingDesign& design, PollingDesign::Result& result)
{
    const GatedLimits& limits = result.limits;
    const Ticks slot = ToNanoseconds(design.slot);
    const auto packets = ListPackets(*design.trace);
    if (std::any_of(packets.begin(), packets.end(), [slot](const auto& packet) {
            return packet.service > slot;
        }))
    {
        throw std::invalid_argument("some frames of the trace are longer than a slot");
    }

    const SlotRange range = GetSlotRanges(limits)[0];
    result.traceDelay = result.worstWait = HUGE_VAL;
    if (range.leastLimit > 0)
    {
        PollingWorstCase worst(range, slot, limits.GetSlots());
        std::for_each(packets.begin(), packets.end(), [&worst](const auto& packet) {
            worst.Add(packet);
        });
        result.worstWait = worst.GetWait() / 1e9;
    }
    // A station with hardly any slots would take for ever to drain.
    if (range.leastLimit == 0 &&
        PollingModel(limits, design.slot, design.slot * limits.GetSlots()).GetMeanLimit(0) < 0.01)
    {
        return;
    }

    result.traceDelay = Replay(limits, design.slot, 0, packets) + design.slot * limits.GetSlots();
}

bool
Allows(const PollingDesign& design, const PollingDesign::Result& result, double maxDelay)
{
    return result.delay <= maxDelay * (result.sampled ? DesignSample::MEAN_MARGIN : 1) &&
           std::isfinite(result.delay) && result.worstWait <= design.worstWait;
}

/// @return the one of @p a and @p b that is nearer to the limits
PollingDesign::Result
ChooseNearer(const PollingDesign& design,
             const std::optional<PollingDesign::Result>& a,
             const PollingDesign::Result& b)
{
    const auto rank = [&design](const PollingDesign::Result& result) {
        return std::pair{std::max(result.worstWait, design.worstWait), result.delay};
    };
    return a && rank(*a) < rank(b) ? *a : b;
}

[[noreturn]] void
Refuse(const PollingDesign& design, double maxDelay, const PollingDesign::Result& best)
{
    if (best.worstWait > design.worstWait)
    {
        throw TargetUnreachable(Say(std::setprecision(4),
                                    "the worst wait limit of ",
                                    1e3 * design.worstWait,
                                    "ms cannot be met; ",
                                    std::isinf(best.worstWait)
                                        ? "the first station's limit can be 0"
                                        : Say(std::setprecision(4),
                                              "the best within reach is ",
                                              1e3 * best.worstWait,
                                              "ms"),
                                    ", with a peak of ",
                                    best.peak));
    }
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
    if (trace)
    {
        ReplayTrace(*this, result);
    }
    else if (std::isfinite(worstWait))
    {
        throw std::invalid_argument("a worst wait needs a trace");
    }

    // A station's delay rises with its rate, so the highest load decides.
    const double load = *std::max_element(loads.begin(), loads.end());
    for (uint32_t i = trace ? 1 : 0; i < scaled.GetNStations(); ++i)
    {
        if (rates.at(i) * load * cycle >= 0.9995 * model.GetMeanLimit(i))
        {
            return {peak, scaled, HUGE_VAL, HUGE_VAL, false, result.traceDelay, result.worstWait};
        }
    }
    for (uint32_t i = 0; i < scaled.GetNStations(); ++i)
    {
        const bool replays = trace && i == 0;
        const ArrivalLaw law = laws.empty() ? ArrivalLaw() : laws.at(i);
        DesignSample sample(law, rates[i] * load, DurationLaw::Constant(slot));
        const auto solve = [&] {
            return model.Solve(i, rates[i] * load, law, false).GetMeanWait();
        };
        const auto replay = [&](const auto& packets) { return Replay(scaled, slot, i, packets); };
        const double delay = replays ? result.traceDelay : sample.Judge(solve, replay) + cycle;
        result.sampled = result.sampled || sample.WasUsed();
        Progress::Pulse();
        result.delay = std::max(result.delay, replays && !limitsTraceDelay ? 0 : delay);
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
    Progress progress("designing");
    for (uint32_t peak = GetMaxPeak() + 1; peak-- > 0;)
    {
        progress.Set(1 - (peak + 1.0) / (GetMaxPeak() + 1));
        Result result = Evaluate(peak);
        if (Allows(*this, result, maxDelay))
        {
            return result;
        }
        quickest = ChooseNearer(*this, quickest, result);
    }
    Refuse(*this, maxDelay, *quickest);
}

PollingDesign::Result
PollingDesign::FindCheapest(double maxDelay) const
{
    std::optional<Result> cheapest;
    std::optional<Result> quickest;
    Progress progress("designing");
    for (uint32_t peak = GetMaxPeak(); peak > 0; --peak)
    {
        progress.Set(1 - 1.0 * peak / GetMaxPeak());
        const Result result = Evaluate(peak);
        if (Allows(*this, result, maxDelay) && (!cheapest || result.cost < cheapest->cost))
        {
            cheapest = result;
        }
        quickest = ChooseNearer(*this, quickest, result);
    }
    if (!cheapest)
    {
        Refuse(*this, maxDelay, *quickest);
    }
    return *cheapest;
}

} // namespace ns3::vacation
