/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/link-rig.h"

#include "ns3/jitter-buffer-helper.h"
#include "ns3/jitter-model.h"
#include "ns3/playout-intervals.h"
#include "ns3/string.h"

#include <numeric>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("jitter");

JitterBufferHelper
Buffer(const std::map<std::string, std::string>& settings)
{
    JitterBufferHelper buffer;
    for (const auto& [name, value] : settings)
    {
        buffer.SetAttribute(name, StringValue(value));
    }
    return buffer;
}

/// @return a queue in milliseconds, with a packet in each
JitterQueue
MakeJitterQueue(uint32_t capacity,
                uint32_t limit,
                double vacation,
                bool exponential = false,
                double minInterval = 0)
{
    return {1, GetAlgorithmBIntervals(capacity, 2, 1, minInterval), limit, vacation, exponential};
}

void
NoteTime(std::vector<Time>* times, Time /* length */)
{
    times->push_back(Simulator::Now());
}

VACATION_TEST(AlgorithmBHasEveryBranch)
{
    const auto intervals = GetAlgorithmBIntervals(8, 2, 6, 2.4);
    const std::vector expected{12.0, 7.0, 6.0, 5.0, 6.4, 5.4, 4.4, 3.4};
    for (std::size_t i = 0; i < expected.size(); ++i)
    {
        EXPECT_NEAR(intervals.at(i), expected[i], 1e-12);
    }
    EXPECT_THROWS(GetAlgorithmBIntervals(19, 2, 1, 0), "nearest to 19 are 18 and 20");
    EXPECT_THROWS(GetAlgorithmBIntervals(6, 2, 1, 0), "are 8 and 10");
    EXPECT_ABORTS(LinkRig(Buffer({{"Capacity", "19"}})).Run(), "Capacity");
}

VACATION_TEST(IntervalsLimitAndVacationsKeepTheirInstants)
{
    LinkRig rig(Buffer({{"Rule", "table"},
                        {"Intervals", "4ms,3ms,2ms"},
                        {"Capacity", "3"},
                        {"Limit", "2"},
                        {"Vacation", "ns3::ConstantRandomVariable[Constant=0.005]"}}));
    std::vector<Time> vacations;
    rig.disc->TraceConnectWithoutContext("VacationStart", MakeBoundCallback(&NoteTime, &vacations));
    rig.Send({6, 7, 8, 11, 34});
    rig.Run(MilliSeconds(44));
    EXPECT_EQ(rig.starts[0], Milliseconds({12, 15, 24, 43}));
    EXPECT_EQ(vacations, Milliseconds({0, 5, 15, 24, 29, 34, 43}));
    EXPECT_EQ(rig.drops, {JitterBufferQueueDisc::BUFFER_FULL_DROP});
}

VACATION_TEST(ConstantRateWaitsForItsPreFill)
{
    LinkRig rig(Buffer({{"Rule", "constant"}, {"MeanInterval", "2ms"}, {"PreFill", "3"}}));
    rig.Send({0, 1, 3, 4, 30});
    EXPECT_EQ(rig.Run()[0].GetCount("emptied"), 1);
    EXPECT_EQ(rig.starts[0], Milliseconds({5, 7, 9, 11, 38}));
}

VACATION_TEST(BackgroundUsesOnlyTheVacations)
{
    LinkRig rig(Buffer({{"Rule", "table"},
                        {"Intervals", "4ms"},
                        {"Vacation", "ns3::ConstantRandomVariable[Constant=0.0025]"}}));
    rig.Send({1});
    rig.Send({0, 0, 0, 0, 0}, 1);
    rig.Send({0}, 1, 2501);
    EXPECT_EQ(rig.Run()[1].GetCount("delivered"), 5);
    EXPECT_EQ(rig.starts[0], Milliseconds({6.5}));
    EXPECT_EQ(rig.starts[1], Milliseconds({0, 1, 7.5, 9, 10}));
    EXPECT_EQ(rig.drops, {JitterBufferQueueDisc::NEVER_FITS_DROP});
}

