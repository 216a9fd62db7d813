/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "jitter-design.h"

#include "../policy/message-text.h"

#include "ns3/playout-intervals.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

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
    if (maxCapacity < GetSmallestCapacity(margin))
    {
        throw std::invalid_argument(
            Say("the largest capacity must be at least ", GetSmallestCapacity(margin)));
    }
    // A longer vacation worsens all three quantities, and a larger buffer the wait.
    double leastWait = HUGE_VAL;
    double leastLoss = HUGE_VAL;
    double leastVariance = HUGE_VAL;
    for (uint32_t capacity = GetSmallestCapacity(margin); capacity <= maxCapacity; capacity += 2)
    {
        const JitterModel model(Describe(capacity, vacation.low));
        if (Allows(model))
        {
            // A search in ratios cannot start from zero.
            const SearchRange range{vacation.low > 0 || vacation.step > 0 ? vacation.low
                                                                          : vacation.high * 1e-6,
                                    vacation.high,
                                    vacation.step};
            const auto longest = Maximize(range, 60, [&](double seconds) {
                return Allows(JitterModel(Describe(capacity, seconds))) ? std::optional(seconds)
                                                                        : std::nullopt;
            });
            return Describe(capacity, longest ? longest->value : vacation.low);
        }
        leastWait = std::min(leastWait, model.GetMeanWait());
        if (model.GetMeanWait() > maxWait)
        {
            break;
        }
        leastLoss = std::min(leastLoss, model.GetLoss());
        leastVariance = model.GetLoss() <= maxLoss ? std::min(leastVariance, model.GetGapVariance())
                                                   : leastVariance;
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
