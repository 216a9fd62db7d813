/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "polling-design.h"

#include "model/analysis/numerics/progress.h"
#include "model/analysis/polling/reservation-process.h"
#include "model/design/design-flow.h"
#include "model/policy/message-text.h"
#include "model/prediction/mechanism/polling-mechanism.h"
#include "model/prediction/trace-forecast.h"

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

/// @return the rule of @p design with @p peak
GatedLimits
ScaleLimits(const PollingDesign& design, uint32_t peak)
{
    auto reservations = design.limits.GetReservations();
    for (auto& reservation : reservations)
    {
        const double scale = peak / std::max(1.0, static_cast<double>(GetTop(reservation)));
        for (auto& slots : reservation.slots)
        {
            slots = std::lround(slots * scale);
        }
    }
    return {design.limits.GetSlots(), design.limits.GetWeights(), reservations};
}

/// @return the traffic at the highest load, which decides, as a delay rises with the rate
Traffic
DescribePolledStations(const PollingDesign& design)
{
    const double load = *std::max_element(design.loads.begin(), design.loads.end());
    Traffic traffic;
    for (uint32_t i = 0; i < design.limits.GetNStations(); ++i)
    {
        traffic.flows.push_back(design.trace && i == 0
                                    ? ToFlow(design.trace)
                                    : ToFlow(design.laws.empty() ? ArrivalLaw() : design.laws.at(i),
                                             design.rates.at(i) * load,
                                             DurationLaw::Constant(1)));
    }
    const Flow& first = traffic.flows[0];
    if (std::isfinite(design.worstWait) && first.startIsKnown)
    {
        throw std::invalid_argument(
            "a worst wait needs a trace, or periodic arrivals at the first station");
    }
    const LinkTiming link = ToLink(design.trace);
    for (const auto& frame :
         design.trace ? design.trace->frames : std::vector<ArrivalTrace::Frame>{})
    {
        if (link.Place({0, frame.bytes}).service > ToTicks(design.slot))
        {
            throw std::invalid_argument("some frames of the trace are longer than a slot");
        }
    }
    return traffic;
}

/// @return the bound on the first station's waits, for as long as its traffic goes on
double
FindWorstWait(const PollingMechanism& mechanism, const Flow& flow)
{
    // The bound is for reservations that stay at their highest.
    if (flow.law &&
        flow.law->rate * mechanism.GetCycle() > MAX_TRACE_LOAD * mechanism.GetRange(0).leastLimit)
    {
        return HUGE_VAL;
    }
    return GetWorst(
        Predict(mechanism, {{flow}}, Ask(Questions::LIMITS, {{metric::MAX_WAIT, HUGE_VAL}}))[0],
        metric::MAX_WAIT);
}

/// @return the results of @p peak, and in @p allowed whether they keep @p maxDelay and the worst
/// wait
PollingDesign::Result
EvaluatePeak(const PollingDesign& design, uint32_t peak, double maxDelay, bool& allowed)
{
    ReadResolution();
    Traffic traffic = DescribePolledStations(design);
    PollingMechanism mechanism(ScaleLimits(design, peak), ToTicks(design.slot), 0);
    mechanism.link = ToLink(design.trace);
    const double cycle = mechanism.GetCycle();
    PollingDesign::Result result{peak,
                                 mechanism.limits,
                                 0,
                                 0,
                                 mechanism.GetModel().IsApproximate()};
    if (design.trace || std::isfinite(design.worstWait))
    {
        result.worstWait = FindWorstWait(mechanism, traffic.flows[0]);
    }
    allowed = result.worstWait <= design.worstWait;
    for (uint32_t i = 0; i < traffic.flows.size(); ++i)
    {
        if (const auto& law = traffic.flows[i].law; law && !(mechanism.GetLoad(i, *law) < 0.9995))
        {
            result.delay = result.cost = HUGE_VAL;
            result.traceDelay = design.trace ? HUGE_VAL : 0;
            allowed = false;
            return result;
        }
    }

    const Questions questions =
        Ask(Questions::LIMITS,
            std::isfinite(maxDelay) ? std::vector<Limit>{{metric::MEAN_WAIT, maxDelay - cycle}}
                                    : std::vector<Limit>{});
    const bool isFirstFree = !design.limitsTraceDelay && !traffic.flows[0].startIsKnown;
    traffic.flows[0].isAsked = !isFirstFree;
    auto forecasts = Predict(mechanism, traffic, questions);
    if (isFirstFree)
    {
        traffic.flows.resize(1);
        traffic.flows[0].isAsked = true;
        forecasts[0] = Predict(mechanism, traffic, Ask(Questions::LIMITS, {}))[0];
    }
    for (uint32_t i = 0; i < forecasts.size(); ++i)
    {
        const double delay = GetWorst(forecasts[i], metric::MEAN_WAIT) + cycle;
        if (i > 0 || !isFirstFree)
        {
            allowed = allowed && std::isfinite(delay) && Allows(forecasts[i], questions);
            result.delay = std::max(result.delay, delay);
        }
        result.traceDelay = i == 0 && (design.trace || isFirstFree) ? delay : result.traceDelay;
        result.sampled = result.sampled || IsSampled(forecasts[i], mechanism);
        result.cost += design.delayCosts.empty() ? 0 : design.delayCosts.at(i) * delay;
        result.cost +=
            design.rewards.empty() || design.rewards.at(i) == 0
                ? 0
                : design.rewards[i] / GetMeanSlots(mechanism.limits.GetReservations()[i]);
    }
    return result;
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
        throw TargetUnreachable(
            Say(std::setprecision(4),
                "the worst wait limit of ",
                1e3 * design.worstWait,
                "ms cannot be met; ",
                std::isinf(best.worstWait)
                    ? "the first station's limit can stay too low for its mean rate"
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
    bool allowed = false;
    return EvaluatePeak(*this, peak, HUGE_VAL, allowed);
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
        bool allowed = false;
        Result result = EvaluatePeak(*this, peak, maxDelay, allowed);
        if (allowed)
        {
            return result;
        }
        quickest = ChooseNearer(*this, quickest, result);
    }
    Refuse(*this, maxDelay, Evaluate(quickest->peak));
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
        bool allowed = false;
        const Result result = EvaluatePeak(*this, peak, maxDelay, allowed);
        if (allowed && (!cheapest || result.cost < cheapest->cost))
        {
            cheapest = result;
        }
        quickest = ChooseNearer(*this, quickest, result);
    }
    if (!cheapest)
    {
        Refuse(*this, maxDelay, Evaluate(quickest->peak));
    }
    return *cheapest;
}

} // namespace ns3::vacation
