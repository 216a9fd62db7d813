/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-design.h"

#include "model/analysis/arrivals/phased-arrivals.h"
#include "model/analysis/numerics/progress.h"
#include "model/design/sleep-fit.h"
#include "model/policy/message-text.h"

#include <numeric>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// @return the choice with the best @p score
std::optional<SleepDesign::Choice>
SearchWindows(const SleepDesign& design,
              const std::function<std::optional<double>(const SleepDesign::Choice&)>& score)
{
    const bool grows = design.sleepClass == 1;
    const bool severalFree = grows && design.initialWindow.high > design.initialWindow.low &&
                             design.factor.high > design.factor.low;
    // A trace costs more to judge, and its score is too rough to repay fine steps.
    const bool replays = design.trace || design.law.GetNPhases() == 0 ||
                         design.law.GetNPhases() > PhasedArrivals::MAX_PHASES;
    const bool exponentFree = grows && design.maxExponent.high > design.maxExponent.low;
    const std::size_t points = severalFree ? (design.quantile || replays ? 20 : 60)
                               : replays && (exponentFree || !design.trace) ? 100
                                                                            : 300;
    const double precision = !replays ? 1e-7 : severalFree ? 2e-2 : 1e-4;
    std::optional<SleepDesign::Choice> best;
    double bestScore = 0;
    const auto exponents = grows ? design.maxExponent.Sample(0) : std::vector{0.0};
    Progress progress("designing");
    double tried = 0;
    for (const double exponent : exponents)
    {
        progress.Set(tried++ / exponents.size(), 1.0 / exponents.size());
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
                const bool isGentler =
                    best && best->maxExponent == exponent && factor < best->factor;
                if (found &&
                    (!best || found->score > bestScore || (found->score == bestScore && isGentler)))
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

/// @return the best choice within the ranges of @p design
std::optional<SleepDesign::Result>
FindBestWindows(const SleepDesign& design, SleepFit& fit)
{
    // Only a choice that would be the best so far needs more than a first look.
    double bestScore = -HUGE_VAL;
    const auto best =
        SearchWindows(design, [&](const SleepDesign::Choice& choice) -> std::optional<double> {
            const auto look = fit.Evaluate(choice, Questions::FIRST_LOOK);
            const double score = !look                   ? 0
                                 : design.minimizeEnergy ? -look->objective
                                                         : look->objective;
            if (!look ||
                (score >= bestScore && !fit.IsExact() && !fit.Evaluate(choice, Questions::LIMITS)))
            {
                return std::nullopt;
            }
            bestScore = std::max(bestScore, score);
            return score;
        });
    return best ? fit.Evaluate(*best, Questions::LIMITS) : std::nullopt;
}

/// Widen each range of @p design that may, and has @p choice at an end. @return whether any did
bool
Widen(SleepDesign& design, const SleepDesign::Choice& choice)
{
    SearchRange& windows = design.initialWindow;
    const bool longer =
        windows.widens && choice.initialWindow > 0.99 * windows.high && windows.high < 1e6;
    const bool shorter =
        windows.widens && choice.initialWindow < 1.01 * windows.low && windows.low > 1e-7;
    const bool steeper =
        design.factor.widens && choice.maxExponent > 0 && choice.factor > 0.99 * design.factor.high;
    const bool deeper = design.maxExponent.widens && choice.maxExponent == design.maxExponent.high;
    windows.high *= longer ? 100 : 1;
    windows.low /= shorter ? 100 : 1;
    design.factor.high *= steeper ? 10 : 1;
    design.maxExponent.high += deeper ? 10 : 0;
    return longer || shorter || steeper || deeper;
}

/// @return the best of the designs with each of the idle timers of @p design
SleepDesign::Result
SearchIdleTimers(SleepDesign design)
{
    std::optional<SleepDesign::Result> best;
    std::string miss;
    const std::vector<double> timers = std::exchange(design.idleTimers, {});
    Progress progress("designing");
    for (std::size_t i = 0; i < timers.size(); ++i)
    {
        progress.Set(1.0 * i / timers.size(), 1.0 / timers.size());
        design.queue.idleTimer = timers[i];
        try
        {
            const auto result = design.Solve();
            const double sign = design.minimizeEnergy ? -1 : 1;
            best = !best || sign * result.objective > sign * best->objective ? result : best;
        }
        catch (const TargetUnreachable& error)
        {
            miss = error.what();
        }
    }
    return best ? *best : throw TargetUnreachable(miss);
}

} // namespace

std::optional<SleepDesign::Result>
SleepDesign::Evaluate(const Choice& choice) const
{
    return SleepFit(*this).Evaluate(choice, Questions::LIMITS);
}

SleepDesign::Result
SleepDesign::Solve() const
{
    if (!idleTimers.empty())
    {
        return SearchIdleTimers(*this);
    }
    const double total = probabilities.empty()
                             ? 1
                             : std::accumulate(probabilities.begin(), probabilities.end(), 0.0);
    if (!trace &&
        (rates.empty() || (!probabilities.empty() && probabilities.size() != rates.size()) ||
         !(std::abs(total - 1) <= 1.0001e-6)))
    {
        throw std::invalid_argument(
            "each arrival rate needs a probability, and these must sum to 1");
    }
    if (const double load =
            trace ? 0 : *std::max_element(rates.begin(), rates.end()) * queue.service.GetMean();
        load >= 1)
    {
        throw TargetUnreachable(
            Say("the delay limit cannot be met: at a load of ", load, " no delay is finite"));
    }
    SleepFit fit(*this);
    auto best = FindBestWindows(*this, fit);
    if (!best)
    {
        const Choice shortest{initialWindow.low,
                              factor.low,
                              static_cast<uint32_t>(maxExponent.low)};
        const auto getSpeed = [&fit](const Choice& choice) {
            return std::optional(-std::min(1e99, fit.FindMeanDelay(choice, Questions::FIRST_LOOK)));
        };
        throw TargetUnreachable(fit.DescribeFloor(
            fit.IsExact() ? SearchWindows(*this, getSpeed).value_or(shortest) : shortest));
    }
    SleepDesign wider = *this;
    for (int round = 0; round < 3 && Widen(wider, best->choice); ++round)
    {
        const auto other = FindBestWindows(wider, fit);
        const double gain =
            !other ? 0 : (other->objective - best->objective) * (minimizeEnergy ? -1 : 1);
        if (gain <= 1e-4 * std::abs(best->objective))
        {
            break;
        }
        best = other;
    }
    return *best;
}

} // namespace ns3::vacation
