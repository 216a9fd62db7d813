/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/analysis/sleep/eee-model.h"
#include "test/link-rig.h"
#include "test/scripted-policy.h"

#include "ns3/basic-energy-source.h"
#include "ns3/double.h"
#include "ns3/drx-design.h"
#include "ns3/eee-policy.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/sleep-energy-model.h"
#include "ns3/sleep-link-helper.h"
#include "ns3/string.h"

#include <random>

namespace ns3::vacation::test
{

namespace
{

using namespace ns3::energy;
using Situation = SleepPolicy::Situation;
using Settings = std::map<std::string, std::string>;

Suite g_suite("sleep-policy");

Ptr<SleepPolicy>
MakeStock(const std::string& type, const Settings& settings)
{
    ObjectFactory factory(type);
    for (const auto& [name, value] : settings)
    {
        factory.Set(name, StringValue(value));
    }
    return factory.Create<SleepPolicy>();
}

SleepLinkHelper
WithPolicy(Ptr<SleepPolicy> policy)
{
    SleepLinkHelper sleep;
    sleep.SetAttribute("Policy", PointerValue(policy));
    return sleep;
}

/// @return windows of 2, 4 and 8 ms after a timer of 3 ms, changed by @p settings
SleepLinkHelper
WithTimer(const Settings& settings = {})
{
    SleepLinkHelper sleep;
    sleep.SetAttribute("MaxExponent", StringValue("2"));
    sleep.SetAttribute("IdleTimer", StringValue("3ms"));
    for (const auto& [name, value] : settings)
    {
        sleep.SetAttribute(name, StringValue(value));
    }
    return sleep;
}

Ptr<SleepRadio>
GetRadio(const LinkRig& rig)
{
    return DynamicCast<SleepQueueDisc>(rig.disc)->GetRadio();
}

void
Calibrate(Ptr<SleepRadio> radio)
{
    radio->SetAttribute("Power", StringValue("1,0.5,0.25,0.1"));
    radio->SetAttribute("Transitions", StringValue("1ms,0.001,2ms,0.002"));
    radio->SetAttribute("DeepSleep", StringValue("0.01,4ms,0.004,4ms,0.006"));
}

std::vector<Time>
ListStarts(const SleepLinkHelper& sleep, const std::vector<double>& arrivals)
{
    LinkRig rig(sleep);
    rig.Send(arrivals);
    rig.Run();
    const auto starts = rig.starts[0];
    Simulator::Destroy();
    return starts;
}

double
GetSimulated(const Report::Subject& subject, const std::string& metric)
{
    return subject.GetMetric(metric).simulated.value().value;
}

/// @return the metrics of @p subject whose verdict is not "agrees"
std::string
ListDoubts(const Report::Subject& subject)
{
    std::string names;
    for (const auto& metric : subject.metrics)
    {
        names += metric.verdict == Verdict::AGREES ? "" : metric.name + " ";
    }
    return names;
}

VACATION_TEST(IdleTimerServesAtOnceUntilItsLastTick)
{
    // The timer runs from 3.5 to 6.5 ms, then from 7.4 to 10.4; then come a window and the warm-up.
    EXPECT_EQ(ListStarts(WithTimer(), {2.5, 6.4, 10.4}), Milliseconds({2.5, 6.4, 13.4}));
    EXPECT_EQ(ListStarts(WithTimer({{"Class", "3"}}), {4, 20}), Milliseconds({6, 20}));
    EXPECT_EQ(ListStarts(WithTimer({{"Slot", "1ms"}}), {2.5, 7.5}), Milliseconds({3, 9}));
}

VACATION_TEST(IdleTimerHasItsClosedForm)
{
    // These come from an independent derivation.
    SleepQueue queue{20,
                     DurationLaw::Constant(1e-3),
                     SleepWindows::ClassI(4e-3, 2, 4),
                     false,
                     1e-3,
                     1e-3,
                     {}};
    queue.idleTimer = 0.03;
    EXPECT_CLOSE(SleepModel(queue).GetMeanSojourn(), 0.01316319475, 1e-9);
    EXPECT_CLOSE(SleepModel(queue).GetShares()[RadioState::ASLEEP], 0.5849280611, 1e-9);
}

VACATION_LONG_TEST(IdleTimerAndRadioAgreeWithTheModel)
{
    for (const char* number : {"1", "3"})
    {
        LinkRig rig(WithTimer({{"Class", number},
                               {"InitialWindow", "5ms"},
                               {"WindowScale", "ns3::ExponentialRandomVariable[Mean=1]"}}));
        Calibrate(GetRadio(rig));
        rig.AddPoisson(150, 40000);
        const auto subject = rig.Run()[0];
        EXPECT_EQ(subject.basis, "poisson");
        EXPECT_AGREES(subject,
                      "mean_sojourn",
                      "p95_sojourn",
                      "energy_rate",
                      "asleep_fraction",
                      "wake_up_rate",
                      "mean_vacations",
                      "mean_backlog");
        Simulator::Destroy();
    }
}

VACATION_TEST(ClassWrittenAsPolicyGivesTheSameReport)
{
    std::vector<Report::Subject> subjects;
    const Time unit = MilliSeconds(1);
    for (const auto& sleep :
         {WithTimer(), WithPolicy(MakeDoubling(unit * 3, unit * 2, unit * 8, unit))})
    {
        LinkRig rig(sleep);
        Calibrate(GetRadio(rig));
        rig.Send({1, 4.5, 9, 9.5, 30, 31, 33, 500, 500.2, 900});
        subjects.push_back(rig.Run()[0]);
        EXPECT_EQ(ListDoubts(subjects.back()), "");
        Simulator::Destroy();
    }
    for (const auto& metric : subjects[0].metrics)
    {
        EXPECT_CLOSE(GetSimulated(subjects[1], metric.name), metric.simulated->value, 1e-9);
    }
    EXPECT_HAS(GetWarnings(subjects[1]), "copy of ScriptedPolicy, so a verdict checks");
}

VACATION_TEST(DrxKeepsItsGrids)
{
    const auto drx = WithPolicy(MakeStock("ns3::DrxPolicy",
                                          {{"LongCycle", "100ms"},
                                           {"OnDuration", "2ms"},
                                           {"IdleTimer", "5ms"},
                                           {"ShortCycle", "20ms"},
                                           {"ShortCycles", "2"}}));
    // No timer runs before the first service. After the one at 100 ms it expires at 106, and after
    // that at 120 the short grid holds until 166.
    EXPECT_EQ(ListStarts(drx, {2, 106, 161.9}), Milliseconds({100, 120, 161.9}));
    EXPECT_EQ(ListStarts(drx, {1.9, 7.8, 42}), Milliseconds({1.9, 7.8, 100}));
    EXPECT_EQ(ListStarts(drx, {1e11 + 50}), Milliseconds({1e11 + 100}));
}

VACATION_TEST(EeeWakesByCountOrByTimeout)
{
    const auto eee = [](const char* timeout) {
        return WithPolicy(MakeStock(
            "ns3::EeePolicy",
            {{"ToSleep", "3ms"}, {"WarmUp", "2ms"}, {"WakeCount", "2"}, {"WakeTimeout", timeout}}));
    };
    // Two frames on the way to sleep do not cut it short, and a lone one is never served.
    EXPECT_EQ(ListStarts(eee("0ms"), {1, 2, 20, 30, 50}), Milliseconds({5, 6, 32, 33}));
    EXPECT_EQ(ListStarts(eee("4ms"), {1, 20, 21}), Milliseconds({7, 23, 24}));
}

VACATION_TEST(EeeHasItsClosedForm)
{
    EeeQueue queue{1e6 / 12, DurationLaw::Constant(1.2e-6), 2.88e-6, 4.48e-6, 1};
    EXPECT_CLOSE(SolveEee(queue).sojourn, 5.396180761e-06, 1e-9);
    queue.wakeCount = 10;
    EXPECT_CLOSE(SolveEee(queue).sojourn, 5.772260497e-05, 1e-9);
    EXPECT_CLOSE(SolveEee(queue).shares[RadioState::ASLEEP], 0.8467866324, 1e-9);
}

VACATION_TEST(RandomPoliciesMatchTheirRecursionFromAnyInstant)
{
    for (uint32_t seed = 0; seed < 30; ++seed)
    {
        const auto policy = MakePolicy([random = std::mt19937(seed)](const Situation& now) mutable {
            const SleepPolicy::Period period{static_cast<SleepPolicy::Period::Kind>(random() % 4),
                                             MicroSeconds(random() % 20 * 500) + now.lastBusy};
            const uint32_t count = random() % 4;
            return period.Until(count, MilliSeconds(random() % 3));
        });
        LinkRig rig(WithPolicy(policy));
        Calibrate(GetRadio(rig));
        std::mt19937 random(seed + 100);
        std::vector<double> arrivals{0};
        while (arrivals.size() < 80)
        {
            arrivals.push_back(arrivals.back() + random() % 4 * (random() % 12) * 0.5);
        }
        rig.Send(arrivals);
        AnalyticPredictorHelper late;
        At(seed * 3.25, [&] { late.Install(rig.disc); });
        EXPECT_EQ(ListDoubts(rig.Run()[0]), "");
        EXPECT_EQ(ListDoubts(late.GetReport().points[0].subjects[0]), "");
        Simulator::Destroy();
    }
}

VACATION_TEST(RandomTimersMatchTheirRecursionAndBound)
{
    for (uint32_t seed = 0; seed < 30; ++seed)
    {
        std::mt19937 random(seed);
        LinkRig rig(WithTimer({{"Class", Say(1 + seed % 3)},
                               {"IdleTimer", Say(1 + random() % 9, "ms")},
                               {"Slot", seed % 4 == 0 ? "1ms" : "0ms"}}));
        Calibrate(GetRadio(rig));
        std::vector<double> arrivals{0};
        while (arrivals.size() < 80)
        {
            arrivals.push_back(arrivals.back() + random() % 5 * (random() % 12) * 0.5);
        }
        rig.Send(arrivals);
        AnalyticPredictorHelper late;
        At(seed * 3.25, [&] { late.Install(rig.disc); });
        const auto subject = rig.Run()[0];
        EXPECT_EQ(ListDoubts(subject), "");
        EXPECT(subject.GetMetric("max_wait").predicted.count(PredictionKind::BOUND) > 0);
        EXPECT_EQ(ListDoubts(late.GetReport().points[0].subjects[0]), "");
        Simulator::Destroy();
    }
}

VACATION_TEST(NonsenseEndsWithThePolicysName)
{
    const auto run = [](const ScriptedPolicy::Rule& rule) {
        ListStarts(WithPolicy(MakePolicy(rule)), {1});
    };
    EXPECT_ABORTS(run([](const Situation&) { return SleepPolicy::Sleep(Time(0)); }),
                  "ScriptedPolicy gives over 1000 periods in a row that take no time");
    EXPECT_ABORTS(run([](const Situation&) { return SleepPolicy::Sleep(Time(-1)); }), "negative");
    EXPECT_ABORTS(run([](const Situation&) { return SleepPolicy::Listen(Time::Max()); }),
                  "a period that nothing ends");
    EXPECT_ABORTS(run([shared = CreateObject<UniformRandomVariable>()](const Situation&) {
                      return SleepPolicy::Sleep(Seconds(shared->GetValue()));
                  }),
                  "copies that give different answers");
    auto both = WithTimer();
    both.SetAttribute("Policy", PointerValue(CreateObject<EeePolicy>()));
    EXPECT_ABORTS(ListStarts(both, {1}), "leave out IdleTimer");
}

VACATION_TEST(PolicyThatWaitsForMorePacketsLetsTheRunEnd)
{
    const auto pairs = MakePolicy([](const Situation& situation) {
        return situation.waiting >= 2 ? SleepPolicy::Awake() : SleepPolicy::Sleep(MilliSeconds(1));
    });
    EXPECT_EQ(ListStarts(WithPolicy(pairs), {0.5, 20000.5, 30000}), Milliseconds({20001, 20002}));
}

VACATION_TEST(RadioPaysForEachDepthAndTheBatteryAgrees)
{
    LinkRig rig(WithTimer());
    Calibrate(GetRadio(rig));
    const auto battery = CreateObject<BasicEnergySource>();
    battery->SetInitialEnergy(10);
    battery->SetAttribute("BasicEnergyLowBatteryThreshold", DoubleValue(0.1));
    const auto model = SleepEnergyModel::Install(GetRadio(rig), battery);
    rig.Send({12});
    double left = 0;
    At(23, [&] { left = battery->GetRemainingEnergy(); });
    const auto subject = rig.Run(MilliSeconds(23))[0];
    // Idle for 3 ms and a window of 2 that is too short; 4 ms asleep and 8 in deep sleep, after a
    // millisecond of listening each; the warm-up, the packet, and 2 ms of the timer
    const double joules = 1e-3 * (7 * 0.25 + 3 * 0.5 + 4 * 0.1 + 8 * 0.01 + 1) + 0.003 + 0.01;
    EXPECT_CLOSE(GetSimulated(subject, "energy_rate"), joules / 0.023, 1e-9);
    EXPECT_CLOSE(GetSimulated(subject, "wake_up_rate"), 2 / 0.023, 1e-9);
    EXPECT_CLOSE(GetSimulated(subject, "asleep_fraction"), 12.0 / 23, 1e-9);
    EXPECT_CLOSE(GetSimulated(subject, "battery_lifetime"), 9 / joules * 0.023, 1e-9);
    EXPECT_CLOSE(model->GetTotalEnergyConsumption(), joules, 1e-9);
    EXPECT_NEAR(left, 10 - joules, 1e-7);
}

VACATION_TEST(ReportSaysWhenTheBatteryDied)
{
    LinkRig rig(WithPolicy(MakePolicy([](const Situation&) { return SleepPolicy::Awake(); })));
    const auto battery = CreateObject<BasicEnergySource>();
    battery->SetInitialEnergy(1);
    battery->SetAttribute("BasicEnergyLowBatteryThreshold", DoubleValue(0));
    SleepEnergyModel::Install(GetRadio(rig), battery);
    rig.Send({1000, 6000});
    const auto subject = rig.Run(Seconds(7))[0];
    EXPECT_NEAR(GetSimulated(subject, "battery_died"), 4.996, 1e-6);
    EXPECT_NEAR(GetSimulated(subject, "battery_lifetime"), 4.996, 1e-6);
    EXPECT_EQ(subject.GetCount("dropped"), 1);
}

VACATION_LONG_TEST(DrxDesignFindsTheBestOfAllItsChoices)
{
    // With no timer the mean wait is (L - on)^2 / 2L: 28.1 ms at 64 ms, and 31.1 ms at 70.
    DrxDesign design{{0.5, DurationLaw::Constant(1e-4), {}, false, 0, 0, {{1, 0.2, 0.2, 0}}}};
    design.maxDelay = 0.03;
    design.values.onDurations = {MilliSeconds(4)};
    design.values.shortCycles = {Time(0)};
    const auto result = design.Solve();
    TimeValue cycle;
    result.policy->GetAttribute("LongCycle", cycle);
    EXPECT_EQ(cycle.Get(), MilliSeconds(64));
    EXPECT_CLOSE(result.watts, 0.2 * 4 / 64, 0.01);
    design.maxDelay = 5e-5;
    EXPECT_THROWS(design.Solve(), "cannot be met; the best within reach is");
}

} // namespace

} // namespace ns3::vacation::test
