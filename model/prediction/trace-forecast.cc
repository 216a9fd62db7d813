/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-forecast.h"

#include "model/analysis/numerics/progress.h"
#include "model/policy/message-text.h"
#include "model/prediction/start-search.h"

#include <cmath>
#include <iomanip>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// @return the values from a known start, with random draws until the main one is known to 1%
Forecasts
ReplayFromStart(TraceSet& traces, uint32_t subject)
{
    constexpr double TARGET_ERROR = 0.01;
    constexpr std::size_t MIN_PASSES = 20; // Fewer could agree by chance.
    constexpr std::size_t MAX_PASSES = 200;
    constexpr uint64_t MAX_STEPS = 10000000; // About a second; two passes are made in any case.

    std::vector<Forecasts> passes{traces.Run({}, 0, true)};
    const Metric main = traces.GetMain();
    if (!traces.isRandom || !passes[0][subject].FindMain(main))
    {
        return passes[0];
    }
    Forecasts means;
    double error = 0;
    Progress progress("replaying");
    do
    {
        progress.Set(1.0 * traces.steps / MAX_STEPS);
        passes.push_back(traces.Run({}, passes.size(), false));
        means = AverageEach(passes, true);
        const Forecast::Value& mean = *means[subject].FindMain(main);
        error = mean.number > 0 ? mean.error(0.05).high / mean.number - 1 : 0;
    } while (traces.steps < MAX_STEPS && passes.size() < MAX_PASSES &&
             (passes.size() < MIN_PASSES || error > TARGET_ERROR));

    const double count = passes.size();
    const double deviation =
        error * std::sqrt(count) / BatchError{1, count - 1, true}.GetHalfWidth(0.05);
    means[subject].notes.push_back(
        Say(std::fixed,
            std::setprecision(1),
            "the mechanism draws random values, so these are means over ",
            passes.size(),
            " replays; ",
            main.GetKey(),
            " is known to ",
            100 * error,
            "%, and has a standard deviation of ",
            100 * deviation,
            "% from run to run"));
    return means;
}

/// @return the values that hold from any start, with the cheapest tests of a search first
Forecasts
ReplayFromAnyStart(const Mechanism& mechanism,
                   const Traffic& traffic,
                   uint32_t subject,
                   const Questions& questions,
                   TraceSet& traces)
{
    const auto& limits = questions.limits;
    const auto isOnBound = [](const Limit& limit) { return limit.metric.kind == Metric::MAXIMUM; };
    const Flow& flow = traffic.flows[subject];
    Forecast bounds;
    if (!questions.IsSearch() || std::any_of(limits.begin(), limits.end(), isOnBound))
    {
        bounds = traces.FindBounds();
        AddPeriodicBounds(mechanism, subject, flow, bounds);
    }
    if (questions.IsSearch())
    {
        const auto broken = std::find_if(limits.begin(), limits.end(), [&](const Limit& limit) {
            return isOnBound(limit) && !bounds.Keeps(limit);
        });
        if (broken != limits.end() ||
            (flow.law && mechanism.ExceedsLoad(subject, *flow.law, MAX_TRACE_LOAD)))
        {
            bounds.broken = broken != limits.end() ? *broken : Limit{metric::LOAD, MAX_TRACE_LOAD};
        }
    }
    else
    {
        bounds.Set(metric::LOAD,
                   PredictionKind::APPROXIMATE,
                   flow.law ? mechanism.GetLoad(subject, *flow.law) : 0);
    }
    Mechanism::Starts starts = mechanism.GetStarts(subject);
    starts.span =
        !flow.capture && flow.horizon == 0 ? starts.lastingSpan.value_or(starts.span) : starts.span;
    const bool needsNoReplay =
        bounds.broken || (questions.IsSearch() && !limits.empty() &&
                          std::all_of(limits.begin(), limits.end(), isOnBound));
    Forecasts forecasts = needsNoReplay ? Forecasts{{subject, bounds}}
                                        : SearchStarts(traces, subject, starts, questions);
    for (const auto& [metric, kinds] : bounds.values)
    {
        forecasts[subject].values[metric].insert(kinds.begin(), kinds.end());
    }
    return forecasts;
}

} // namespace

Forecasts
ForecastTraces(const Mechanism& mechanism,
               const Traffic& traffic,
               uint32_t subject,
               const Questions& questions)
{
    TraceSet traces(mechanism, traffic, subject, questions);
    Forecasts forecasts = traffic.flows[subject].startIsKnown
                              ? ReplayFromStart(traces, subject)
                              : ReplayFromAnyStart(mechanism, traffic, subject, questions, traces);
    for (auto& [each, forecast] : forecasts)
    {
        const std::string& doubt = traffic.flows[each].doubt;
        if (traces.isRandom || traces.hasSamples || !doubt.empty())
        {
            forecast.MarkApproximate();
        }
        if (!doubt.empty())
        {
            forecast.notes.push_back("the capture is taken to reach the disc unchanged, but " +
                                     doubt +
                                     "; after a run the prediction uses the arrivals that came");
        }
    }
    return forecasts;
}

void
AddPeriodicBounds(const Mechanism& mechanism,
                  uint32_t subject,
                  const Flow& flow,
                  Forecast& forecast)
{
    constexpr double MAX_PACKETS = 2e6;
    const bool isPeriodic = !flow.capture && flow.law->law.GetShape() == ArrivalLaw::PERIODIC &&
                            !flow.law->size.GetAtoms().empty();
    const auto worstCase = isPeriodic ? mechanism.CreateWorstCase(subject, false) : nullptr;
    if (!worstCase)
    {
        return;
    }
    // No packet leaves earlier for another's being larger. A wait that has stopped growing over
    // several periods has seen a whole busy period from its worst start.
    const Arrivals& law = *flow.law;
    const auto bytes = static_cast<uint64_t>(std::llrint(law.size.GetGreatest()));
    const double first = 4 * (law.rate * ToSeconds(mechanism.GetStarts(subject).span) + 10);
    double count = 0;
    Ticks before = -FOREVER / 2;
    for (double goal = first; goal < MAX_PACKETS && goal / law.rate < ToSeconds(FOREVER / 4);
         goal *= 2)
    {
        for (; count < goal; ++count)
        {
            worstCase->Add(mechanism.link.Place({ToTicks(count / law.rate), bytes}));
        }
        if (worstCase->GetWait() <= std::exchange(before, worstCase->GetWait()) + 1)
        {
            AddBounds(*worstCase, false, forecast);
            return;
        }
        if (goal > 64 * first &&
            mechanism.GetLoad(subject, {law.rate, DurationLaw::Constant(bytes)}) >= 1)
        {
            return;
        }
    }
}

} // namespace ns3::vacation
