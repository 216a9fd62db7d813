/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "jitter-design.h"

#include "model/analysis/numerics/progress.h"
#include "model/analysis/numerics/root-search.h"
#include "model/design/design-flow.h"
#include "model/policy/message-text.h"
#include "model/prediction/mechanism/jitter-mechanism.h"

#include "ns3/playout-intervals.h"

#include <iomanip>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// Judges a buffer and its vacation by the engine's forecasts.
class JitterFit
{
  public:
    explicit JitterFit(const JitterDesign& design)
        : m_design(design),
          m_traffic{{design.trace
                         ? ToFlow(design.trace)
                         : ToFlow(design.law,
                                  design.arrivalRate,
                                  design.bitRate > 0 ? design.sizes : DurationLaw::Constant(1))}},
          m_questions(Ask(Questions::LIMITS,
                          {{metric::IDT_VARIANCE, design.maxVariance},
                           {metric::MEAN_WAIT, design.maxWait},
                           {metric::LOSS, design.maxLoss}}))
    {
    }

    /// @return the forecast; if it is @p thorough, a sample is long enough to show a rarer loss
    Forecast Judge(uint32_t capacity, double seconds, bool thorough = false)
    {
        Progress::Pulse();
        const JitterQueue queue = m_design.Describe(capacity, seconds);
        JitterMechanism mechanism;
        mechanism.rule = {queue.intervals, queue.limit, {}};
        mechanism.vacation = {seconds, queue.exponentialVacation && seconds > 0};
        mechanism.link = ToLink(m_design.trace);
        Questions questions = m_questions;
        if (thorough)
        {
            questions.packets = std::clamp(10 / m_design.maxLoss, questions.packets, 5e6);
        }
        const auto& law = m_traffic.flows[0].law;
        if (!m_design.trace && m_design.bitRate > 0)
        {
            // A slow link only adds to the loss, which a model shows further than a sample does.
            if (law->shape.empty() || law->IsMarkovian())
            {
                const Traffic instant{{ToFlow(law->law, law->rate, DurationLaw::Constant(1))}};
                Forecast forecast = Predict(mechanism, instant, m_questions)[0];
                if (!forecast.Keeps({metric::LOSS, m_design.maxLoss}))
                {
                    return forecast;
                }
            }
            mechanism.link = LinkTiming(m_design.bitRate, GetTicksPerSecond());
        }
        Forecast forecast = Predict(mechanism, m_traffic, questions)[0];
        isSampled = IsSampled(forecast, mechanism);
        needsLongSample = forecast.basis == Basis::SAMPLED && !law->repeats;
        return forecast;
    }

    bool Allows(uint32_t capacity, double seconds, bool thorough = false)
    {
        return vacation::Allows(Judge(capacity, seconds, thorough), m_questions);
    }

    /// @return the longest vacation for @p capacity, with which the shortest keeps the limits
    double FindVacation(uint32_t capacity)
    {
        const SearchRange& range = m_design.vacation;
        // A nanosecond can move a packet into another vacation, so each value is one that can be
        // set.
        const auto round = [&range](double seconds) {
            return range.step > 0 ? seconds : std::max(range.low, std::floor(seconds * 1e9) / 1e9);
        };
        // A search in ratios cannot start from zero.
        const auto values =
            SearchRange{range.low > 0 || range.step > 0 ? range.low : range.high * 1e-6,
                        range.high,
                        range.step}
                .Sample(60);
        const auto found = std::find_if(values.rbegin(), values.rend(), [&](double seconds) {
            return Allows(capacity, round(seconds));
        });
        if (found == values.rend())
        {
            return range.low;
        }
        double allowed = round(*found);
        const double precision = isSampled ? 1e-2 : m_design.trace ? 1e-4 : 1e-7;
        for (double broken = found == values.rbegin() || range.step > 0 ? allowed : *(found - 1);
             broken - allowed > std::max(2e-9, precision * allowed);)
        {
            const double middle = round((allowed + broken) / 2);
            (Allows(capacity, middle) ? allowed : broken) = middle;
        }
        for (int tries = 0;
             Allows(capacity, allowed) && needsLongSample && !Allows(capacity, allowed, true);
             ++tries)
        {
            if (allowed /= 3; tries == 1 || allowed <= range.low || range.step > 0)
            {
                return range.low;
            }
        }
        return Allows(capacity, allowed) ? allowed : range.low;
    }

