/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-design.h"

#include "model/analysis/arrivals/design-sample.h"
#include "model/analysis/numerics/progress.h"
#include "model/analysis/numerics/root-search.h"
#include "model/analysis/sleep/frame-sleep-model.h"
#include "model/analysis/sleep/phased-sleep-model.h"
#include "model/analysis/sleep/sleep-cell-fit.h"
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
    bool sampled{false};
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

Outcome
SolveModel(const SleepQueue& queue, const ArrivalLaw& law)
{
    if (law.GetShape() == ArrivalLaw::POISSON)
    {
        const SleepModel model(queue);
        return {model.GetEnergyGain(),
                model.GetEnergyRate(),
                model.GetMeanSojourn(),
                [model](double time) { return model.GetSojournTail(time); },
                [model](double time) { return model.GetAwayTail(time); }};
    }
    const auto model = std::make_shared<PhasedSleepModel>(queue, law);
    const ByRadioState shares = model->GetShares();
    const double power = GetEnergy(shares, queue.power);
    return {1 - power / GetEnergyWithoutSleep(shares, queue.power),
            power,
            model->GetMeanSojourn(),
            [model](double time) { return model->GetSojournTail(time); },
            [](double /* time */) { return 0.0; }};
}

/// @param replay gives the result for a limit on the delay
Outcome
FromReplay(const SleepDesign& design,
           bool sampled,
           const std::function<SleepReplay(double)>& replay)
{
    const double limit = design.maxDelay * (sampled ? DesignSample::MEAN_MARGIN : 1);
    const SleepReplay result = replay(limit);
    const auto tail = [=](double time) { return time == limit ? result.late : replay(time).late; };
    return {result.gain, result.power, result.meanDelay, tail, tail, sampled};
}

Outcome
ReplaySample(const SleepDesign& design,
             const SleepDesign::Choice& choice,
             const std::vector<TracedPacket>& packets)
{
    return FromReplay(design, true, [&design, choice, &packets](double limit) {
        return ReplaySleep(design, choice, packets, limit);
    });
}

Outcome
ReplayCell(const SleepDesign& design, const SleepDesign::Choice& choice, const SleepCellFit& fit)
{
    return FromReplay(design, fit.IsSampled(), [choice, &fit](double limit) {
        return fit.Replay(choice, limit);
    });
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

/// Judges a choice of sleep windows over the possible rates.
class RateFit
{
  public:
    explicit RateFit(const SleepDesign& design)
        : m_design(design)
    {
        if (design.frame > 0 && !design.cell && design.law.GetShape() != ArrivalLaw::POISSON)
        {
            throw std::invalid_argument(
                "without a cell, a design in frames takes Poisson arrivals alone");
        }
        for (const double rate : design.rates)
        {
            m_samples.emplace_back(design.law, rate, design.queue.service);
            if (design.cell)
            {
                m_cells.emplace_back(design, rate);
            }
        }
    }

    /// @return the outcome at each rate, or none if the final window is too long
    std::vector<Outcome> ListOutcomes(const SleepDesign::Choice& choice)
    {
        SleepQueue queue = m_design.queue;
        queue.windows = SleepWindows::OfClass(m_design.sleepClass,
                                              choice.initialWindow,
                                              choice.factor,
                                              choice.maxExponent);
        std::vector<Outcome> outcomes;
        if (queue.windows.GetStages().back() >
            (m_design.frame > 0 ? MAX_WINDOW_FRAMES : MAX_WINDOW_SECONDS))
        {
            return outcomes;
        }
        for (std::size_t i = 0; i < m_samples.size(); ++i)
        {
            queue.arrivalRate = m_design.rates[i];
            outcomes.push_back(
                m_design.cell ? ReplayCell(m_design, choice, m_cells[i])
                : m_design.frame > 0
                    ? EvaluateFrames(m_design, queue.windows, queue.arrivalRate)
                    : m_samples[i].Judge([&] { return SolveModel(queue, m_design.law); },
                                         [&](const auto& packets) {
                                             return ReplaySample(m_design, choice, packets);
                                         }));
        }
        return outcomes;
    }

    std::optional<SleepDesign::Result> Evaluate(const SleepDesign::Choice& choice)
    {
        const auto outcomes = ListOutcomes(choice);
        const bool sampled = std::any_of(outcomes.begin(),
                                         outcomes.end(),
                                         [](const Outcome& outcome) { return outcome.sampled; });
        const double limit = m_design.maxDelay * (sampled ? DesignSample::MEAN_MARGIN : 1);
        const double delay = GetMeanDelay(m_design, outcomes);
        // Markov's inequality and the floor settle most choices without an inversion.
        const double allowed = 1 - m_design.quantile.value_or(0);
        if (outcomes.empty() ||
            (delay > allowed * limit &&
             (!m_design.quantile || GetTail(m_design, outcomes, limit, true) > allowed ||
              GetTail(m_design, outcomes, limit) > allowed)))
        {
            return std::nullopt;
        }
        const double cost =
            Combine(m_design, outcomes, m_design.worstCase, [this](const Outcome& outcome) {
                return m_design.minimizeEnergy ? outcome.power : -outcome.gain;
            });
        return SleepDesign::Result{choice, m_design.minimizeEnergy ? cost : -cost, delay, sampled};
    }

  private:
    const SleepDesign& m_design;
    std::vector<DesignSample> m_samples;
    std::vector<SleepCellFit> m_cells;
};

/// @return the choice with the best @p score
std::optional<SleepDesign::Choice>
Search(const SleepDesign& design,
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
FindBest(const SleepDesign& design, Judge& judge)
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
    if (trace && !cell)
    {
        return SleepTraceFit(*this).Evaluate(choice);
    }
    return RateFit(*this).Evaluate(choice);
}

SleepDesign::Result
SleepDesign::Solve() const
{
    if (trace && !cell)
    {
        const SleepTraceFit fit(*this);
        const auto best = FindBest(*this, fit);
        return best ? *best : throw TargetUnreachable(fit.DescribeFloor());
    }
    if (std::isfinite(worstWait))
    {
        throw std::invalid_argument("a worst wait needs a trace on a link");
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
        load >= 1 && !trace)
    {
        throw TargetUnreachable(
            Say("the delay limit cannot be met: at a load of ", load, " no delay is finite"));
    }
    RateFit fit(*this);
    if (const auto best = FindBest(*this, fit))
    {
        return *best;
    }

    const auto quickest = Search(*this, [&](const Choice& choice) {
        const auto outcomes = fit.ListOutcomes(choice);
        return outcomes.empty() ? std::nullopt : std::optional(-GetMeanDelay(*this, outcomes));
    });
    if (!quickest)
    {
        throw std::invalid_argument("every choice has a final window that is too long");
    }
    const auto outcomes = fit.ListOutcomes(*quickest);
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