VACATION_TEST(JitterModelMatchesIndependentValues)
{
    struct Row
    {
        JitterQueue queue;
        double variance, mean, wait, loss;
    };

    // The two smallest losses are from an iteration in 70-digit arithmetic.
    for (const Row& row :
         {Row{MakeJitterQueue(18, 10, 1), 0.15082411, 1.000000691, 5.586118338, 6.90741293e-07},
          {MakeJitterQueue(18, 10, 1, true),
           0.2438425458,
           1.000089666,
           5.621233816,
           8.965750823e-05},
          {MakeJitterQueue(36, 19, 1), 0.08226344899, 1, 7.871401504, 6.3103748199e-16},
          {MakeJitterQueue(36, 19, 0), 0.04588902368, 1, 6.424794646, 8.0818750925e-20},
          {MakeJitterQueue(8, 5, 3, false, 0.4),
           1.277893678,
           1.410748158,
           8.488288611,
           0.2911562606},
          {MakeJitterQueue(10, 1, 0.2), 0.112323378, 1.002102947, 3.958184216, 0.00209853351}})
    {
        const JitterModel model(row.queue);
        EXPECT_CLOSE(model.GetGapVariance(), row.variance, 1e-7);
        EXPECT_CLOSE(model.GetMeanGap(), row.mean, 1e-8);
        EXPECT_CLOSE(model.GetMeanWait(), row.wait, 1e-8);
        EXPECT_CLOSE(model.GetLoss(), row.loss, 1e-6);
    }
    const JitterModel shortVacation(MakeJitterQueue(18, 10, 0.1));
    EXPECT_NEAR(shortVacation.GetPublishedGap().second / shortVacation.GetGapVariance(),
                2.46,
                0.005);
}

VACATION_TEST(RandomBuffersKeepTheirIdentities)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(1);
    for (int trial = 0; trial < 18; ++trial)
    {
        JitterQueue queue = MakeJitterQueue(8 + 2 * random->GetInteger(0, 8),
                                            random->GetInteger(1, 20),
                                            trial % 3 == 0 ? 0 : random->GetValue(0.05, 4),
                                            trial % 3 == 1,
                                            random->GetValue(0, 0.5));
        queue.arrivalRate = random->GetValue(0.3, 2);
        const JitterModel model(queue);
        EXPECT_NEAR(std::accumulate(model.GetQueueLaw().begin(), model.GetQueueLaw().end(), 0.0),
                    1,
                    1e-12);
        EXPECT_CLOSE(model.GetMeanGap(), 1 / (queue.arrivalRate * (1 - model.GetLoss())), 1e-10);
        EXPECT_NEAR(model.GetGapTail(0), 1, 1e-12);
        constexpr double STEP = 0.01;
        double area = 0;
        for (int i = 0; model.GetGapTail(i * STEP) > 1e-6; ++i)
        {
            area += STEP * model.GetGapTail((i + 0.5) * STEP);
        }
        EXPECT_NEAR(area, model.GetMeanGap(), STEP / 2);
    }
}

VACATION_LONG_TEST(SimulationAgreesInTheWholeGapDistribution)
{
    for (const char* vacation : {"ns3::ConstantRandomVariable[Constant=0]",
                                 "ns3::ConstantRandomVariable[Constant=0.001]",
                                 "ns3::ExponentialRandomVariable[Mean=0.002|Stream=1]"})
    {
        // With no vacation, a loss is rarer.
        const int packets =
            std::string(vacation).find("=0]") == std::string::npos ? 100000 : 350000;
        LinkRig rig(Buffer({{"Capacity", "8"}, {"Limit", "4"}, {"Vacation", vacation}}),
                    DataRate("1Gbps"));
        rig.AddPoisson(1000, packets);
        const auto subject = rig.Run()[0];
        EXPECT_AGREES(subject, "idt_variance", "iat_variance", "idt_mean", "mean_wait", "loss");
        // Kolmogorov's bound at one in a thousand, for one independent packet in each buffer's
        // worth
        for (const auto& distribution : subject.distributions)
        {
            for (std::size_t i = 0; i < distribution.predicted.size(); ++i)
            {
                EXPECT_NEAR(distribution.simulated[i],
                            distribution.predicted[i],
                            1.95 / std::sqrt(packets / 8.0));
            }
        }
        EXPECT(subject.distributions.at(0).predicted.size() > 20);
    }
}

} // namespace

} // namespace ns3::vacation::test
