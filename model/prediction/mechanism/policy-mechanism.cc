/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "policy-mechanism.h"

#include "model/analysis/run-length/queue-memories.h"
#include "model/analysis/sleep/eee-model.h"
#include "model/analysis/sleep/policy-recursion.h"
#include "model/policy/message-text.h"

#include "ns3/eee-policy.h"
#include "ns3/uinteger.h"

#include <typeinfo>

namespace ns3::vacation
{

namespace
{

/// A period of a policy that no packet reaches.
struct QuietPeriod
{
    Ticks start;
    PolicyRunner::Step step;
};

/// @return the first periods of @p policy in a silence
std::vector<QuietPeriod>
ListQuietPeriods(const SleepPolicy& policy)
{
    constexpr std::size_t MAX_PERIODS = 200;
    const Ticks horizon = ToTicks(1e5);
    PolicyRunner runner(policy, 0);
    std::vector<QuietPeriod> periods;
    for (Ticks now = 0; periods.size() < MAX_PERIODS && now < horizon;
         now = periods.back().step.end)
    {
        periods.push_back({now, runner.Ask(now)});
    }
    return periods;
}

double
ReadSeconds(const Object& object, const char* attribute)
{
    TimeValue value;
    object.GetAttribute(attribute, value);
    return ToSeconds(value.Get());
}

} // namespace

SleepWindows
SketchWindows(const SleepPolicy& policy, double frame)
{
    std::vector<double> windows{1};
    for (const auto& [begin, step] : ListQuietPeriods(policy))
    {
        const double frames = std::round(ToSeconds(step.end - begin) / frame);
        if (step.kind == SleepPolicy::Period::SLEEP && !step.EndsEarly() && frames > windows.back())
        {
            windows.push_back(frames);
        }
    }
    return SleepWindows::Listed(windows);
}

std::string
DescribePolicyCheck(const SleepPolicy& policy)
{
    return "the prediction runs a copy of " + GetPolicyName(policy) +
           ", so a verdict checks the queue and the radio around that policy, and not the policy";
}

void
PolicyMechanism::Solve(uint32_t /* subject */,
                       const Arrivals& law,
                       const Traffic& /* traffic */,
                       const Questions& questions,
                       Forecast& forecast) const
{
    const SleepPolicy& rule = *policy;
    Forecast stable;
    if (!CheckLoad(law, {{}}, stable))
    {
        forecast = stable;
        return;
    }
    if (typeid(rule) != typeid(EeePolicy))
    {
        throw std::invalid_argument("there is no model of the policy " + GetPolicyName(rule));
    }
    UintegerValue count;
    rule.GetAttribute("WakeCount", count);
    if (count.Get() > 1 && ReadSeconds(rule, "WakeTimeout") > 0)
    {
        throw std::invalid_argument("the closed form has no WakeTimeout");
    }
    if (questions.IsSearch() && !questions.quantiles.empty())
    {
        throw std::invalid_argument("the closed form has no quantiles");
    }

    CheckLoad(law, questions, forecast);
    const EeeMeans means = SolveEee({law.rate,
                                     GetServiceLaw(law),
                                     ReadSeconds(rule, "ToSleep"),
                                     ReadSeconds(rule, "WarmUp"),
                                     static_cast<uint32_t>(count.Get())});
    RadioTally tally;
    radio.profile.Count(tally, 0, means.sleeps / means.cycle, 0);
    EnergyMeter::Predict(means.shares, tally, radio, forecast);
    forecast.Set(metric::MEAN_SOJOURN, means.sojourn);
    forecast.Set(metric::MEAN_VACATIONS, means.sleeps);
    forecast.Set(metric::MEAN_IDLE, means.idle);
    forecast.Set(metric::MEAN_BUSY, means.busy);
    forecast.Set(metric::MEAN_QUEUE, means.queue);
    forecast.Set(metric::MEAN_BACKLOG, means.backlog);
    forecast.wantsQuantiles = true;
}

bool
PolicyMechanism::TakesShape(const Arrivals& /* law */) const
{
    return false;
}

QueueMemory
PolicyMechanism::GetMemory(uint32_t /* subject */,
                           const Arrivals& law,
                           const Traffic& /* traffic */) const
{
    // The policy is sketched as a class with the windows of its first silence.
    std::vector<double> windows;
    double batch = 0;
    for (const auto& [begin, step] : ListQuietPeriods(*policy))
    {
        double seconds = ToSeconds(step.end - begin);
        seconds = step.wakeCount > 0 ? std::min(seconds, step.wakeCount / law.rate) : seconds;
        seconds = step.timeout > 0 ? std::min(seconds, ToSeconds(step.timeout)) : seconds;
        if (step.kind != SleepPolicy::Period::AWAKE && seconds > 0)
        {
            windows.push_back(seconds);
            batch = std::max(batch, step.EndsEarly() ? seconds * law.rate : 0);
        }
    }
    if (windows.empty())
    {
        return GetPlainMemory(GetLoad(0, law), law);
    }
    QueueMemory memory = GetSleepMemory(
        {law.rate, GetServiceLaw(law), SleepWindows::Listed(windows), false, 0, 0, {}},
        law);
    memory.surroundings = std::max(memory.surroundings, batch);
    return memory;
}

std::unique_ptr<Recursion>
PolicyMechanism::CreateRecursion(const std::vector<QueueListener*>& listeners,
                                 DrawSource& /* draws */) const
{
    return OnLink(
        std::make_unique<PolicyRecursion>(*policy, radio.profile, start, *listeners.at(0)));
}

Mechanism::Starts
PolicyMechanism::GetStarts(uint32_t /* subject */) const
{
    // The starts differ from the first sleep until the longest has been followed by the next. For a
    // policy that keeps to a grid, that is one step of it.
    std::vector<QuietPeriod> sleeps;
    std::size_t longest = 0;
    for (const QuietPeriod& period : ListQuietPeriods(*policy))
    {
        const auto getLength = [](const QuietPeriod& each) { return each.step.end - each.start; };
        if (period.step.kind == SleepPolicy::Period::SLEEP)
        {
            sleeps.push_back(period);
            longest = getLength(period) > getLength(sleeps[longest]) ? sleeps.size() - 1 : longest;
        }
    }
    return {sleeps.empty()
                ? 0
                : sleeps[std::min(longest + 1, sleeps.size() - 1)].start - sleeps.front().start};
}

void
PolicyMechanism::Qualify(uint32_t /* subject */,
                         const Flow& flow,
                         bool /* followsRun */,
                         const Questions& /* questions */,
                         Forecast& forecast) const
{
    if (flow.hasRun)
    {
        forecast.notes.push_back(DescribePolicyCheck(*policy));
    }
    else if (forecast.packets && forecast.packets->queued > 0)
    {
        forecast.notes.push_back(Say("the policy never serves the last ",
                                     forecast.packets->queued,
                                     " packets, which have no part in the delays"));
    }
}

} // namespace ns3::vacation
