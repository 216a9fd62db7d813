/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "radio-profile.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

double
GetTransitionTime(const RadioProfile::Depth& depth)
{
    return depth.fallSeconds + depth.wakeSeconds;
}

/// @return what sending costs beyond the busy power
double
GetSendingExcess(double sendWatts, const ByRadioState& power, const RadioTally& tally)
{
    return sendWatts > 0 ? tally.sending * (sendWatts - power[RadioState::BUSY]) : 0;
}

} // namespace

void
RadioTally::Add(const RadioTally& other, double times)
{
    wakeUps += times * other.wakeUps;
    tooShort += times * other.tooShort;
    deep += times * other.deep;
    sending += times * other.sending;
    joules += times * other.joules;
}

bool
RadioProfile::HasOneDepth() const
{
    return depthCount == 1 && GetTransitionTime(depths[0]) == 0;
}

int
RadioProfile::ChooseDepth(double seconds) const
{
    // A period that equals the transitions holds them, however their sum was rounded.
    constexpr double ROUNDING = 1 + 1e-14;
    int depth = depthCount - 1;
    while (depth > TOO_SHORT && seconds * ROUNDING < GetTransitionTime(depths[depth]))
    {
        --depth;
    }
    return depth;
}

void
RadioProfile::Count(RadioTally& tally, int depth, double periods, double seconds) const
{
    if (depth == TOO_SHORT)
    {
        tally.tooShort += seconds;
        return;
    }
    tally.wakeUps += periods;
    tally.joules += periods * (depths[depth].fallJoules + depths[depth].wakeJoules);
    if (depth > 0)
    {
        tally.deep += seconds;
        tally.joules += seconds * depths[depth].watts;
    }
}

RadioTally
RadioProfile::Expect(double seconds, bool exponential) const
{
    RadioTally tally;
    if (!exponential)
    {
        Count(tally, ChooseDepth(seconds), 1, seconds);
        return tally;
    }
    // The probability of a deeper sleep, and the mean time in one
    double deeperShare = 0;
    double deeperTime = 0;
    double least = HUGE_VAL;
    for (int depth = depthCount - 1; depth >= TOO_SHORT; --depth)
    {
        least = std::min(least, depth == TOO_SHORT ? 0 : GetTransitionTime(depths[depth]));
        const double share = std::exp(-least / seconds);
        const double time = share * (least + seconds);
        Count(tally, depth, share - deeperShare, time - deeperTime);
        deeperShare = share;
        deeperTime = time;
    }
    return tally;
}

double
RadioProfile::GetEnergy(const ByRadioState& seconds,
                        const ByRadioState& power,
                        const RadioTally& tally) const
{
    return vacation::GetEnergy(seconds, power) + GetSendingExcess(sendWatts, power, tally) +
           tally.tooShort * power[RadioState::IDLE] + tally.joules -
           (tally.tooShort + tally.deep) * power[RadioState::ASLEEP];
}

double
RadioProfile::GetEnergyWithoutSleep(const ByRadioState& seconds,
                                    const ByRadioState& power,
                                    const RadioTally& tally) const
{
    return vacation::GetEnergyWithoutSleep(seconds, power) +
           GetSendingExcess(sendWatts, power, tally);
}

} // namespace ns3::vacation
