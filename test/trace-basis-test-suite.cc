/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/link-rig.h"

#include "ns3/capture-replay-source.h"
#include "ns3/cycle-link-helper.h"
#include "ns3/cycle-queue-disc.h"
#include "ns3/gated-polling-queue-disc.h"
#include "ns3/jitter-buffer-helper.h"
#include "ns3/pointer.h"
#include "ns3/polling-link-helper.h"
#include "ns3/sleep-link-helper.h"
#include "ns3/string.h"

#include <fstream>
#include <random>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("trace-basis");

using Attributes = std::vector<std::pair<std::string, std::string>>;

RootDiscHelper
With(RootDiscHelper helper, const Attributes& attributes)
{
    for (const auto& [name, value] : attributes)
    {
        helper.SetAttribute(name, StringValue(value));
    }
    return helper;
}

/// Random settings and bursts, all on a grid of 0.25 ms, so that events often coincide.
class RandomLinks
{
  public:
    uint32_t Roll(uint32_t low, uint32_t high)
    {
        return low + m_generator() % (high - low + 1);
    }

    std::string RollTime(uint32_t low, uint32_t high)
    {
        return Say(250 * Roll(low, high), "us");
    }

    std::string Pick(const std::vector<std::string>& choices)
    {
        return choices[Roll(0, choices.size() - 1)];
    }

    /// @return each subject that is not as its recursion, from the start or from a later instant
    std::string Compare(const RootDiscHelper& helper, uint32_t classes)
    {
        LinkRig rig(helper);
        double end = 0;
        for (uint32_t i = 0; i < classes; ++i)
        {
            double time = 0.25 * Roll(0, 2);
            for (uint32_t packets = Roll(1, 120); packets > 0; --packets)
            {
                rig.Send({time}, i, 250 * Roll(1, 5));
                time += 0.25 * (Roll(0, 40) == 0  ? Roll(0, 20000)
                                : Roll(0, 5) == 0 ? Roll(0, 120)
                                                  : Roll(0, 4));
            }
            end = std::max(end, time);
        }

        std::string faults;
        const Time stop = MicroSeconds(250 * Roll(4, 4 * end + 400));
        AnalyticPredictorHelper late;
        At(0.25 * Roll(0, std::min<int64_t>(400, stop.GetMicroSeconds() / 250 - 1)),
           [&] { late.Install(rig.disc); });
        auto subjects = rig.Run(stop);
        const auto more = late.GetReport().points[0].subjects;
        subjects.insert(subjects.end(), more.begin(), more.end());
        for (const auto& subject : subjects)
        {
            if (GetWarnings(subject).find("too few packets arrived") != std::string::npos)
            {
                continue;
            }
            bool agrees = (subject.basis == "trace" &&
                           GetWarnings(subject).find("departs") == std::string::npos);
            for (const auto& metric : subject.metrics)
            {
                agrees = agrees &&
                         (metric.simulated.has_value() ==
                          (metric.predicted.count(PredictionKind::EXACT) > 0)) &&
                         metric.verdict.value_or(Verdict::AGREES) == Verdict::AGREES;
                compared += metric.verdict.has_value();
            }
            for (const auto& distribution : subject.distributions)
            {
                agrees = agrees && (distribution.simulated.empty() ||
                                    distribution.simulated == distribution.predicted);
            }
            faults += agrees ? "" : Say(Report{"", {{{}, {subject}}}});
        }
        return faults;
    }

    uint32_t compared{0};

  private:
    std::mt19937 m_generator{1};
};

constexpr int CASES = 60;

VACATION_TEST(CycleEqualsItsRecursion)
{
    RandomLinks links;
    for (int i = 0; i < CASES; ++i)
    {
        const uint32_t classes = links.Roll(1, 2);
        const Attributes attributes{
            {"Windows", links.RollTime(4, 30) + (classes > 1 ? "," + links.RollTime(4, 30) : "")},
            {"Gaps", links.Pick({"0ms", links.RollTime(1, 30)})},
            {"Offset", links.RollTime(0, 100)},
            {"Buffers", links.Pick({"none", "1", "5"})}};
        EXPECT_EQ(links.Compare(With(CycleLinkHelper(), attributes), classes), "");
    }
    EXPECT(links.compared > 5 * CASES);
}

