/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/statistics/arrival-statistics.h"
#include "model/statistics/distribution-estimator.h"
#include "test/vacation-test.h"

#include "ns3/random-variable-stream.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("statistics");

bool
Covers(const Estimate& estimate, double truth)
{
    const Bounds bounds = estimate.interval(0.05);
    return bounds.low <= truth && truth <= bounds.high;
}

VACATION_TEST(IntervalsCoverTheTruthOfACorrelatedQueue)
{
    constexpr double LOAD = 0.8;
    constexpr int RUNS = 100;
    const auto random = CreateObject<ExponentialRandomVariable>();
    random->SetStream(1);
    int means = 0;
    int quantiles = 0;
    for (int run = 0; run < RUNS; ++run)
    {
        DistributionEstimator waits; // Of an M/M/1 queue
        double wait = 0;
        for (int packet = 0; packet < 30000; ++packet)
        {
            waits.Add(wait);
            wait += random->GetValue();
            wait = std::max(0.0, wait - random->GetValue() / LOAD);
        }
        means += Covers(waits.GetMean(Transient::DISCARD), LOAD / (1 - LOAD));
        quantiles +=
            Covers(waits.GetQuantile(0.95, Transient::DISCARD), std::log(LOAD / 0.05) / (1 - LOAD));
    }
    // Three binomial deviations below 95%.
    EXPECT(means >= 89);
    EXPECT(quantiles >= 89);
}

VACATION_TEST(TransientIsDiscardedOnRequest)
{
    MeanEstimator mean;
    for (int i = 0; i < 6400; ++i)
    {
        mean.Add(i < 64 ? 101 : 1);
    }
    EXPECT_EQ(mean.GetMean(Transient::DISCARD).value, 1);
    EXPECT_EQ(mean.GetMean(Transient::KEEP).value, 2);
    EXPECT_EQ(mean.GetMean(Transient::KEEP).samples, 6400);
}

VACATION_TEST(QuantileOnAnAtomIsExact)
{
    DistributionEstimator values;
    for (int i = 0; i < 1000; ++i)
    {
        values.Add(i % 10 == 0 ? 0.0123 : 0);
    }
    EXPECT_EQ(values.GetQuantile(0.95, Transient::KEEP).value, 0.0123);
    EXPECT_EQ(values.GetQuantile(0.5, Transient::KEEP).value, 0);
    EXPECT_NEAR(values.GetTail(0, Transient::KEEP).value, 0.1, 1e-12);
}

VACATION_TEST(CorrelationOfNearlyEqualGapsIsTrue)
{
    ArrivalStatistics oneOdd;
    ArrivalStatistics alternating;
    for (int packet = 0; packet <= 100; ++packet)
    {
        oneOdd.Add(packet == 100 ? 1.02 : 1, 100);
        alternating.Add(packet % 2 == 0 ? 1.01 : 0.99, 100);
    }
    EXPECT_EQ(oneOdd.TestPoisson().size(), 1); // They are not exponential, and nothing more.
    EXPECT_HAS(alternating.TestPoisson().back(), "(-0.99 at lag 1)");
}

VACATION_TEST(PoissonArrivalsRaiseNoAlarm)
{
    const auto random = CreateObject<ExponentialRandomVariable>();
    random->SetStream(2);
    for (int run = 0; run < 200; ++run)
    {
        ArrivalStatistics arrivals;
        for (int packet = 0; packet < 10 + run * 20; ++packet)
        {
            arrivals.Add(random->GetValue(), 100);
        }
        EXPECT_EQ(arrivals.TestPoisson(), {});
    }
}

VACATION_TEST(CorrelatedExponentialGapsAreNamed)
{
    const auto random = CreateObject<ExponentialRandomVariable>();
    random->SetStream(3);
    ArrivalStatistics arrivals;
    for (int pair = 0; pair < 500; ++pair)
    {
        const double gap = random->GetValue();
        arrivals.Add(gap, 100);
        arrivals.Add(gap, 100);
    }
    EXPECT_HAS(Join(arrivals.TestPoisson(), ";"), "correlated");
}

} // namespace

} // namespace ns3::vacation::test
