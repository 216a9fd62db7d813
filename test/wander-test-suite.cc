/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/pseudowire/line-clock.h"
#include "model/statistics/wander-budget.h"
#include "model/statistics/wander-meter.h"
#include "test/wire-rig.h"

#include "ns3/cycle-link-helper.h"

#include <random>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("wander");

VACATION_LONG_TEST(RecoveredClockLocksAndHoldsThroughAnOutage)
{
    for (const double offset : {50, -50})
    {
        const Wire rig;
        rig.wire->source->SetAttribute("ClockOffset", DoubleValue(offset));
        rig.wire->sink->SetAttribute("ClockRecovery", StringValue("adaptive"));
        rig.wire->sink->SetAttribute("PlayoutDelay", StringValue("0.5ms"));
        rig.Cut(15000, 30000);
        const auto subject = rig.Run(35000);
        EXPECT_NEAR(GetValue(subject, "frequency_error"), 0, 1e-6);
        EXPECT(GetValue(subject, "lock_time") < 15);
        EXPECT_EQ(rig.GetCounts().late + rig.GetCounts().overruns + rig.GetCounts().relocks, 0);
        Simulator::Destroy();
    }
}

VACATION_TEST(ClockLocksThroughTheNoiseOfFiveQueues)
{
    // Five independent waits, each zero for 28% of the packets and else 145 us on average
    std::mt19937 dice(1);
    const auto draw = [&dice] { return (dice() + 0.5) / 0x1p32; };
    for (const double offset : {50e-6, -50e-6})
    {
        LineClock clock(MilliSeconds(5), 1e-3, LineClock::Loop{1, 100, 1e-3});
        WanderMeter meter(1e-3, 30);
        for (int i = 0; i < 100000; ++i)
        {
            double arrival = i * 1e-3 / (1 + offset);
            meter.Add(clock.GetDue().GetSeconds() - arrival);
            for (int hop = 0; hop < 5; ++hop)
            {
                arrival += 145e-6 * std::max(0.0, std::log(0.72 / draw()));
            }
            clock.NoteWait(clock.GetDue() - Seconds(arrival));
            clock.Tick();
        }
        EXPECT(meter.GetLockTime().value() < 60);
        EXPECT_NEAR(meter.GetFrequencyError().value(), 0, 1e-6);
    }
}

VACATION_TEST(MtieOfASineIsItsSwingOverTheInterval)
{
    WanderMeter meter(1e-3, 0);
    for (int i = 0; i <= 100000; ++i)
    {
        meter.Add(1e-6 * std::sin(2 * M_PI * i / 20000));
    }
    const auto curve = meter.GetMtie();
    EXPECT_EQ(curve.size(), 13);
    for (const auto& [interval, mtie] : curve)
    {
        EXPECT_CLOSE(mtie, 2e-6 * std::sin(M_PI * std::min(interval, 10.0) / 20), 1e-3);
    }
}

VACATION_TEST(TdevOfADriftAndOfWhitePhaseNoise)
{
    std::mt19937 dice(1);
    WanderMeter drifting(1e-3, 0);
    WanderMeter noisy(1e-3, 0);
    for (int i = 0; i <= 130000; ++i)
    {
        // An error of frequency adds nothing.
        drifting.Add(1e-5 * (i * 1e-3) + 1e-8 * std::pow(i * 1e-3, 2) / 2);
        noisy.Add(dice() % 2 == 0 ? 1e-6 : -1e-6);
    }
    EXPECT_EQ(drifting.GetTdev().back().first, 10);
    for (const auto& [interval, tdev] : drifting.GetTdev())
    {
        EXPECT_CLOSE(tdev, 1e-8 * interval * interval / std::sqrt(6), 1e-4);
    }
    for (const auto& [interval, tdev] : noisy.GetTdev())
    {
        // The run holds 130 / interval independent terms.
        EXPECT_CLOSE(tdev, 1e-6 / std::sqrt(interval / 1e-3), 3 * std::sqrt(interval / 130));
    }
}

VACATION_TEST(BudgetsHaveTheirValuesAndNearlyMeetAtTheirCorners)
{
    const auto e1 = WanderBudget::Find(false, false).value();
    EXPECT_CLOSE(e1.GetLimit(0.1).value(), 1.075e-6, 1e-9);
    EXPECT_CLOSE(e1.GetLimit(50).value(), 3.35e-6, 1e-9);
    EXPECT(!e1.GetLimit(0.02) && !e1.GetLimit(2000) && !WanderBudget::Find(true, true));
    for (const auto& budget :
         {e1, WanderBudget::Find(false, true).value(), WanderBudget::Find(true, false).value()})
    {
        for (std::size_t i = 0; i + 1 < budget.pieces.size(); ++i)
        {
            const double corner = budget.pieces[i].end;
            EXPECT_CLOSE(budget.GetLimit(corner).value(),
                         budget.GetLimit(corner + 1e-9).value(),
                         0.01);
        }
    }
}

VACATION_LONG_TEST(FreeOscillatorGivesItsOffsetAndDriftAsWander)
{
    const Wire rig;
    rig.wire->sink->SetAttribute("OscillatorOffset", DoubleValue(0.1));
    rig.wire->sink->SetAttribute("OscillatorDrift", DoubleValue(0.001));
    rig.wire->SetAttribute("WanderBudget", StringValue("case2a"));
    const auto subject = rig.Run(35000);
    const auto wander = rig.predictor.GetReport().points[0].subjects.at(1);
    // The last window of 32 s that is tried starts at zero, and the least margin is at that corner.
    const double mtie = 1e-6 * (0.1 * 32 + 0.001 * 32 * 32 / 2);
    EXPECT_CLOSE(GetValue(wander, "mtie_32s"), mtie, 1e-3);
    EXPECT_CLOSE(wander.GetMetric("mtie_32s").budget.value(), 8e-6, 1e-9);
    EXPECT_CLOSE(GetValue(subject, "wander_margin"), 8e-6 / mtie, 1e-3);
    EXPECT_HAS(GetWarnings(wander), "no test of compliance");
    EXPECT_HAS(GetWarnings(subject), "no prediction of late_loss");
}

VACATION_LONG_TEST(OscillatorNoiseHasItsAllanDeviation)
{
    const Wire rig;
    rig.wire->sink->SetAttribute("OscillatorNoise", DoubleValue(5));
    const auto subject = rig.Run(30000);
    // For white noise of frequency, TDEV is the Allan deviation times the interval over root 6.
    EXPECT_CLOSE(GetValue(rig.predictor.GetReport().points[0].subjects.at(1), "tdev_0.1s"),
                 5e-6 * std::sqrt(0.1 / 6),
                 3 * std::sqrt(0.1 / 30));
    EXPECT(GetValue(subject, "wander_margin") < 1);
    EXPECT_HAS(GetWarnings(subject), "exceeds its budget");
}

VACATION_TEST(OnlyACycleInStepWithTheLineHidesItsClock)
{
    for (const int gap : {900, 913})
    {
        const Wire rig;
        CycleLinkHelper cycle;
        cycle.SetWindows({MicroSeconds(100), MicroSeconds(gap)});
        cycle.Install(rig.first.Get(0));
        rig.wire->sink->SetAttribute("ClockRecovery", StringValue("adaptive"));
        const std::string warnings = GetWarnings(rig.Run(100));
        EXPECT_EQ(warnings.find("a cycle hides") != std::string::npos, gap == 900);
        EXPECT_HAS(warnings, "leave out the first 30 s");
        Simulator::Destroy();
    }
}

} // namespace

} // namespace ns3::vacation::test
