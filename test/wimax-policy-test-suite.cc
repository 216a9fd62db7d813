/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/scripted-policy.h"
#include "test/wimax-rig.h"

#include "ns3/analytic-predictor-helper.h"
#include "ns3/double.h"
#include "ns3/drx-policy.h"
#include "ns3/eee-policy.h"
#include "ns3/object-factory.h"
#include "ns3/string.h"

#include <random>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("wimax-policy");

/// @return a letter for what the radio does in each frame from that of a delivery on
std::string
SpellFrames(const SleepClass& sleep, uint32_t frames)
{
    WimaxRig rig(WimaxRig::Build(1));
    rig.cell->AddSleepClass(0, sleep);
    rig.Send(Seconds(1), 0, true);
    while (rig.GetArrivals(0, true).empty())
    {
        rig.RunUntil(Simulator::Now() + MilliSeconds(1));
    }
    std::string letters;
    for (int64_t frame = rig.GetFrame(Simulator::Now()); letters.size() < frames; ++frame)
    {
        rig.RunUntil(rig.AtFrame(frame + 0.49));
        letters +=
            "BLIzx"[static_cast<int>(rig.cell->GetSsSleepManager(0)->GetRadio()->GetState())];
    }
    Simulator::Destroy();
    return letters;
}

SleepClass
AsClass(Ptr<SleepPolicy> policy)
{
    SleepClass sleep;
    sleep.policy = policy;
    return sleep;
}

/// @return so many frames of the rig's cell
Time
Frames(int count)
{
    return MilliSeconds(10) * count;
}

VACATION_TEST(IdleTimerPutsOffTheSleepOfEachClass)
{
    SleepClass sleep{1, 2, 4, 1, {}};
    sleep.idleFrames = 4;
    EXPECT_EQ(SpellFrames(sleep, 15).substr(1), "IIIIzzLzzzzLzz");
    sleep.type = 2;
    EXPECT_EQ(SpellFrames(sleep, 15).substr(1), "IIIIzzLzzLzzLz");
    sleep.type = 3;
    sleep.baseStationStarts = true;
    EXPECT_EQ(SpellFrames(sleep, 10).substr(1), "IIIIzzIII");
}

VACATION_TEST(DoublingWindowsAreSignalledAsOneClass)
{
    const auto policy = MakeDoubling(Frames(4), Frames(2), Frames(4), Frames(1));
    EXPECT_EQ(SpellFrames(AsClass(policy), 15).substr(1), "IIIIzzLzzzzLzz");
}

VACATION_TEST(OtherWindowsTakeAHandshakeEach)
{
    const auto policy = MakePolicy([](const SleepPolicy::Situation& situation) {
        if (situation.waiting > 0 || situation.periods % 2 == 1)
        {
            return SleepPolicy::Awake(Frames(situation.periods == 3 ? 3 : 1));
        }
        return SleepPolicy::Sleep(Frames(1 + 3 * (situation.periods / 2 % 3)));
    });
    EXPECT_EQ(SpellFrames(AsClass(policy), 20).substr(1), "IzIIzzzzIIIzzzzzzzI");
}

VACATION_TEST(WhatCannotBeSignalledIsRefusedByName)
{
    EXPECT_ABORTS(SpellFrames(AsClass(CreateObject<EeePolicy>()), 1),
                  "EeePolicy ends a period by the packets that wait, which 802.16e cannot signal");
    const auto fixed = [](Time window) {
        return AsClass(MakePolicy([window](const auto&) { return SleepPolicy::Sleep(window); }));
    };
    EXPECT_ABORTS(SpellFrames(fixed(Seconds(2000)), 1), "can signal at most 130944");
    EXPECT_ABORTS(SpellFrames(fixed(Seconds(2)), 1), "lets a packet wait on after a window");
    SleepClass deaf;
    deaf.trafficTriggeredWakening = false;
    deaf.idleFrames = 2;
    EXPECT_THROWS(deaf.Check(), "needs the wakening flag");
}

VACATION_LONG_TEST(TimersAndPoliciesMatchTheRecursion)
{
    for (uint32_t seed = 0; seed < 6; ++seed)
    {
        std::mt19937 random(seed);
        WimaxRig rig(WimaxRig::Build(4));
        SleepClass timed{1 + seed % 3, 3, 12, 1 + seed % 2, {}, seed >= 3};
        timed.idleFrames = 1 + random() % 6;
        rig.cell->AddSleepClass(0, timed);
        rig.cell->SetSleepPolicy(1, MakeDoubling(Frames(seed), Frames(1), Frames(8), Frames(2)));
        rig.cell->SetSleepPolicy(2, MakePolicy([random](const auto& situation) mutable {
                                     const Time length = MilliSeconds(1 + random() % 70);
                                     return situation.waiting > 0 || random() % 3 == 0
                                                ? SleepPolicy::Awake(length)
                                                : SleepPolicy::Sleep(length);
                                 }));
        rig.cell->SetSleepPolicy(
            3,
            CreateObjectWithAttributes<DrxPolicy>("LongCycle", TimeValue(MilliSeconds(64 + seed))));
        AnalyticPredictorHelper predictor;
        predictor.Install(rig.cell);
        for (uint32_t i = 0; i < 4; ++i)
        {
            const auto radio = rig.cell->GetSsSleepManager(i)->GetRadio();
            radio->SetAttribute("SendPower", DoubleValue(30));
            radio->SetAttribute("Transitions", StringValue("5ms,0.001,10ms,0.001"));
            radio->SetAttribute("DeepSleep", StringValue("0.001,20ms,0.002,15ms,0.002"));
            rig.SendPoisson(6, Seconds(1), Seconds(9), i, true);
            rig.SendPoisson(3, Seconds(1), Seconds(9), i, false);
        }
        rig.RunUntil(Seconds(10));
        EXPECT(rig.AllArrived());
        const auto subjects = predictor.GetReport().points[0].subjects;
        for (uint32_t i = 0; i < subjects.size(); ++i)
        {
            EXPECT_EQ(subjects[i].basis, "trace");
            EXPECT_AGREES(subjects[i], "mean_delay", i < 4 ? "energy_rate" : "p99_delay");
        }
        Simulator::Destroy();
    }
}

} // namespace

} // namespace ns3::vacation::test
