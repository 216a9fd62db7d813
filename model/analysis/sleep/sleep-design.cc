/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-design.h"

#include "model/analysis/numerics/root-search.h"
#include "model/analysis/sleep/frame-sleep-model.h"
#include "model/analysis/sleep/sleep-trace-fit.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <numeric>

namespace ns3::vacation
{

namespace
{

constexpr double MAX_WINDOW_SECONDS = 1e6;
constexpr double MAX_WINDOW_FRAMES = 130944;

/// One choice at one rate.
struct Outcome
{
    double gain;
    double power;
    double meanDelay;
    std::function<double(double)> tail;
    std::function<double(double)> tailFloor; //!< A cheap lower bound of the tail
};

Outcome
EvaluateFrames(const SleepDesign& design, const SleepWindows& windows, double rate)
{
    const double frame = design.frame;
    const FrameSleepModel model(design.sleepClass,
                                windows,
                                std::lround(design.queue.listen / frame),
                                rate * frame);
    ByRadioState shares = model.GetShares();
    double mean = frame / 2;
    for (const auto& gap : model.GetGaps())
    {
        const double busy = gap.rate * gap.frames * rate * design.queue.service.GetMean();
        shares[RadioState::BUSY] += busy;
        shares[gap.listens ? RadioState::LISTENING : RadioState::IDLE] -= busy;
        mean += gap.rate * gap.frames * gap.frames * frame / 2;
    }
    const auto tail = [model, frame](double delay) {
        double above = 0;
        for (const auto& gap : model.GetGaps())
        {
            above += gap.rate * std::clamp(gap.frames + 0.5 - delay / frame, 0.0, gap.frames);
        }
        return above;
    };
    const double power = GetEnergy(shares, design.queue.power);
    return {1 - power / GetEnergyWithoutSleep(shares, design.queue.power), power, mean, tail, tail};
}

std::vector<Outcome>
EvaluateRates(const SleepDesign& design, const SleepDesign::Choice& choice)
{
    SleepQueue queue = design.queue;
    queue.windows = SleepWindows::OfClass(design.sleepClass,
                                          choice.initialWindow,
                                          choice.factor,
                                          choice.maxExponent);
    std::vector<Outcome> outcomes;
    if (queue.windows.GetStages().back() >
        (design.frame > 0 ? MAX_WINDOW_FRAMES : MAX_WINDOW_SECONDS))
    {
        return outcomes;
    }
    for (const double rate : design.rates)
    {
        if (design.frame > 0)
        {
            outcomes.push_back(EvaluateFrames(design, queue.windows, rate));
            continue;
        }
        queue.arrivalRate = rate;
        const SleepModel model(queue);
        Outcome& outcome = outcomes.emplace_back(
            Outcome{model.GetEnergyGain(), model.GetEnergyRate(), model.GetMeanSojourn(), {}, {}});
        if (design.quantile)
        {
            outcome.tail = [model](double time) { return model.GetSojournTail(time); };
            outcome.tailFloor = [model](double time) { return model.GetAwayTail(time); };
        }
    }
    return outcomes;
}

/// @return the greatest of @p value over the rates, or its expectation
template <typename Value>
double
Combine(const SleepDesign& design,
        const std::vector<Outcome>& outcomes,
        bool greatest,
        const Value& value)
{
    double combined = greatest ? -HUGE_VAL : 0;
    for (std::size_t i = 0; i < outcomes.size(); ++i)
    {
        combined = greatest ? std::max(combined, value(outcomes[i]))
                            : combined + value(outcomes[i]) * (design.probabilities.empty()
                                                                   ? 1.0 / outcomes.size()
                                                                   : design.probabilities[i]);
    }
    return combined;
}

double
GetMeanDelay(const SleepDesign& design, const std::vector<Outcome>& outcomes)
{
    return Combine(design, outcomes, !design.softLimit, [](const Outcome& outcome) {
        return outcome.meanDelay;
    });
}

double
GetTail(const SleepDesign& design,
        const std::vector<Outcome>& outcomes,
        double delay,
        bool floor = false)
{
    return Combine(design, outcomes, !design.softLimit, [=](const Outcome& outcome) {
        return floor ? outcome.tailFloor(delay) : outcome.tail(delay);
    });
}

/// @return the choice with the best @p score
std::optional<SleepDesign::Choice>
Search(const SleepDesign& design,
       const std::function<std::optional<double>(const SleepDesign::Choice&)>& score)
{
    const bool grows = design.sleepClass == 1;
    const bool severalFree = grows && design.initialWindow.high > design.initialWindow.low &&
                             design.factor.high > design.factor.low;
    // A trace costs more to judge, and its score is too rough to repay fine steps.
    const bool exponentFree = grows && design.maxExponent.high > design.maxExponent.low;
    const std::size_t points = severalFree ? (design.quantile || design.trace ? 20 : 60)
                               : design.trace && exponentFree ? 100
                                                              : 300;
    const double precision = !design.trace ? 1e-7 : severalFree ? 2e-2 : 1e-4;
    std::optional<SleepDesign::Choice> best;
    double bestScore = 0;
    for (const double exponent : grows ? design.maxExponent.Sample(0) : std::vector{0.0})
    {
        Maximize(
            grows && exponent > 0 ? design.factor
                                  : SearchRange{design.factor.low, design.factor.low, 0},
            severalFree ? points / 3 : points,
            [&](double factor) {
                const auto found = Maximize(
                    design.initialWindow,
                    points,
                    [&](double window) {
                        return score({window, factor, static_cast<uint32_t>(exponent)});
                    },
                    precision);
                if (found && (!best || found->score > bestScore))
                {
                    best = {found->value, factor, static_cast<uint32_t>(exponent)};
                    bestScore = found->score;
                }
                return found ? std::optional(found->score) : std::nullopt;
            },
            precision);
    }
    return best;
}

/// @return the best result of @p judge, which has the method Evaluate
template <typename Judge>
std::optional<SleepDesign::Result>
FindBest(const SleepDesign& design, const Judge& judge)
{
    const auto best = Search(design, [&](const SleepDesign::Choice& choice) {
        const auto result = judge.Evaluate(choice);
        return result
                   ? std::optional(design.minimizeEnergy ? -result->objective : result->objective)
                   : std::nullopt;
    });
    return best ? judge.Evaluate(*best) : std::nullopt;
}

} // namespace

std::optional<SleepDesign::Result>
SleepDesign::Evaluate(const Choice& choice) const
{
    if (trace)
    {
        return SleepTraceFit(*this).Evaluate(choice);
    }
    const auto outcomes = EvaluateRates(*this, choice);
    const double delay = GetMeanDelay(*this, outcomes);
    // Markov's inequality and the floor settle most choices without an inversion.
    const double allowed = 1 - quantile.value_or(0);
    if (outcomes.empty() || (delay > allowed * maxDelay &&
                             (!quantile || GetTail(*this, outcomes, maxDelay, true) > allowed ||
                              GetTail(*this, outcomes, maxDelay) > allowed)))
    {
        return std::nullopt;
    }
    const double cost = Combine(*this, outcomes, worstCase, [this](const Outcome& outcome) {
        return minimizeEnergy ? outcome.power : -outcome.gain;
    });
    return Result{choice, minimizeEnergy ? cost : -cost, delay};
}

SleepDesign::Result
SleepDesign::Solve() const
{
    if (trace)
    {
        const SleepTraceFit fit(*this);
        const auto best = FindBest(*this, fit);
        return best ? *best : throw TargetUnreachable(fit.DescribeFloor());
    }
    if (std::isfinite(worstWait))
    {
        throw std::invalid_argument("a worst wait needs a trace");
    }
    const double total = probabilities.empty()
                             ? 1
                             : std::accumulate(probabilities.begin(), probabilities.end(), 0.0);
    if (rates.empty() || (!probabilities.empty() && probabilities.size() != rates.size()) ||
        !(std::abs(total - 1) <= 1.0001e-6))
    {
        throw std::invalid_argument(
            "each arrival rate needs a probability, and these must sum to 1");
    }
    if (const double load = *std::max_element(rates.begin(), rates.end()) * queue.service.GetMean();
        load >= 1)
    {
        throw TargetUnreachable(
            Say("the delay limit cannot be met: at a load of ", load, " no delay is finite"));
    }
    if (const auto best = FindBest(*this, *this))
    {
        return *best;
    }

    const auto quickest = Search(*this, [this](const Choice& choice) {
        const auto outcomes = EvaluateRates(*this, choice);
        return outcomes.empty() ? std::nullopt : std::optional(-GetMeanDelay(*this, outcomes));
    });
    if (!quickest)
    {
        throw std::invalid_argument("every choice has a final window that is too long");
    }
    const auto outcomes = EvaluateRates(*this, *quickest);
    const double mean = GetMeanDelay(*this, outcomes);
    const double reached =
        quantile ? FindQuantile([&](double delay) { return GetTail(*this, outcomes, delay); },
                                *quantile,
                                mean)
                 : mean;
    throw TargetUnreachable(Say(std::setprecision(4),
                                "the delay limit of ",
                                1e3 * maxDelay,
                                "ms cannot be met; the best within reach is ",
                                1e3 * reached,
                                "ms"));
}

} // namespace ns3::vacation
