/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/link-rig.h"

#include "ns3/dbmap-source.h"
#include "ns3/sleep-link-helper.h"
#include "ns3/sleep-model.h"
#include "ns3/slotted-sleep-model.h"
#include "ns3/string.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("sleep-model");

/// @return a queue in milliseconds, with a mean service, listening window and warm-up of 1
SleepQueue
MakeSleepQueue(double rate, const SleepWindows& windows, bool exponential)
{
    return {rate, DurationLaw::Exponential(1), windows, exponential, 1, 1, {{1, 0.2, 0.2, 0}}};
}

SlottedSleepQueue
OnOffQueue(double thinning, const DurationLaw& service = DurationLaw::Constant(2))
{
    return {Dbmap::OnOff(0.1, 0.02, 0.6).Thin(thinning),
            service,
            SleepWindows::Listed({4, 8, 16, 32, 64})};
}

const Dbmap BATCHES({{0.5, 0.1, 0.05, 0.9}, {0.15, 0.05, 0.01, 0.03}, {0.15, 0.05, 0, 0.01}});

VACATION_TEST(PoissonModelMatchesIndependentValues)
{
    struct Row
    {
        SleepQueue queue;
        double sojourn, p95, gain, vacations, idle, busy, published;
    };

    for (const Row& row : {Row{MakeSleepQueue(0.1, SleepWindows::ClassI(2, 2, 9), false),
                               7.263776199,
                               18.54428839,
                               0.5420783517,
                               2.555458156,
                               15.30099459,
                               1.811221621,
                               7.263776199},
                           {MakeSleepQueue(0.1, SleepWindows::ClassI(2, 2, 9), true),
                            19.42318936,
                            72.0891104,
                            0.5599916242,
                            2.759843852,
                            20.41041729,
                            2.378935254,
                            16.18729596},
                           {MakeSleepQueue(0.02, SleepWindows::ClassII(62), true),
                            63.47086145,
                            187.2167858,
                            0.8930041152,
                            1.793775954,
                            112.0078851,
                            2.306283369,
                            41.39332987},
                           {MakeSleepQueue(0.1, SleepWindows::ClassIII(10), false),
                            5.333403032,
                            11.48769739,
                            0.4486496728,
                            1,
                            13.32871084,
                            1.592078982,
                            5.333403032},
                           {{0.3,
                             DurationLaw::Constant(1),
                             SleepWindows::ClassI(4, 1.5, 3),
                             false,
                             0.5,
                             2,
                             {{1, 0.3, 0.2, 0.05}}},
                            4.945582468,
                            8.940760447,
                            0.1357358647,
                            1.346562827,
                            6.40008842,
                            3.600037894,
                            4.945582468}})
    {
        const SleepModel model(row.queue);
        EXPECT_CLOSE(model.GetMeanSojourn(), row.sojourn, 1e-8);
        EXPECT_CLOSE(model.GetSojournQuantile(0.95), row.p95, 1e-4);
        EXPECT_CLOSE(model.GetEnergyGain(), row.gain, 1e-8);
        EXPECT_CLOSE(model.GetMeanVacations(), row.vacations, 1e-8);
        EXPECT_CLOSE(model.GetMeanIdle(), row.idle, 1e-8);
        EXPECT_CLOSE(model.GetMeanBusy(), row.busy, 1e-8);
        EXPECT_CLOSE(model.GetPublishedSojourn(), row.published, 1e-7);
    }
}

