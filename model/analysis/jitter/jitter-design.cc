/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "jitter-design.h"

#include "model/analysis/arrivals/design-sample.h"
#include "model/analysis/arrivals/trace-packets.h"
#include "model/analysis/jitter/jitter-recursion.h"
#include "model/analysis/jitter/phased-jitter-model.h"
#include "model/analysis/numerics/progress.h"
#include "model/analysis/recursion/own-draws.h"
#include "model/policy/message-text.h"

#include "ns3/playout-intervals.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

/// The three quantities that a design limits.
struct Outcome
{
    double variance;
    double wait;
    double loss;
};

/// Adds the gaps between departures, in nanoseconds from the first such gap.
struct GapTotals : WaitTotals
{
    void OnRelease(Ticks gap, Ticks /* late */) override
    {
        if (gap > 0)
        {
            origin = gaps++ == 0 ? gap : origin;
            sum += gap - origin;
            squares += std::pow(gap - origin, 2);
        }
    }

    Ticks origin{0};
    double gaps{0};
    double sum{0};
    double squares{0};
};

template <typename Model>
Outcome
Judge(const Model& model)
{
    return {model.GetGapVariance(), model.GetMeanWait(), model.GetLoss()};
}

Outcome
Judge(const JitterQueue& queue, const std::vector<TracedPacket>& packets)
{
    const bool random = queue.exponentialVacation && queue.vacation > 0;
    const JitterRule rule{queue.intervals,
                          queue.limit,
                          random ? std::nullopt : std::optional(queue.vacation)};
    GapTotals totals;
    for (uint32_t seed = 0; seed < (random ? CountReplays(packets.size()) : 1); ++seed)
    {
        ExponentialDraws draws(queue.vacation, seed);
        JitterRecursion recursion(rule, 0, totals, totals, &draws);
        std::for_each(packets.begin(), packets.end(), [&recursion](const auto& packet) {
            recursion.Offer(0, packet);
        });
        recursion.Advance(FOREVER);
    }
    const double gaps = std::max(1.0, totals.gaps);
    return {(totals.squares / gaps - std::pow(totals.sum / gaps, 2)) / 1e18,
            totals.GetMeanWait() / 1e9,
            totals.GetLoss()};
}

bool
Keeps(const JitterDesign& design, const Outcome& outcome)
{
    return outcome.variance <= design.maxVariance && outcome.wait <= design.maxWait &&
           outcome.loss <= design.maxLoss;
}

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
    return Keeps(*this, Judge(model));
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
    const auto packets = trace ? ListPackets(*trace) : std::vector<TracedPacket>{};
    // A nanosecond can move a packet of a trace into another vacation.
    const auto round = [this](double seconds) {
        return trace ? ToNanoseconds(seconds) / 1e9 : seconds;
    };
    DesignSample sample(law, arrivalRate, DurationLaw::Constant(1e-9));
    const Progress progress("designing");
    const auto judge = [&](uint32_t capacity, double seconds) {
        const JitterQueue queue = Describe(capacity, round(seconds));
        const auto solve = [&] {
            return sample.IsPoisson() ? Judge(JitterModel(queue))
                                      : Judge(PhasedJitterModel(queue, law));
        };
        const auto replay = [&](const std::vector<TracedPacket>& drawn) {
            const Outcome seen = Judge(queue, drawn);
            return Outcome{seen.variance / DesignSample::MEAN_MARGIN,
                           seen.wait / DesignSample::MEAN_MARGIN,
                           seen.loss / DesignSample::LOSS_MARGIN};
        };
        Progress::Pulse();
        const Outcome outcome = trace ? Judge(queue, packets) : sample.Judge(solve, replay);
        sampled = sampled || sample.WasUsed();
        return outcome;
    };
    sampled = false;

    // A longer vacation worsens all three quantities, and a larger buffer the wait.
    double leastWait = HUGE_VAL;
    double leastLoss = HUGE_VAL;
    double leastVariance = HUGE_VAL;
    for (uint32_t capacity = GetSmallestCapacity(margin); capacity <= maxCapacity; capacity += 2)
    {
        const Outcome outcome = judge(capacity, vacation.low);
        if (Keeps(*this, outcome))
        {
            // A search in ratios cannot start from zero.
            const SearchRange range{vacation.low > 0 || vacation.step > 0 ? vacation.low
                                                                          : vacation.high * 1e-6,
                                    vacation.high,
                                    vacation.step};
            const auto longest = Maximize(
                range,
                60,
                [&](double seconds) {
                    return Keeps(*this, judge(capacity, seconds)) ? std::optional(seconds)
                                                                  : std::nullopt;
                },
                trace || sampled ? 1e-4 : 1e-7);
            return Describe(capacity, round(longest ? longest->value : vacation.low));
        }
        leastWait = std::min(leastWait, outcome.wait);
        if (outcome.wait > maxWait)
        {
            break;
        }
        leastLoss = std::min(leastLoss, outcome.loss);
        leastVariance =
            outcome.loss <= maxLoss ? std::min(leastVariance, outcome.variance) : leastVariance;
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
