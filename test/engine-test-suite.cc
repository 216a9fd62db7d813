/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/analysis/recursion/own-draws.h"
#include "model/design/design-flow.h"
#include "model/prediction/mechanism/cycle-mechanism.h"
#include "model/prediction/mechanism/sleep-mechanism.h"
#include "model/prediction/target-check.h"
#include "test/link-rig.h"
#include "test/vacation-test.h"

#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/sleep-link-helper.h"
#include "ns3/string.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("engine");

constexpr Ticks MILLISECOND = 1000000;

/// A window of 2 ms in each 10 ms, in which a byte takes 1 us.
struct CountingCycle : CycleMechanism
{
    CountingCycle()
    {
        classes = {{2 * MILLISECOND, 10 * MILLISECOND, 0, {}}};
        link = {8000000, 1000000000};
    }

    void Solve(uint32_t subject,
               const Arrivals& law,
               const Traffic& traffic,
               const Questions& questions,
               Forecast& forecast) const override
    {
        ++solved;
        CycleMechanism::Solve(subject, law, traffic, questions, forecast);
    }

    mutable int solved{0};
};

Traffic
PoissonAt(double rate)
{
    return {{ToFlow(ArrivalLaw(), rate, DurationLaw::Constant(1000))}};
}

/// @return 100 packets of 1000 bytes, @p milliseconds apart
Traffic
Every(int64_t milliseconds)
{
    const auto trace = std::make_shared<ArrivalTrace>();
    for (int64_t i = 0; i < 100; ++i)
    {
        trace->frames.push_back({i * milliseconds * MILLISECOND, 1000});
    }
    return {{ToFlow(trace)}};
}

struct Departures : QueueListener
{
    void OnDeparture(const FlowPacket& packet) override
    {
        packets.push_back(packet);
        if (next)
        {
            next->Offer(0, packet);
        }
    }

    Recursion* next{nullptr};
    std::vector<FlowPacket> packets;
};

VACATION_TEST(DeparturesOfOneRecursionFeedTheNext)
{
    SleepMechanism sleep;
    sleep.settings.windows = SleepWindows::Listed({0.004});
    sleep.link = {4000000, 1000000000};
    ExponentialDraws unused(1, 0);
    std::array<Departures, 2> hops;
    const auto first = CountingCycle().CreateRecursion({&hops.front()}, unused);
    const auto second = sleep.CreateRecursion({&hops.back()}, unused);
    hops[0].next = second.get();
    first->Offer(0, {3 * MILLISECOND, 1000, 7});
    first->Offer(0, {4 * MILLISECOND, 500, 9});
    first->Advance(FOREVER);
    second->Advance(FOREVER);

    // They leave the window at 11 and 11.5 ms, and the receiver wakes at 12 ms.
    EXPECT_EQ(hops[0].packets.at(1).arrival, 11.5 * MILLISECOND);
    EXPECT_EQ(hops[1].packets.at(0).arrival, 14 * MILLISECOND);
    EXPECT_EQ(hops[1].packets.at(1).arrival, 15 * MILLISECOND);
    EXPECT_EQ(hops[1].packets[1].bytes, 500U);
    EXPECT_EQ(hops[1].packets[0].flow, 7U);
    EXPECT_EQ(hops[1].packets[1].flow, 9U);
}

VACATION_TEST(OnlyWhatHasChangedIsSolvedAgain)
{
    const CountingCycle cycle;
    Memo memo;
    const auto getWait = [&](double rate) {
        return Predict(cycle, PoissonAt(rate), {}, &memo)[0].FindMain(metric::MEAN_WAIT)->number;
    };
    const double wait = getWait(100);
    EXPECT_EQ(getWait(100), wait);
    EXPECT_EQ(cycle.solved, 1);
    EXPECT(getWait(120) > wait);
    memo.KeepFor("other settings");
    getWait(120);
    EXPECT_EQ(cycle.solved, 3);
}

VACATION_TEST(ReportFollowsAVariableThatChangesUnannounced)
{
    SleepLinkHelper sleep;
    sleep.SetAttribute("WindowScale", StringValue("ns3::ExponentialRandomVariable[Mean=1]"));
    LinkRig rig(sleep);
    rig.AddPoisson(100, 10);
    const auto getSojourn = [&rig] {
        return rig.predictor.GetReport()
            .points[0]
            .subjects[0]
            .GetMetric("mean_sojourn")
            .predicted.at(PredictionKind::EXACT);
    };
    const double before = getSojourn();
    PointerValue scale;
    rig.disc->GetAttribute("WindowScale", scale);
    scale.GetObject()->SetAttribute("Mean", DoubleValue(3));
    EXPECT(getSojourn() > 1.2 * before);
}

VACATION_TEST(ModelDeclinesASettingThatItDoesNotKnow)
{
    CountingCycle cycle;
    cycle.unknownSettings = {"GuardBand"};
    const Forecast forecast = Predict(cycle, PoissonAt(100), {})[0];
    EXPECT(!forecast.applies && forecast.values.empty());
    EXPECT(forecast.reasons.Has({Reason::UNKNOWN_SETTING}));
    EXPECT_HAS(forecast.reasons.back().detail, "GuardBand");
    EXPECT(!Predict(cycle, Every(10), {})[0].FindWorst(metric::MEAN_WAIT));
}

VACATION_TEST(UnknownStartGivesTheMeanAndTheWorst)
{
    // A packet that comes over 1 ms into the cycle waits for the rest of it.
    const Forecast forecast = Predict(CountingCycle(), Every(10), {})[0];
    EXPECT(!forecast.FindMain(metric::MEAN_WAIT));
    EXPECT_NEAR(forecast.FindTypical(metric::MEAN_WAIT)->number, 0.009 * 0.9 / 2, 0.01 / 15 / 2);
    EXPECT_CLOSE(GetWorst(forecast, metric::MEAN_WAIT), 0.009, 0.01);
    EXPECT_CLOSE(GetWorst(forecast, metric::MAX_WAIT), 0.009, 1e-6);
    for (const double limit : {0.00899, 0.00901})
    {
        const Questions questions = Ask(Questions::LIMITS, {{metric::MEAN_WAIT, limit}});
        EXPECT_EQ(Allows(Predict(CountingCycle(), Every(10), questions)[0], questions),
                  limit > 0.009);
    }
}

VACATION_TEST(TraceThatOnlyItsEndKeepsWithinALimitMissesIt)
{
    const Limit limit{metric::MAX_WAIT, 10};
    const Questions questions = Ask(Questions::LIMITS, {limit});
    EXPECT(!Allows(Predict(CountingCycle(), Every(4), questions)[0], questions));
    const Forecast forecast = Predict(CountingCycle(), Every(4), {})[0];
    EXPECT_HAS(FindMiss(limit, {{"class 0", &forecast, 1}}), "class 0 is overloaded");
}

} // namespace

} // namespace ns3::vacation::test
