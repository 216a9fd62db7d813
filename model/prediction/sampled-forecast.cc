/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sampled-forecast.h"

#include "model/analysis/numerics/progress.h"
#include "model/policy/message-text.h"
#include "model/prediction/run-length-check.h"
#include "model/prediction/sampler.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <utility>

namespace ns3::vacation
{

namespace
{

constexpr double TARGET_ERROR = 0.01; // At 95%

// In Poisson packets through a recursion, of which a second holds about 10 million
constexpr double QUANTILE_WORK = 3e6;
constexpr double USUAL_WORK = 1.1e7;
constexpr double MOST_WORK = 2e8;

constexpr double FIRST_PACKETS = 1e5;

double
GetError(const Estimate& estimate)
{
    if (!estimate.interval)
    {
        return UNBOUNDED;
    }
    const Bounds bounds = estimate.interval(0.05);
    return bounds.high == bounds.low ? 0
                                     : (bounds.high - bounds.low) / 2 / std::abs(estimate.value);
}

/// The factors by which a sample must grow.
struct Needs
{
    double first{0};
    double quantiles{0};
};

Needs
FindNeeds(const Sampler& sampler, const Questions& questions)
{
    Needs needs;
    for (const auto& lane : sampler.lanes)
    {
        const Measurement measurement = sampler.Measure(lane, questions);
        for (const auto& [metric, estimate, isModelled, isCertain, isDetail] : measurement.entries)
        {
            const bool isFirst = metric == measurement.main;
            if (estimate.samples > 0 && (isFirst || estimate.statistic == Estimate::QUANTILE))
            {
                const double factor = std::max({estimate.shortfall,
                                                std::pow(GetError(estimate) / TARGET_ERROR, 2),
                                                estimate.settled ? 0.0 : 1.5});
                double& need = isFirst ? needs.first : needs.quantiles;
                need = std::max(need, factor);
            }
        }
    }
    return needs;
}

/// Run until the goal is met, or is out of reach.
void
RunToGoal(Sampler& sampler, const SampleGoal& goal)
{
    constexpr double STRIDE = 20000;
    const double usual = goal.share * (goal.quantilesOnly ? QUANTILE_WORK : USUAL_WORK);
    const double most = goal.quantilesOnly ? usual : goal.share * goal.patience * MOST_WORK;
    Progress progress("sampling");
    double done = 0;
    // Work is counted in small steps at first, as one packet can take a million draws.
    const auto runTo = [&](double packets, double work) {
        while (done < packets && sampler.GetWork() < work)
        {
            const auto count =
                static_cast<uint64_t>(std::ceil(std::min({STRIDE, packets - done, done + 1})));
            if (!sampler.Run(count))
            {
                return false;
            }
            done += count;
            progress.Set(std::min(1.0, sampler.GetWork() / std::max(work, usual)));
        }
        return done >= packets;
    };

    // Traffic that repeats can drift against the mechanism, so its sample is as long as the run.
    double horizon = 0;
    for (const auto& lane : sampler.lanes)
    {
        horizon += lane.flow.law->repeats && !goal.quantilesOnly ? lane.flow.horizon : 0;
    }
    if (horizon > 0 && (!runTo(horizon, most) || !sampler.isRandom))
    {
        return;
    }
    for (bool goesOn = runTo(FIRST_PACKETS * sampler.lanes.size(), usual); goesOn;)
    {
        const Needs needs = FindNeeds(sampler, goal.questions);
        const double first = goal.quantilesOnly ? 0 : needs.first;
        const double work = sampler.GetWork();
        const bool beyondUsual = first > 1 && work >= usual / 4 && first * work <= most;
        const double factor =
            work >= usual ? (beyondUsual ? first : 0) : std::max(first, needs.quantiles);
        // The margin keeps it from stopping at an interval that is narrow by chance.
        goesOn = factor > 1 &&
                 (runTo(done * std::min(1.2 * factor, 4.0), work >= usual ? most : usual) ||
                  (sampler.GetWork() >= usual && work < usual));
    }
}

std::string
DescribeErrors(const Measurement& measurement, uint64_t packets, bool quantilesOnly)
{
    std::vector<std::string> errors;
    std::vector<std::string> unsettled;
    for (const auto& [metric, estimate, isModelled, isCertain, isDetail] : measurement.entries)
    {
        const bool isFirst = !quantilesOnly && metric == measurement.main;
        if (estimate.samples > 0 && (isFirst || estimate.statistic == Estimate::QUANTILE))
        {
            const double error = GetError(estimate);
            (estimate.settled && std::isfinite(error) ? errors : unsettled)
                .push_back(estimate.settled && std::isfinite(error)
                               ? Say(metric.GetKey(),
                                     " to ",
                                     std::fixed,
                                     std::setprecision(1),
                                     std::max(0.1, 100 * error),
                                     "%")
                               : metric.GetKey());
        }
    }
    return Say(quantilesOnly ? "the quantiles come" : "the values come",
               " from the recursion on a sample of ",
               packets,
               " packets",
               errors.empty() ? "" : ", which gives " + Join(errors, ", "),
               unsettled.empty() ? ""
                                 : "; it is too short to settle " + Join(unsettled, ", ") +
                                       ", which may be far off");
}

/// Let each quantile of @p forecast be any of those of orders 1% of its tail away.
void
AllowForSteps(const Sampler& sampler,
              const Sampler::Lane& lane,
              const Questions& questions,
              Forecast& forecast)
{
    std::array<Questions, 2> shifted{questions, questions};
    for (std::size_t i = 0; i < questions.quantiles.size(); ++i)
    {
        const double order = questions.quantiles[i];
        shifted[0].quantiles[i] -= TARGET_ERROR * std::min(order, 1 - order);
        shifted[1].quantiles[i] += TARGET_ERROR * std::min(order, 1 - order);
    }
    const auto entries = sampler.Measure(lane, questions).entries;
    const auto low = sampler.Measure(lane, shifted[0]).entries;
    const auto high = sampler.Measure(lane, shifted[1]).entries;
    for (std::size_t i = 0; i < entries.size(); ++i)
    {
        const double error = TARGET_ERROR * std::abs(entries[i].estimate.value);
        if (forecast.FindMain(entries[i].metric))
        {
            forecast.values[entries[i].metric][forecast.kind].error =
                [bounds = Bounds{low[i].estimate.value - error, high[i].estimate.value + error}](
                    double /* risk */) { return bounds; };
        }
    }
}

Forecast
Conclude(const Sampler& sampler, const Sampler::Lane& lane, const SampleGoal& goal)
{
    Forecast forecast;
    forecast.kind = PredictionKind::APPROXIMATE;
    forecast.tails = sampler.replay->Predict(lane.subject, {{}}, sampler.GetCoverage()).tails;
    KeepAlive(sampler.replay, forecast);

    const Measurement measurement = sampler.Measure(lane, goal.questions);
    for (const auto& [metric, estimate, isModelled, isCertain, isDetail] : measurement.entries)
    {
        // The greatest value of a sample says only how long that was.
        if (estimate.samples > 0 && metric.kind != Metric::MAXIMUM &&
            (!goal.quantilesOnly || estimate.statistic == Estimate::QUANTILE))
        {
            forecast.Set(metric, estimate.value);
            const bool trusted = estimate.interval &&
                                 (estimate.settled || estimate.statistic == Estimate::RARE_SHARE);
            forecast.values[metric][forecast.kind].error =
                trusted ? estimate.interval : [](double /* risk */) { return ANY_VALUE; };
            // A pseudowire's late loss has a model and a bound, and a note of its own.
            if (estimate.statistic == Estimate::RARE_SHARE && !estimate.settled &&
                lane.memory.canLose && !(metric == metric::LATE_LOSS))
            {
                forecast.notes.push_back(Say("the sample lost ",
                                             std::llround(estimate.value * estimate.samples),
                                             " packets, too few to settle ",
                                             metric.GetKey()));
            }
        }
    }

    const bool isTheRun = !sampler.isRandom && lane.packets == lane.flow.horizon;
    if (isTheRun)
    {
        forecast.notes.clear();
        AllowForSteps(sampler, lane, goal.questions, forecast);
    }
    forecast.notes.insert(forecast.notes.begin(),
                          isTheRun ? Say("the values come from the recursion on the ",
                                         lane.packets,
                                         " packets of the declared law")
                                   : DescribeErrors(measurement, lane.packets, goal.quantilesOnly));
    return forecast;
}

/// How a sample stands against a search's limits.
struct Standing
{
    std::optional<Limit> broken; //!< One that it rules out
    std::optional<Limit> open;   //!< One that it cannot tell of yet
    bool looksBroken{false};     //!< Whether the value of such a one lies above it
    bool isShort{false};         //!< Whether the queue's memory asks for more packets
};

/// @param isLast whether a loss that has not shown is now taken as none
Standing
FindStanding(const Sampler& sampler, const Questions& questions, bool isLast)
{
    Standing standing;
    for (const auto& lane : sampler.lanes)
    {
        Measurement measurement = sampler.Measure(lane, questions);
        // With no limit, the values themselves are wanted.
        const double least =
            questions.limits.empty() ? questions.packets / 4 / sampler.lanes.size() : 0;
        standing.isShort =
            standing.isShort || lane.packets < std::max(least, lane.memory.CountForMean());
        for (const Limit& limit : questions.limits)
        {
            const Estimate* estimate = measurement.Find(limit.metric);
            if (!estimate || estimate->samples == 0)
            {
                continue;
            }
            // A sample that starts empty errs low while it is short, so it can rule out early.
            Bounds bounds = estimate->interval ? estimate->interval(LIMIT_RISK) : ANY_VALUE;
            if (estimate->statistic == Estimate::RARE_SHARE && estimate->value == 0)
            {
                bounds.high *= isLast || !lane.memory.canLose ? 0 : lane.memory.lossBurst;
            }
            standing.broken = bounds.low > limit.most ? limit : standing.broken;
            standing.open = bounds.high > limit.most ? limit : standing.open;
            standing.looksBroken = standing.looksBroken || estimate->value > limit.most;
        }
    }
    return standing;
}

/// Run until the limits are kept. @return one that is broken, or that the sample could not show
std::optional<Limit>
RunToDecision(Sampler& sampler,
              const Questions& questions,
              const std::function<void()>& setMemories)
{
    const double first = std::min(8192.0, questions.packets / 16);
    constexpr double MOST = 4e6; // Enough to settle a load of 0.98
    const Limit unsettled{metric::LOAD, 1};
    bool hasMemories = false;
    for (double done = 0, goal = std::floor(first); sampler.Run(goal - done);
         done = goal, goal *= 2)
    {
        Progress::Pulse();
        const double work = std::max(goal, sampler.GetWork() / 4);
        const bool isLast = work >= questions.packets;
        Standing standing = FindStanding(sampler, questions, isLast);
        if (standing.broken || questions.scope == Questions::FIRST_LOOK)
        {
            return standing.broken;
        }
        if (standing.open && (isLast || (standing.looksBroken && 4 * work >= questions.packets)))
        {
            return standing.open;
        }
        // The memory can take longer to work out than a short sample does.
        if (!standing.open && !std::exchange(hasMemories, true))
        {
            setMemories();
            standing = FindStanding(sampler, questions, isLast);
        }
        if (!standing.open && !standing.isShort)
        {
            return std::nullopt;
        }
        for (const auto& lane : sampler.lanes)
        {
            if (lane.memory.CountForMean() > MOST * lane.packets / work)
            {
                return unsettled;
            }
        }
    }
    return unsettled;
}

/// @return the values at the end of a search's sample, which keep the limits unless one is @p
/// broken
Forecast
ConcludeSearch(const Sampler& sampler,
               const Sampler::Lane& lane,
               const Questions& questions,
               std::optional<Limit> broken)
{
    Forecast forecast;
    forecast.kind = PredictionKind::APPROXIMATE;
    forecast.broken = broken;
    for (const auto& [metric, estimate, isModelled, isCertain, isDetail] :
         sampler.Measure(lane, questions).entries)
    {
        if (estimate.samples > 0 && metric.kind != Metric::MAXIMUM)
        {
            forecast.values[metric][forecast.kind] = {estimate.value,
                                                      0,
                                                      estimate.value > 0 ? estimate.interval
                                                                         : nullptr};
        }
    }
    forecast.tails = sampler.replay->Predict(lane.subject, {{}}, sampler.GetCoverage()).tails;
    KeepAlive(sampler.replay, forecast);
    return forecast;
}

} // namespace

std::map<uint32_t, Forecast>
ForecastSample(const Mechanism& mechanism,
               const Traffic& traffic,
               const std::vector<uint32_t>& subjects,
               const SampleGoal& goal)
{
    Sampler sampler(mechanism, traffic, subjects, goal.questions);
    const auto setMemories = [&] {
        for (auto& lane : sampler.lanes)
        {
            lane.memory = FindMemory(mechanism, traffic, lane.subject);
        }
    };
    std::optional<Limit> broken;
    if (goal.questions.IsSearch())
    {
        broken = RunToDecision(sampler, goal.questions, setMemories);
    }
    else
    {
        setMemories();
        RunToGoal(sampler, goal);
        if (!sampler.isRandom)
        {
            sampler.replay->Drain();
        }
    }
    std::map<uint32_t, Forecast> forecasts;
    for (const auto& lane : sampler.lanes)
    {
        forecasts[lane.subject] = goal.questions.IsSearch()
                                      ? ConcludeSearch(sampler, lane, goal.questions, broken)
                                      : Conclude(sampler, lane, goal);
        if (!goal.questions.IsSearch() && lane.flow.law->repeats && mechanism.CanLock(lane.subject))
        {
            forecasts[lane.subject].notes.emplace_back(
                "traffic that repeats can lock to the mechanism, so another start or a slightly "
                "different rate may give very different values");
        }
    }
    return forecasts;
}

} // namespace ns3::vacation