VACATION_TEST(ExtremeLoadsMeetTheirLimits)
{
    // With next to no traffic, a packet waits out half a final vacation and the warm-up.
    SleepQueue queue = MakeSleepQueue(1e-9, SleepWindows::ClassI(2, 2, 5), false);
    queue.service = DurationLaw::Constant(1);
    EXPECT_CLOSE(SleepModel(queue).GetMeanSojourn(), 32.5 + 2, 1e-6);
    EXPECT_CLOSE(SleepModel(queue).GetSojournQuantile(0.99), 0.99 * 65 + 2, 1e-6);
    // Near saturation, the sojourn is exponential.
    queue.arrivalRate = 0.9999;
    EXPECT_NEAR(SleepModel(queue).GetMeanSojourn(), 4999.5 + 1, 5);
    EXPECT_CLOSE(SleepModel(queue).GetSojournQuantile(0.99), 5000 * std::log(100), 1e-3);

    const auto light = SolveSlottedSleep(OnOffQueue(5e-9));
    EXPECT_CLOSE(light.meanVirtualWait, 31.5 - 123.9 * 5e-9, 1e-12);
    EXPECT_CLOSE(light.meanDelay, 33.5, 1e-6);
    // With one-slot windows, batches of two are a discrete M/D/1 queue.
    const double load = 0.9999;
    const Dbmap pairs(
        {{0.3 * (1 - load / 2), 0.7 * (1 - load / 2), 0.6 * (1 - load / 2), 0.4 * (1 - load / 2)},
         {0, 0, 0, 0},
         {0.3 * load / 2, 0.7 * load / 2, 0.6 * load / 2, 0.4 * load / 2}});
    EXPECT_CLOSE(SolveSlottedSleep({pairs, DurationLaw::Constant(1), SleepWindows::ClassII(1)})
                     .meanVirtualWait,
                 load / (2 * (1 - load)),
                 1e-8);
}

VACATION_TEST(SojournTailOfRandomSettingsHasTheMeanAsItsArea)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(1);
    for (uint32_t trial = 0; trial < 6; ++trial)
    {
        SleepQueue queue =
            MakeSleepQueue(random->GetValue(0.05, 0.4),
                           SleepWindows::OfClass(1 + trial % 3, random->GetValue(1, 9), 1.3, 3),
                           trial >= 3);
        queue.service =
            DurationLaw::Discrete({{random->GetValue(0.2, 1), 0.7}, {random->GetValue(1, 3), 0.3}});
        const SleepModel model(queue);
        const double step = model.GetSojournQuantile(1 - 1e-5) / 400;
        double area = 0;
        for (int i = 0; i < 400; ++i)
        {
            area += step * model.GetSojournTail((i + 0.5) * step);
        }
        // The bound of the midpoint rule for a function that falls by 1, perhaps in jumps
        EXPECT_NEAR(area, model.GetMeanSojourn(), step / 2);
    }
}

VACATION_TEST(SlottedModelMatchesIndependentValues)
{
    for (const auto& [queue, expected] :
         {std::pair{OnOffQueue(1), SlottedSleepResult{23.15329667, 19.17151164, 0.2419382603}},
          {OnOffQueue(0.01), {32.18399913, 30.35562823, 0.0204390932}},
          {OnOffQueue(1, DurationLaw::Discrete({{1, 0.5}, {5, 0.5}})),
           {31.30056891, 21.97237498, 0.3367363331}},
          {{BATCHES, DurationLaw::Discrete({{1, 0.5}, {3, 0.5}}), SleepWindows::Listed({2, 3, 5})},
           {6.194029706, 2.814144385, 0.5418911631}}})
    {
        const auto result = SolveSlottedSleep(queue);
        EXPECT_CLOSE(result.meanDelay, expected.meanDelay, 1e-8);
        EXPECT_CLOSE(result.meanVirtualWait, expected.meanVirtualWait, 1e-8);
        EXPECT_CLOSE(result.antennaOn, expected.antennaOn, 1e-8);
    }
}

VACATION_TEST(ExpansionMatchesFiniteDifferences)
{
    EXPECT_CLOSE(ExpandLightTraffic(OnOffQueue(1)).antennaOn.terms[2], -2.353313055, 1e-8);
    EXPECT_CLOSE(ExpandLightTraffic(OnOffQueue(1)).meanVirtualWait.terms[2], 1027.026294, 1e-8);
    for (const SlottedSleepQueue& queue :
         {OnOffQueue(1),
          {BATCHES, DurationLaw::Discrete({{1, 0.5}, {3, 0.5}}), SleepWindows::Listed({7, 2, 5})},
          {BATCHES, DurationLaw::Constant(2), SleepWindows::ClassII(6)}})
    {
        constexpr double STEP = 1e-4;
        const auto expansion = ExpandLightTraffic(queue);
        for (const auto& [series, field] :
             {std::pair{expansion.antennaOn, &SlottedSleepResult::antennaOn},
              {expansion.meanVirtualWait, &SlottedSleepResult::meanVirtualWait}})
        {
            std::array<double, 4> f{};
            for (int i = 0; i < 4; ++i)
            {
                f[i] = SolveSlottedSleep(
                           {queue.arrivals.Thin((i + 1) * STEP), queue.service, queue.windows}).*
                       field;
            }
            // The coefficients of the cubic through the four points
            EXPECT_CLOSE(4 * f[0] - 6 * f[1] + 4 * f[2] - f[3], series.terms[0], 1e-8);
            EXPECT_CLOSE((-26 * f[0] + 57 * f[1] - 42 * f[2] + 11 * f[3]) / (6 * STEP),
                         series.terms[1],
                         1e-5);
            EXPECT_NEAR((3 * f[0] - 8 * f[1] + 7 * f[2] - 2 * f[3]) / (2 * STEP * STEP),
                        series.terms[2],
                        1e-3 * std::abs(series.terms[2]) + 1e-5);
        }
    }
}

