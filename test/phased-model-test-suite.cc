/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/analysis/cycle/cycle-fluid-model.h"
#include "model/analysis/cycle/phased-cycle-model.h"
#include "model/analysis/jitter/phased-jitter-model.h"
#include "model/analysis/sleep/phased-sleep-model.h"
#include "test/vacation-test.h"

#include "ns3/gated-polling-state.h"
#include "ns3/playout-intervals.h"
#include "ns3/polling-model.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("phased-model");

const ArrivalLaw BURSTS = ArrivalLaw::Bursts(0.01, 0.03);
const ArrivalLaw ERLANG = ArrivalLaw::Erlang(3);

/// @return a Poisson process in disguise: @p phases in a ring, all with one arrival rate
ArrivalLaw
MakeEqualPhases(std::size_t phases)
{
    RowMajor hidden(phases * phases);
    RowMajor arriving(phases * phases);
    for (std::size_t i = 0; i < phases; ++i)
    {
        const double leaving = 0.3 + 0.1 * i;
        hidden[i * phases + i] = -1 - leaving;
        hidden[i * phases + (i + 1) % phases] = leaving;
        arriving[i * phases + i] = 0.75;
        arriving[i * phases + (i + phases - 1) % phases] = 0.25;
    }
    return ArrivalLaw::Markov(hidden, arriving);
}

SleepQueue
MakeSleep(double rate, uint32_t sleepClass = 1)
{
    return {rate,
            DurationLaw::Constant(1e-3),
            SleepWindows::OfClass(sleepClass, 2e-3, 2, 3),
            false,
            1e-3,
            1e-3,
            {{1, 0.2, 0.2, 0}}};
}

JitterQueue
MakeJitter(bool exponential = false)
{
    return {1000, GetAlgorithmBIntervals(18, 2, 1e-3, 0), 10, 1e-3, exponential};
}

VACATION_TEST(EqualPhasesGiveThePoissonCycle)
{
    for (const CycleQueue& queue : {CycleQueue{0.01, 0.03, 1e-3, 280, {}},
                                    CycleQueue{0.0105, 0.03, 1e-3, 200, {}},
                                    CycleQueue{0.0037, 0.009, 1e-3, 400, 6},
                                    CycleQueue{0.01, 0.01, 1e-3, 700, {}},
                                    CycleQueue{0.01, 0.01, 1e-3, 1200, 5}})
    {
        const CycleModel poisson(queue);
        const PhasedCycleModel phased(queue, MakeEqualPhases(2));
        EXPECT_CLOSE(phased.GetMeanWait(), poisson.GetMeanWait(), 1e-9);
        EXPECT_CLOSE(phased.GetMeanQueue(), poisson.GetMeanQueue(), 1e-9);
        EXPECT_CLOSE(phased.GetLoss(), poisson.GetLoss(), 1e-9);
        for (const double wait : {0.0, 0.0023, 0.0171})
        {
            EXPECT_NEAR(phased.GetWaitTail(wait), poisson.GetWaitTail(wait), 1e-9);
        }
    }
    const CycleQueue small{0.002, 0.005, 1e-3, 200, 12};
    EXPECT_CLOSE(PhasedCycleModel(small, MakeEqualPhases(16), false).GetMeanWait(),
                 CycleModel(small).GetMeanWait(),
                 1e-9);
    EXPECT_EQ(*PhasedCycleModel::FindSmallestBuffer(small, MakeEqualPhases(2), 1e-5),
              *CycleModel::FindSmallestBuffer(small, 1e-5));
}

VACATION_TEST(EqualPhasesGiveThePoissonSleep)
{
    for (const uint32_t sleepClass : {1, 2, 3})
    {
        for (const bool exponential : {false, true})
        {
            SleepQueue queue = MakeSleep(300, sleepClass);
            queue.exponentialWindows = exponential;
            queue.service = exponential ? DurationLaw::Exponential(1e-3)
                                        : DurationLaw::Discrete({{2e-4, 3}, {2e-3, 1}});
            const SleepModel poisson(queue);
            const PhasedSleepModel phased(queue, MakeEqualPhases(sleepClass == 2 ? 16 : 2));
            EXPECT_CLOSE(phased.GetMeanSojourn(), poisson.GetMeanSojourn(), 1e-9);
            EXPECT_CLOSE(GetEnergy(phased.GetShares(), queue.power), poisson.GetEnergyRate(), 1e-9);
            // Each tail is a numerical inversion of its own.
            EXPECT_NEAR(phased.GetSojournTail(0.0077), poisson.GetSojournTail(0.0077), 1e-5);
        }
    }
}