VACATION_TEST(SleepEqualsItsRecursion)
{
    RandomLinks links;
    for (int i = 0; i < 2 * CASES; ++i)
    {
        const Attributes attributes{{"Class", links.Pick({"1", "2", "3"})},
                                    {"InitialWindow", links.RollTime(1, 12)},
                                    {"MaxExponent", links.Pick({"0", "2", "9"})},
                                    {"Listen", links.RollTime(0, 4)},
                                    {"WarmUp", links.RollTime(0, 4)},
                                    {"Slot", links.Pick({"0ms", "0ms", links.RollTime(1, 4)})},
                                    {"WindowScale",
                                     links.Pick({"ns3::ConstantRandomVariable[Constant=1]",
                                                 "ns3::ConstantRandomVariable[Constant=2]",
                                                 "ns3::ExponentialRandomVariable[Mean=1]",
                                                 "ns3::UniformRandomVariable[Max=2]"})}};
        EXPECT_EQ(links.Compare(With(SleepLinkHelper(), attributes), 1), "");
    }
    EXPECT(links.compared > 10 * CASES);
}

VACATION_TEST(PollingEqualsItsRecursion)
{
    RandomLinks links;
    for (int i = 0; i < CASES; ++i)
    {
        const Attributes attributes{{"Stations", "3"},
                                    {"Slot", links.RollTime(4, 6)},
                                    {"Slots", Say(links.Roll(9, 20))},
                                    {"Weights", links.Pick({"", "0.5,0.1,0.4"})},
                                    {"Reserved", links.Pick({"0", "2", "1,3:0.9,0.1,0.2,0.8"})}};
        EXPECT_EQ(links.Compare(With(PollingLinkHelper(), attributes), 3), "");
    }
    EXPECT(links.compared > 10 * CASES);
}

VACATION_TEST(JitterBufferEqualsItsRecursion)
{
    RandomLinks links;
    for (int i = 0; i < 2 * CASES; ++i)
    {
        const Attributes attributes{{"Rule", links.Pick({"algorithm-b", "constant"})},
                                    {"Capacity", links.Pick({"8", "18"})},
                                    {"MeanInterval", links.RollTime(1, 12)},
                                    {"PreFill", links.Pick({"1", "4"})},
                                    {"Limit", links.Pick({"1", "3", "100"})},
                                    {"BackgroundLimit", links.Pick({"2", "100"})},
                                    {"Vacation",
                                     links.Pick({"ns3::ConstantRandomVariable[Constant=0]",
                                                 "ns3::ConstantRandomVariable[Constant=0.001]",
                                                 "ns3::ConstantRandomVariable[Constant=0.003]",
                                                 "ns3::ExponentialRandomVariable[Mean=0.002]"})}};
        EXPECT_EQ(links.Compare(With(JitterBufferHelper(), attributes), links.Roll(1, 2)), "");
    }
    EXPECT(links.compared > 10 * CASES);
}

/// Breaks the rule: it starts a packet that will end after its window.
class OverrunningDisc : public CycleQueueDisc
{
    Ptr<QueueDiscItem> DoDequeue() override
    {
        const Time now = Simulator::Now();
        lastRun = now;
        const auto child = GetQueueDiscClass(0)->GetQueueDisc();
        if (child->GetNPackets() == 0)
        {
            return nullptr;
        }
        if (now < GetBusyUntil() || !GetSchedule().Fits(0, now, Time(1)))
        {
            WakeAt(now < GetBusyUntil() ? GetBusyUntil() : GetSchedule().GetNextOpening(0, now));
            return nullptr;
        }
        const auto item = child->Dequeue();
        StartService(0, item);
        return item;
    }

  public:
    Time lastRun;

    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::OverrunningDisc")
                                .SetParent<CycleQueueDisc>()
                                .AddConstructor<OverrunningDisc>();
        return tid;
    }
};

class OverrunningHelper : public RootDiscHelper
{
  public:
    OverrunningHelper()
        : RootDiscHelper(OverrunningDisc::GetTypeId(), true)
    {
    }
};

VACATION_TEST(OwnDiscRunsAgainWhenItsLastServiceEnds)
{
    LinkRig rig{OverrunningHelper()};
    rig.Send({2});
    rig.Run();
    EXPECT_EQ(DynamicCast<OverrunningDisc>(rig.disc)->lastRun, MilliSeconds(3));
}

VACATION_TEST(WrongDiscDiffers)
{
    // Only the last packet is treated wrongly; it should wait from 9.5 to 30 ms.
    for (const int milliseconds : {20, 40})
    {
        LinkRig rig{OverrunningHelper()};
        rig.Send({0, 2, 4, 9.5});
        const auto subject = rig.Run(MilliSeconds(milliseconds))[0];
        EXPECT_EQ(subject.basis, "trace");
        EXPECT_CLOSE(GetExact(subject, "mean_wait"), milliseconds > 30 ? 0.0205 / 4 : 0, 1e-12);
        EXPECT(subject.GetMetric("mean_wait").verdict == Verdict::DIFFERS);
        EXPECT(subject.GetMetric("max_wait").verdict == Verdict::DIFFERS);
    }
}

