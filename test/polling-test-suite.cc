/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/link-rig.h"

#include "ns3/polling-link-helper.h"
#include "ns3/polling-model.h"
#include "ns3/string.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("polling");

const std::string TWO_CHAINS = "1,3:0.9,0.1,0.2,0.8/1,4:0.6,0.4,0.5,0.5";

GatedLimits
Limits(uint32_t stations, uint32_t slots, const std::string& weights, const std::string& reserved)
{
    return ReadGatedLimits(stations,
                           {"slots", Say(slots)},
                           {"weights", weights},
                           {"reserved", reserved});
}

PollingLinkHelper
Polling(const std::string& slots, const std::string& weights, const std::string& reserved)
{
    PollingLinkHelper polling;
    polling.SetAttribute("Slots", StringValue(slots));
    polling.SetAttribute("Weights", StringValue(weights));
    polling.SetAttribute("Reserved", StringValue(reserved));
    return polling;
}

VACATION_TEST(LimitsAreFloorsThatSurviveRounding)
{
    EXPECT_EQ(Limits(2, 101, "0.29,0.71", "0").GetLimit(0, 1), 29);
    EXPECT_EQ(Limits(2, 101, "0.29,0.71", "0").GetLimit(0, 2), 28);
    EXPECT_EQ(Limits(3, 9, "", "0").GetOffset(2, 3), 7);
}

VACATION_TEST(SlotsFollowTheGateAndPassUnused)
{
    // Slots 0 to 2 are reserved, 3 and 4 are the first station's, and 5 to 7 the second's.
    LinkRig rig(Polling("8", "0.4,0.6", "1/2"));
    rig.Send({0, 1, 2, 8.5});
    rig.Send({7.999999, 8}, 1, 300);
    rig.Send({1}, 1, 1001);
    rig.Run();
    EXPECT_EQ(rig.starts[0], Milliseconds({11, 12, 19, 20}));
    EXPECT_EQ(rig.starts[1], Milliseconds({13, 21}));
    EXPECT_EQ(rig.drops, {GatedPollingQueueDisc::NEVER_FITS_DROP});
}

VACATION_TEST(ModelMatchesIndependentValues)
{
    const PollingModel two(Limits(2, 12, "0.6,0.4", TWO_CHAINS), 1, 12);
    EXPECT_CLOSE(two.Solve(0, 0.2).GetMeanWait(), 12.08217811, 1e-7);
    EXPECT_CLOSE(two.Solve(1, 0.1).GetMeanWait(), 16.26133069, 1e-7);
    EXPECT_CLOSE(two.GetMeanLimit(1), 2.925925926, 1e-9);
    const PollingModel three(
        Limits(3, 24, "0.5,0.3,0.2", TWO_CHAINS + "/1,2,4:0.7,0.2,0.1,0.3,0.5,0.2,0.1,0.3,0.6"),
        1,
        24);
    EXPECT_CLOSE(three.Solve(2, 0.06).GetMeanWait(), 33.99629738, 1e-7);
    const PollingModel fifty(Limits(50, 300, "", "1,3:0.9,0.1,0.2,0.8"), 1, 300);
    EXPECT_CLOSE(fifty.Solve(3, 0.01).GetMeanWait(), 327.5395149, 1e-7);
}

VACATION_TEST(DistinctChainsMatchTheLumpedOnes)
{
    std::vector<std::string> chains;
    for (int i = 0; i < 8; ++i)
    {
        chains.push_back(
            Say(std::setprecision(15), "0,2:", 0.9 + i * 1e-13, ",", 0.1 - i * 1e-13, ",0.2,0.8"));
    }
    const auto lumped = PollingModel(Limits(8, 40, "", chains[0]), 1, 40).Solve(5, 0.08);
    const auto distinct = PollingModel(Limits(8, 40, "", Join(chains, "/")), 1, 40).Solve(5, 0.08);
    EXPECT_CLOSE(distinct.GetMeanWait(), lumped.GetMeanWait(), 1e-7);
    EXPECT_CLOSE(distinct.GetWaitTail(150), lumped.GetWaitTail(150), 1e-6);
    // For equal two-state chains the sum really is Markov.
    const PollingModel summed(Limits(8, 40, "", Join(chains, "/")), 1, 40, 100);
    EXPECT(summed.IsApproximate());
    EXPECT_CLOSE(summed.Solve(5, 0.08).GetMeanWait(), lumped.GetMeanWait(), 1e-7);
}