    bool isSampled{false};       //!< Whether chance had a part in the last forecast
    bool needsLongSample{false}; //!< Whether a longer sample may show a loss that it did not

  private:
    const JitterDesign& m_design;
    Traffic m_traffic;
    Questions m_questions;
};

} // namespace

JitterQueue
JitterDesign::Describe(uint32_t capacity, double seconds) const
{
    return {arrivalRate,
            GetAlgorithmBIntervals(capacity, margin, meanGap, minInterval),
            limit.value_or((capacity + margin) / 2),
            seconds,
            exponentialVacation};
}

bool
JitterDesign::Allows(const JitterModel& model) const
{
    return model.GetGapVariance() <= maxVariance && model.GetMeanWait() <= maxWait &&
           model.GetLoss() <= maxLoss;
}

JitterQueue
JitterDesign::Solve() const
{
    bool sampled = false;
    return Solve(sampled);
}

JitterQueue
JitterDesign::Solve(bool& sampled) const
{
    if (maxCapacity < GetSmallestCapacity(margin))
    {
        throw std::invalid_argument(
            Say("the largest capacity must be at least ", GetSmallestCapacity(margin)));
    }
    ReadResolution();
    const Progress progress("designing");
    JitterFit fit(*this);
    const auto allows = [&](uint32_t capacity) { return fit.Allows(capacity, vacation.low); };

    // A longer vacation worsens all three quantities, and a larger buffer the wait.
    double leastWait = HUGE_VAL;
    double leastLoss = HUGE_VAL;
    double leastVariance = HUGE_VAL;
    const uint32_t smallest = GetSmallestCapacity(margin);
    const uint32_t largest = maxCapacity - (maxCapacity - smallest) % 2;
    // Large buffers take long to solve, so they are passed in strides.
    for (uint32_t last = smallest - 2, capacity = smallest; last < largest;
         last =
             std::exchange(capacity,
                           std::min(largest, capacity + (capacity < 100 ? 2 : 2 * (capacity / 8)))))
    {
        if (allows(capacity))
        {
            const uint32_t skipped = (capacity - last) / 2 - 1;
            const auto first =
                skipped == 0 ? std::nullopt
                             : FindFirst([&](uint32_t pairs) { return allows(last + 2 * pairs); },
                                         1,
                                         skipped);
            capacity = first ? last + 2 * *first : capacity;
            // A long sample takes a second, so its steps are coarse.
            while (allows(capacity) && fit.needsLongSample && capacity < largest &&
                   !fit.Allows(capacity, vacation.low, true))
            {
                capacity = std::min(largest, capacity + 2 * (1 + capacity / 12));
            }
            const double seconds = fit.FindVacation(capacity);
            fit.Judge(capacity, seconds);
            sampled = fit.isSampled;
            return Describe(capacity, seconds);
        }
        const Forecast forecast = fit.Judge(capacity, vacation.low);
        const double wait = GetWorst(forecast, metric::MEAN_WAIT);
        const double loss = GetWorst(forecast, metric::LOSS);
        if (forecast.broken && forecast.broken->metric == metric::LOAD && !fit.needsLongSample)
        {
            continue; // A larger buffer has shorter intervals.
        }
        leastWait = std::min(leastWait, wait);
        if (wait > maxWait)
        {
            break;
        }
        leastLoss = std::min(leastLoss, loss);
        leastVariance = loss <= maxLoss
                            ? std::min(leastVariance, GetWorst(forecast, metric::IDT_VARIANCE))
                            : leastVariance;
    }
    if (std::isinf(leastWait))
    {
        throw TargetUnreachable(
            "the limits cannot be met: no buffer keeps up with the mean rate of the traffic");
    }
    const auto refuse =
        [](const char* name, double wanted, double best, const char* unit, const char* given) {
            return TargetUnreachable(Say(std::setprecision(4),
                                         "the ",
                                         name,
                                         " limit of ",
                                         wanted,
                                         unit,
                                         " cannot be met; the best within reach",
                                         given,
                                         " is ",
                                         best,
                                         unit));
        };
    if (leastWait > maxWait)
    {
        throw refuse("wait", 1e3 * maxWait, 1e3 * leastWait, "ms", "");
    }
    if (leastLoss > maxLoss)
    {
        throw refuse("loss", maxLoss, leastLoss, "", " of the wait limit and the largest capacity");
    }
    throw refuse("variance", maxVariance, leastVariance, " s^2", " of the other limits");
}

} // namespace ns3::vacation
