/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "design-flow.h"

namespace ns3::vacation
{

Flow
ToFlow(const ArrivalLaw& law, double rate, const DurationLaw& sizes)
{
    Flow flow;
    flow.law = {rate, sizes, 0, 0, true};
    flow.law->SetLaw(law, "of the declared law");
    flow.startIsKnown = !flow.law->repeats;
    return flow;
}

Flow
ToFlow(const std::shared_ptr<const ArrivalTrace>& trace)
{
    constexpr uint32_t MAX_BYTES = 1000000000;
    const auto& frames = trace->frames;
    if (frames.empty())
    {
        throw std::invalid_argument("a trace needs a frame and a link rate");
    }
    std::map<uint32_t, double> counts;
    int64_t last = 0;
    for (const auto& [nanoseconds, bytes] : frames)
    {
        if (nanoseconds < last || bytes > MAX_BYTES)
        {
            throw std::invalid_argument(
                "a trace's frames must be in order of time from zero on, and of at most 1e9 bytes");
        }
        last = nanoseconds;
        ++counts[bytes];
    }

    Flow flow;
    flow.isRecorded = true;
    flow.startIsKnown = false;
    flow.packets = frames.size();
    flow.reasons.Add(Reason::NOT_POISSON, "they are recorded");
    if (const double seconds = (last - frames[0].nanoseconds) / 1e9; seconds > 0)
    {
        std::vector<DurationLaw::Atom> sizes;
        for (const auto& [bytes, count] : counts)
        {
            sizes.push_back({static_cast<double>(bytes), count});
        }
        flow.law = {(frames.size() - 1) / seconds, DurationLaw::Discrete(sizes)};
    }
    flow.capture = [trace, scale = GetTicksPerSecond() / 1e9](const auto& visit) {
        for (const auto& [nanoseconds, bytes] : trace->frames)
        {
            if (!visit({scale == 1 ? nanoseconds : ToTicks(nanoseconds / 1e9), bytes}))
            {
                return;
            }
        }
    };
    return flow;
}

LinkTiming
ToLink(const std::shared_ptr<const ArrivalTrace>& trace)
{
    if (trace && trace->bitRate == 0)
    {
        throw std::invalid_argument("a trace needs a frame and a link rate");
    }
    return trace ? LinkTiming(trace->bitRate, GetTicksPerSecond()) : LinkTiming();
}

DurationLaw
ToSizes(const DurationLaw& services)
{
    return services.Scale(GetTicksPerSecond());
}

Questions
Ask(Questions::Scope scope, const std::vector<Limit>& limits)
{
    Questions questions{{}, {}, scope, limits};
    for (const Limit& limit : limits)
    {
        if (limit.metric.order > 0)
        {
            questions.quantiles.push_back(limit.metric.order);
        }
    }
    return questions;
}

bool
Allows(const Forecast& forecast, const Questions& questions)
{
    if (questions.scope == Questions::FIRST_LOOK && forecast.basis >= Basis::SAMPLED)
    {
        return forecast.applies && !forecast.broken && !forecast.values.empty();
    }
    return forecast.applies && !forecast.broken &&
           std::all_of(questions.limits.begin(),
                       questions.limits.end(),
                       [&forecast](const Limit& limit) { return forecast.Keeps(limit); });
}

double
GetWorst(const Forecast& forecast, const Metric& metric)
{
    const bool isUnstable = forecast.broken && forecast.broken->metric == metric::LOAD &&
                            metric.kind != Metric::MAXIMUM;
    const auto* value = forecast.applies && !isUnstable ? forecast.FindWorst(metric) : nullptr;
    return value ? value->number : HUGE_VAL;
}

bool
IsSampled(const Forecast& forecast, const Mechanism& mechanism)
{
    const auto draws = forecast.basis == Basis::TRACE ? mechanism.CreateDraws(0) : nullptr;
    return forecast.basis == Basis::SAMPLED || (draws && draws->IsRandom());
}

} // namespace ns3::vacation