VACATION_TEST(EqualPhasesGiveThePoissonJitterBuffer)
{
    for (const bool exponential : {false, true})
    {
        const JitterModel poisson(MakeJitter(exponential));
        const PhasedJitterModel phased(MakeJitter(exponential),
                                       MakeEqualPhases(exponential ? 2 : 16));
        EXPECT_CLOSE(phased.GetGapVariance(), poisson.GetGapVariance(), 1e-9);
        EXPECT_CLOSE(phased.GetMeanWait(), poisson.GetMeanWait(), 1e-9);
        EXPECT_CLOSE(phased.GetLoss(), poisson.GetLoss(), 1e-9);
        EXPECT_NEAR(phased.GetGapTail(2.1e-3), poisson.GetGapTail(2.1e-3), 1e-9);
    }
}

VACATION_TEST(EqualPhasesGiveThePoissonPolling)
{
    const PollingModel model(ReadGatedLimits(2, {"", "12"}, {"", ""}, {"", "1,3:0.9,0.1,0.2,0.8"}),
                             1e-3,
                             12e-3);
    const auto poisson = model.Solve(1, 250);
    for (const std::size_t phases : {2, 16})
    {
        const auto phased = model.Solve(1, 250, MakeEqualPhases(phases));
        EXPECT_CLOSE(phased.GetMeanWait(), poisson.GetMeanWait(), 1e-9);
        EXPECT_NEAR(phased.GetWaitTail(0.0213), poisson.GetWaitTail(0.0213), 1e-9);
    }
}

// These values come from dense chains of the queue and the phase, solved apart from this module.
VACATION_TEST(ModelsMatchSeparateSolutions)
{
    EXPECT_CLOSE(PhasedCycleModel({0.01, 0.03, 1e-3, 200, {}}, BURSTS).GetMeanWait(),
                 0.03367342094,
                 1e-8);
    EXPECT_CLOSE(PhasedCycleModel({0.01, 0.03, 1e-3, 300, {}}, ERLANG).GetMeanWait(),
                 0.01263794386,
                 1e-6);
    EXPECT_CLOSE(PhasedSleepModel(MakeSleep(200), BURSTS).GetMeanSojourn(), 0.008460874382, 1e-6);
    EXPECT_CLOSE(PhasedSleepModel(MakeSleep(300), ERLANG).GetMeanSojourn(), 0.003507701733, 1e-6);
    EXPECT_CLOSE(PhasedJitterModel(MakeJitter(), BURSTS).GetGapVariance(), 3.702316272e-05, 1e-6);
    EXPECT_CLOSE(PhasedJitterModel(MakeJitter(), BURSTS).GetLoss(), 0.1064106396, 1e-6);
    const PollingModel polling(ReadGatedLimits(2, {"", "12"}, {"", ""}, {"", "1:1"}), 1e-3, 12e-3);
    EXPECT_CLOSE(polling.Solve(0, 200, BURSTS).GetMeanWait(), 0.02301084615, 1e-6);
    EXPECT_CLOSE(polling.Solve(1, 300, ERLANG).GetMeanWait(), 0.01473282731, 1e-6);
}

VACATION_TEST(FluidCycleKeepsItsStatedError)
{
    for (const double load : {0.2, 0.8})
    {
        // The fluid model takes only windows that are too long for the exact one.
        const CycleQueue queue{1.0005, 2.5, 1e-3, load * 400, {}};
        const CycleModel exact(queue);
        const CycleFluidModel fluid(queue);
        EXPECT_CLOSE(fluid.GetMeanWait(), exact.GetMeanWait(), fluid.GetError());
        EXPECT(fluid.GetError() < 0.01);
        EXPECT_NEAR(fluid.GetWaitTail(1), exact.GetWaitTail(1), 2e-3);
    }
}

VACATION_TEST(LargeOverloadedBufferAddsWholeCycles)
{
    const CycleModel small({0.01, 0.03, 1e-3, 1250.0 / 3, 300});
    const CycleModel large({0.01, 0.03, 1e-3, 1250.0 / 3, 20000});
    EXPECT_CLOSE(large.GetLoss(), 0.2, 1e-9);
    EXPECT_CLOSE(large.GetMeanWait(), small.GetMeanWait() + 1970 * 0.03, 1e-9);
    EXPECT_CLOSE(large.GetWaitQuantile(0.9), small.GetWaitQuantile(0.9) + 1970 * 0.03, 1e-8);
}

} // namespace

} // namespace ns3::vacation::test
