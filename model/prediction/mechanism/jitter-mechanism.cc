/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "jitter-mechanism.h"

#include "model/analysis/jitter/phased-jitter-model.h"
#include "model/analysis/run-length/queue-memories.h"
#include "model/prediction/meter/jitter-meter.h"

namespace ns3::vacation
{

namespace
{

/// Set the metrics that both models have.
template <typename Model>
void
SetJitterValues(const Model& model, const Metric& loss, Forecast& forecast)
{
    forecast.Set(metric::IDT_VARIANCE, model.GetGapVariance());
    forecast.Set(metric::IDT_MEAN, model.GetMeanGap());
    forecast.Set(metric::MEAN_WAIT, model.GetMeanWait());
    forecast.Set(loss, model.GetLoss());
    forecast.tails[metric::IDT.name] = {[model](double time) { return model.GetGapTail(time); },
                                        2 * model.GetMeanGap()};
}

} // namespace

std::unique_ptr<ClassMeter>
JitterMechanism::CreateMeter(uint32_t subject, QueueMeter& queue) const
{
    return std::make_unique<JitterMeter>(queue, subject == 0, subject == 0 ? loss : metric::LOSS);
}

void
JitterMechanism::Solve(uint32_t subject,
                       const Arrivals& law,
                       const Traffic& traffic,
                       const Questions& questions,
                       Forecast& forecast) const
{
    const JitterQueue queue = Describe(subject, law);
    // The time to solve grows with the cube of the capacity.
    if (questions.scope == Questions::BASELINE && queue.intervals.size() > 300)
    {
        return;
    }
    if (rule.preFill > 1)
    {
        throw std::invalid_argument("the model has no pre-fill");
    }
    if (law.IsMarkovian())
    {
        const PhasedJitterModel model(queue, law.law);
        if (!questions.IsSearch())
        {
            model.GetGapTail(0); // If its table is too large, that shows now.
        }
        SetJitterValues(model, loss, forecast);
        forecast.Set(metric::IAT_VARIANCE, PhasedArrivals(law.law, law.rate).GetGapVariance());
        forecast.SetCounts(metric::QUEUE, model.GetSeenLaw());
    }
    else
    {
        const JitterModel model(queue);
        SetJitterValues(model, loss, forecast);
        forecast.Set(metric::IAT_VARIANCE, 1 / (law.rate * law.rate));
        forecast.SetCounts(metric::QUEUE, model.GetQueueLaw());
        if (queue.vacation > 0 && !questions.IsSearch())
        {
            const auto [mean, variance] = model.GetPublishedGap();
            forecast.Set(metric::IDT_MEAN, PredictionKind::PUBLISHED, mean);
            forecast.Set(metric::IDT_VARIANCE, PredictionKind::PUBLISHED, variance);
        }
    }

    // The model takes the link to keep up. After a run, the late departures tell whether it did.
    constexpr double MAX_LATE_SHARE = 1e-6;
    const auto services = GetServiceLaw(law).GetAtoms();
    const auto& above = forecast.tails[metric::QUEUE.name].above;
    double late = 0;
    for (std::size_t level = 1; level <= queue.intervals.size() && !traffic.flows[subject].hasRun;
         ++level)
    {
        for (const auto& [seconds, probability] : services)
        {
            late += seconds > queue.intervals[level - 1] + ToSeconds(Ticks{1})
                        ? probability * ((level > 1 ? above(level - 2) : 1) - above(level - 1))
                        : 0;
        }
    }
    if (late > MAX_LATE_SHARE)
    {
        forecast.reasons.Add(Reason::OUTSIDE_MODEL,
                             "the link is slower than the shortest intervals");
    }
    forecast.wantsQuantiles = forecast.reasons.empty();
}

QueueMemory
JitterMechanism::GetMemory(uint32_t subject,
                           const Arrivals& law,
                           const Traffic& /* traffic */) const
{
    return GetJitterMemory(Describe(subject, law), law);
}

double
JitterMechanism::GetLoad(uint32_t subject, const Arrivals& law) const
{
    const double shortest = *std::min_element(rule.intervals.begin(), rule.intervals.end());
    return subject == 0 ? law.rate * std::max(shortest, GetServiceLaw(law).GetMean()) : 0;
}

bool
JitterMechanism::CanRecur(uint32_t subject) const
{
    // Class 1 lives on what class 0 leaves.
    return subject == 0;
}

std::unique_ptr<Recursion>
JitterMechanism::CreateRecursion(const std::vector<QueueListener*>& listeners,
                                 DrawSource& draws) const
{
    JitterRule whole = rule;
    whole.vacation = vacation.GetConstant();
    whole.ticksPerSecond = GetTicksPerSecond();
    return OnLink(std::make_unique<JitterRecursion>(whole,
                                                    start,
                                                    *listeners.front(),
                                                    *listeners.back(),
                                                    &draws));
}

std::unique_ptr<DrawSource>
JitterMechanism::CreateDraws(uint64_t seed) const
{
    return vacation.CreateDraws(seed);
}

Mechanism::Starts
JitterMechanism::GetStarts(uint32_t /* subject */) const
{
    return {ToTicks(vacation.GetConstant().value_or(0)), false};
}

JitterQueue
JitterMechanism::Describe(uint32_t subject, const Arrivals& law) const
{
    if (subject != 0)
    {
        throw std::invalid_argument("the model has no class 1");
    }
    vacation.Check();
    // Each setting is named, so that a new one does not compile until the model has its say.
    const auto& [intervals, limit, fixedVacation, preFill, fillTime, backgroundLimit, unit] = rule;
    return {law.rate, intervals, limit, vacation.mean, vacation.exponential};
}

} // namespace ns3::vacation