VACATION_TEST(OneOddPacketKeepsTheVerdict)
{
    LinkRig rig{CycleLinkHelper()};
    rig.AddPoisson(150, 5000, 0, "ns3::ConstantRandomVariable[Constant=1000]", false);
    rig.Send({1}, 0, 46);
    rig.predictor.SetLossTarget(1e-3);
    const auto subject = rig.Run()[0];
    EXPECT_EQ(subject.basis, "trace");
    EXPECT_AGREES(subject, "mean_wait", "p99_wait", "max_wait");
    EXPECT_THROWS(subject.GetMetric("smallest_buffer"), "no metric");
}

VACATION_TEST(SizesThatComeInRunsAreNotPoisson)
{
    LinkRig rig{SleepLinkHelper()};
    std::vector<double> sizes(50, 100);
    sizes.resize(100, 1500);
    rig.AddPoisson(800, 5000, 0, "ns3::ConstantRandomVariable", false)
        ->SetAttribute("PacketSize", PointerValue(InTurn(sizes)));
    const auto subject = rig.Run()[0];
    EXPECT_HAS(GetWarnings(subject), "the sizes depend on each other");
    EXPECT_AGREES(subject, "mean_sojourn");
}

VACATION_TEST(CaptureIsPredictedBeforeItsRun)
{
    // A burst of 25 packets of 1 ms at 5 ms, of which the windows send 5, 10 and 10.
    const std::string path = CreateTempDirFilename("burst.txt");
    std::ofstream(path) << Join(std::vector<std::string>(25, "0 1000\n"), "");
    LinkRig rig{CycleLinkHelper()};
    const auto source = CreateObjectWithAttributes<CaptureReplaySource>("File", StringValue(path));
    source->SetStartTime(MilliSeconds(5));
    rig.Add(source);
    rig.predictor.SetLossTarget(0.1);
    for (const auto& subject : {rig.predictor.GetReport().points[0].subjects[0], rig.Run()[0]})
    {
        EXPECT_CLOSE(GetExact(subject, "mean_wait"), (5 * 2 + 10 * 29.5 + 10 * 59.5) / 25e3, 1e-12);
        EXPECT_CLOSE(GetExact(subject, "max_wait"), 0.064, 1e-12);
        EXPECT_CLOSE(subject.GetMetric("max_wait").predicted.at(PredictionKind::BOUND),
                     0.085,
                     1e-7);
        // The first is served at once, and two may be lost.
        EXPECT_EQ(GetExact(subject, "smallest_buffer"), 22);
    }
}

VACATION_TEST(YearOfSilenceTakesFewEvents)
{
    const std::string exponential = "ns3::ExponentialRandomVariable[Mean=0.001]";
    for (const auto& helper :
         {RootDiscHelper(CycleLinkHelper()),
          With(SleepLinkHelper(), {{"Class", "2"}}),
          With(SleepLinkHelper(), {{"Class", "2"}, {"WindowScale", exponential}}),
          With(PollingLinkHelper(), {{"Reserved", "1,3:0.9,0.1,0.2,0.8"}}),
          With(JitterBufferHelper(), {{"Vacation", exponential}})})
    {
        LinkRig rig(helper);
        static uint64_t draws = 0;
        draws = 0;
        rig.disc->TraceConnectWithoutContext("Draw",
                                             MakeCallback(+[](uint64_t, double) { ++draws; }));
        rig.Send({0, 5, 3.2e10});
        const auto subject = rig.Run()[0];
        EXPECT_EQ(subject.GetCount("delivered"), 3);
        EXPECT_AGREES(subject, subject.metrics[0].name);
        EXPECT(draws < 2000);
    }
}

VACATION_TEST(YearOfSilenceLeavesTheMeanLimitAnHonestInterval)
{
    LinkRig rig(With(PollingLinkHelper(), {{"Reserved", "1,3:0.9,0.1,0.2,0.8"}}));
    DynamicCast<GatedPollingQueueDisc>(rig.disc)->AssignStreams(0);
    rig.Send({0, 3.2e10}, 0);
    rig.AddPoisson(1, 2000, 1);
    const auto limit = rig.Run()[1].GetMetric("mean_limit");
    // Each chain reserves 5/3 slots on average, and two stations share the rest of 12.
    EXPECT_CLOSE(limit.simulated->value, 13.0 / 3, 0.01);
    EXPECT(limit.verdict != Verdict::DIFFERS);
}

} // namespace

} // namespace ns3::vacation::test