VACATION_TEST(TailOfRandomSettingsHasTheMeanAsItsArea)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(1);
    for (uint32_t trial = 0; trial < 8; ++trial)
    {
        const double stay = random->GetInteger(1, 99) / 100.0;
        const uint32_t slots = random->GetInteger(10, 30);
        const PollingModel model(
            Limits(2,
                   slots,
                   "0.3,0.7",
                   Say("0,5:", stay, ",", 1 - stay, ",0.3,0.7/1,4:0.6,0.4,0.5,0.5")),
            1,
            slots);
        const auto station =
            model.Solve(trial % 2,
                        random->GetValue(0.05, 0.95) * model.GetMeanLimit(trial % 2) / slots);
        const double step = station.GetMeanWait() / 50;
        double area = 0;
        for (int i = 0; i < 2000; ++i)
        {
            area += step * station.GetWaitTail((i + 0.5) * step);
        }
        EXPECT_CLOSE(area, station.GetMeanWait(), 1e-4);
    }
}

VACATION_LONG_TEST(CorrelationRaisesTheWaitAsPredicted)
{
    std::vector<Report::Simulated> waits;
    for (const char* chain : {"0,6:0.5,0.5,0.5,0.5/0", "0,6:0.95,0.05,0.05,0.95/0"})
    {
        LinkRig rig(Polling("10", "0.6,0.4", chain));
        DynamicCast<GatedPollingQueueDisc>(rig.disc)->AssignStreams(1);
        rig.AddPoisson(250, waits.empty() ? 80000 : 250000);
        const auto subject = rig.Run()[0];
        EXPECT_AGREES(subject, "mean_wait", "p95_wait", "mean_queue", "mean_limit");
        EXPECT_CLOSE(GetExact(subject, "stability_margin"), 1.5, 1e-9);
        waits.push_back(*subject.GetMetric("mean_wait").simulated);
    }
    EXPECT(*waits[1].low > 1.5 * *waits[0].high);
}

VACATION_TEST(UnstableStationIsNamedAndTheOtherPredicted)
{
    LinkRig rig(Polling("12", "0.6,0.4", TWO_CHAINS));
    rig.AddPoisson(400, 100, 0);
    rig.AddPoisson(100, 100, 1);
    const auto subjects = rig.predictor.GetReport().points[0].subjects;
    EXPECT_HAS(GetWarnings(subjects[0]), "station 0 is unstable");
    EXPECT_CLOSE(GetExact(subjects[1], "mean_wait"), 0.01626133069, 1e-7);
}

VACATION_TEST(StationWithoutSlotsDoesNotHoldUpTheRun)
{
    LinkRig rig(Polling("4", "0.1,0.9", "0"));
    rig.Send({1});
    rig.Run();
    EXPECT_EQ(rig.drops, {GatedPollingQueueDisc::NO_SLOTS_DROP});
}

VACATION_TEST(BadSettingsAreRefusedByName)
{
    EXPECT_THROWS(Limits(2, 12, "0,0", "0"), "weights must be a list with a weight above 0");
    EXPECT_THROWS(Limits(2, 12, "", "1,3:0.9,0.2,0.2,0.8"), "reserved: each row must sum to 1");
    EXPECT_THROWS(Limits(2, 12, "", "1,3:1,0,0,1"), "reserved: the chain is reducible");
    EXPECT_THROWS(Limits(2, 12, "", "1,3,4:0.9,0.1,0.2,0.8"), "a value for each of its rows");
    EXPECT_THROWS(Limits(2, 12, "", "7"), "may reserve 14 slots");
}

} // namespace

} // namespace ns3::vacation::test