VACATION_LONG_TEST(SimulationAgreesForEachClass)
{
    for (const std::string number : {"1", "2", "3"})
    {
        SleepLinkHelper sleep;
        sleep.SetAttribute("Class", StringValue(number));
        LinkRig rig(sleep);
        rig.AddPoisson(150, 30000, 0, "ns3::UniformRandomVariable[Min=100|Max=3000]");
        EXPECT_AGREES(rig.Run()[0],
                      "mean_sojourn",
                      "p95_sojourn",
                      "energy_gain",
                      "energy_rate",
                      "mean_vacations",
                      "mean_idle",
                      "mean_busy",
                      "mean_queue",
                      "mean_backlog");
    }
}

VACATION_LONG_TEST(RandomWindowsRuleOutThePublishedSojourn)
{
    SleepLinkHelper sleep;
    sleep.SetAttribute("Windows", StringValue("62ms"));
    sleep.SetAttribute("WindowScale",
                       StringValue("ns3::ExponentialRandomVariable[Mean=1|Stream=1]"));
    LinkRig rig(sleep);
    rig.AddPoisson(20, 30000, 0, "ns3::ExponentialRandomVariable[Mean=1000]");
    const auto subject = rig.Run()[0];
    EXPECT_AGREES(subject, "mean_sojourn", "p95_sojourn", "mean_backlog");
    const auto& sojourn = subject.GetMetric("mean_sojourn");
    EXPECT(*sojourn.simulated->low > 1.4 * sojourn.predicted.at(PredictionKind::PUBLISHED));
}

VACATION_TEST(SlottedSimulationAgrees)
{
    for (const bool poisson : {false, true})
    {
        SleepLinkHelper sleep;
        sleep.SetAttribute("Slot", StringValue("1ms"));
        sleep.SetAttribute("Windows", StringValue("2ms,3ms,25ms"));
        LinkRig rig(sleep);
        const auto source = CreateObjectWithAttributes<DbmapSource>(
            "Matrices",
            StringValue("0.5,0.1,0.05,0.9/0.15,0.05,0.01,0.03/0.15,0.05,0,0.01"),
            "Sizes",
            StringValue("400:0.5,2500:0.5"),
            "Thinning",
            StringValue("0.8"),
            "MaxPackets",
            StringValue("40000"));
        source->AssignStreams(1);
        if (poisson)
        {
            rig.AddPoisson(300, 40000);
        }
        else
        {
            rig.Add(source);
        }
        const auto subject = rig.Run()[0];
        EXPECT_AGREES(subject, "mean_delay", "mean_virtual_wait", "antenna_on");
        EXPECT_HAS(GetWarnings(subject), "expansion of mean_virtual_wait is out of its range");
    }
}

VACATION_TEST(BadSleepSettingsAreRefusedByName)
{
    EXPECT_THROWS(SleepWindows::ClassI(2, 0.5, 3), "factor");
    EXPECT_THROWS(SleepWindows::ClassII(0), "window");
    EXPECT_THROWS(Dbmap({{0.5, 0.1, 0.5, 0.4}, {0.1, 0.1, 0, 0.1}}), "row 0 sums to 0.8");
    EXPECT_THROWS(Dbmap::OnOff(0.1, 0, 0.5), "reducible");
    EXPECT_THROWS(SolveSlottedSleep({Dbmap::OnOff(1, 1, 0.5), DurationLaw::Constant(1), {}}),
                  "period 2");
    EXPECT_THROWS(SleepModel(MakeSleepQueue(1, {}, false)), "load");
}

} // namespace

} // namespace ns3::vacation::test
