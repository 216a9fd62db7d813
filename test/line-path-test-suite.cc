/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/analysis/pseudowire/hop-workload.h"
#include "model/policy/message-text.h"
#include "model/prediction/mechanism/line-tail.h"
#include "test/line-rig.h"
#include "test/wire-rig.h"

#include "ns3/cycle-link-helper.h"
#include "ns3/ipv4.h"

#include <iomanip>
#include <iostream>
#include <random>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("line-path");

VACATION_TEST(WorkJustShortOfWholeStepsCountsAsWhole)
{
    const auto getMeanWork = [](double shortfall) {
        WorkLimit work("test", 1e9);
        return GetMean(
            SolveHopWorkload({20, 2 - shortfall, 0.1, DurationLaw::Constant(4 - shortfall)}, work)
                .law);
    };
    EXPECT_CLOSE(getMeanWork(1e-12), getMeanWork(0), 1e-9);
}

VACATION_LONG_TEST(ThinStreamWaitsAsInAnMD1Queue)
{
    for (const double load : {0.5, 0.95})
    {
        const PathModel::Hop hop{1e-12, 2e-3, load * 1000, DurationLaw::Constant(1e-3)};
        const PathModel one(0.01, {hop});
        EXPECT_CLOSE(one.GetMeanWait(), 1e-3 * load / (2 * (1 - load)), one.GetError());
        EXPECT_CLOSE(one.GetWaitTail(0), load, 1e-6);
        EXPECT_CLOSE(one.GetWaitTail(0.7e-3),
                     1 - (1 - load) * std::exp(0.7 * load),
                     one.GetError());
        const PathModel three(0.01, {hop, hop, hop});
        EXPECT_CLOSE(three.GetMeanWait(), 3 * one.GetMeanWait(), 1e-9);
        EXPECT_CLOSE(three.GetLeastDelay(), 6e-3, 1e-6);
    }
    // Far out, the tail is (1 - load) / (load z - 1) z^-t, with z = 3.5128624 from load (z - 1) =
    // ln z.
    const PathModel model(0.01, {{1e-12, 0, 500, DurationLaw::Constant(1e-3)}});
    EXPECT_CLOSE(model.GetWaitTail(0.02), 0.5 / 0.7564312 * std::pow(3.5128624, -20), 5e-3);
    EXPECT_CLOSE(model.GetWaitTail(model.FindWait(1e-12)), 1e-12, 1e-6);
    EXPECT_THROWS(PathModel(1e-3, {{5e-4, 0, 600, DurationLaw::Constant(1e-3)}}), "load of 1.1");
}

VACATION_LONG_TEST(PathIsFoundAndItsLateLossAgrees)
{
    const Wire rig("10Mbps");
    rig.AddCross(375);
    rig.wire->sink->SetAttribute("PlayoutDelay", StringValue("0.8ms"));
    rig.wire->sink->SetAttribute("SlipPackets", UintegerValue(0));
    const auto foreseen =
        rig.predictor.GetReport().points[0].subjects[0].GetMetric("late_loss").predicted;
    rig.wire->source->SetAttribute("MaxPackets", UintegerValue(40000));
    Simulator::Stop(Seconds(40));
    Simulator::Run();
    const auto subject = rig.predictor.GetReport().points[0].subjects[0];
    EXPECT_AGREES(subject, "mean_network_delay", "p95_network_delay", "late_loss");
    // The replay gives the exact value, and the model is held against the run's interval.
    const auto& late = subject.GetMetric("late_loss");
    const double model = late.predicted.at(PredictionKind::APPROXIMATE);
    EXPECT_EQ(model, foreseen.at(PredictionKind::APPROXIMATE));
    const auto run = late.simulated.value();
    EXPECT_NEAR(model, run.value, run.high.value() - run.low.value());
}

VACATION_LONG_TEST(LinkThatIsSlowerThanItSaysDiffers)
{
    const Wire rig("10Mbps");
    rig.AddCross(375);
    rig.Hold([](uint64_t packet) { return std::vector{packet == 0 ? 0 : 0.3}; });
    rig.wire->sink->SetAttribute("PlayoutDelay", StringValue("0.8ms"));
    rig.wire->sink->SetAttribute("SlipPackets", UintegerValue(0));
    rig.wire->source->SetAttribute("MaxPackets", UintegerValue(40000));
    Simulator::Stop(Seconds(40));
    Simulator::Run();
    const auto subject = rig.predictor.GetReport().points[0].subjects[0];
    EXPECT(subject.GetMetric("mean_network_delay").verdict == Verdict::DIFFERS);
    EXPECT(subject.GetMetric("late_loss").verdict == Verdict::DIFFERS);
}

VACATION_TEST(ChangedClockOrLinkDelayIsNamed)
{
    const Wire rig;
    At(500, [&rig] { rig.wire->source->SetAttribute("ClockOffset", DoubleValue(100)); });
    At(1500, [&rig] { rig.wire->source->SetAttribute("ClockOffset", DoubleValue(0)); });
    EXPECT_HAS(GetWarnings(rig.Run(3000)), "the source's ClockOffset changed from '100' to '0'");
    EXPECT_CLOSE(GetValue(rig.predictor.GetReport().points[0].subjects.at(1), "mtie_2s"),
                 1e-4,
                 0.01);
    Simulator::Destroy();

    const Wire other;
    At(500,
       [&other] { other.first.Get(0)->GetChannel()->SetAttribute("Delay", StringValue("1ms")); });
    const auto subject = other.Run(1000);
    EXPECT_HAS(GetWarnings(subject), "port n0>n1, whose disc, rate or delay changed");
    EXPECT(subject.GetMetric("mean_network_delay").verdict == Verdict::NOT_APPLICABLE);
}

VACATION_TEST(ChangedLoadIsReplayedAndHasNoModel)
{
    const Wire rig("10Mbps");
    const auto cross = rig.AddCross(375);
    At(1000, [cross] { cross->SetAttribute("Rate", DoubleValue(400)); });
    const auto subject = rig.Run(3000);
    EXPECT_AGREES(subject, "mean_network_delay", "max_network_delay", "late_loss");
    EXPECT_HAS(GetWarnings(subject), "is not Poisson throughout");
    EXPECT_EQ(subject.GetMetric("late_loss").predicted.count(PredictionKind::APPROXIMATE), 0);
}

VACATION_TEST(DefaultDiscIsAFifoUntilItHoldsAPacket)
{
    for (const std::string places : {"1000p", "1p"})
    {
        const Wire rig("10Mbps");
        rig.AddCross(375);
        DynamicCast<PointToPointNetDevice>(rig.first.Get(0))
            ->GetQueue()
            ->SetMaxSize(QueueSize(places));
        TrafficControlHelper::Default().Install(rig.first.Get(0));
        const auto subject = rig.Run(3000);
        EXPECT_HAS(GetWarnings(subject), "give the EF mark no priority");
        EXPECT(subject.GetMetric("mean_network_delay").verdict ==
               (places == "1p" ? Verdict::NOT_APPLICABLE : Verdict::AGREES));
        Simulator::Destroy();
    }
}

VACATION_LONG_TEST(LossOnALinkLeavesTheSample)
{
    const Wire rig("10Mbps");
    rig.AddCross(375);
    rig.loss->SetRate(0.01);
    rig.loss->AssignStreams(20);
    EXPECT_HAS(GetWarnings(rig.predictor.GetReport().points[0].subjects[0]),
               "leaves out the losses");
    rig.wire->source->SetAttribute("MaxPackets", UintegerValue(20000));
    Simulator::Stop(Seconds(20));
    Simulator::Run();
    const auto subject = rig.predictor.GetReport().points[0].subjects[0];
    EXPECT_HAS(GetWarnings(subject), "the run is not replayed");
    EXPECT_AGREES(subject, "mean_network_delay");
}

VACATION_TEST(LatePredictorFindsTheLockAndReportsAfterTheEnd)
{
    const Wire rig("10Mbps");
    rig.AddCross(375);
    rig.wire->sink->SetAttribute("PlayoutDelay", StringValue("0.8ms"));
    rig.wire->sink->SetAttribute("SlipPackets", UintegerValue(0));
    AnalyticPredictorHelper late;
    At(500, [&] { late.Install(rig.wire); });
    Simulator::Stop(Seconds(2));
    Simulator::Run();
    Simulator::Destroy();
    const auto getModel = [](const AnalyticPredictorHelper& predictor) {
        const auto subject = predictor.GetReport().points[0].subjects[0];
        return subject.GetMetric("late_loss").predicted.at(PredictionKind::APPROXIMATE);
    };
    EXPECT_CLOSE(getModel(late), getModel(rig.predictor), 1e-9);
}

/// Three lines with payloads of 4 ms over a LineRig, beside Poisson packets on its first links.
struct SharedPath
{
    /// @param stagger the microseconds between the lines' starts
    explicit SharedPath(int stagger)
    {
        for (uint32_t hop = 0; hop < 3; ++hop)
        {
            rig.AddSource(hop, hop + 1, 150);
        }
        for (int line = 0; line < 3; ++line)
        {
            TdmPseudowireHelper helper("E1", 2142 + line);
            helper.SetDirect();
            helper.SetPayloadSize(1024);
            const auto last = rig.nodes.Get(4);
            const auto& wire = wires.emplace_back(
                helper.Install(rig.nodes.Get(0),
                               rig.devices.Get(3),
                               last,
                               last->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal()));
            wire->source->SetStartTime(MicroSeconds(line * stagger));
            wire->source->SetAttribute("MaxPackets", UintegerValue(2490));
            wire->sink->SetAttribute("SlipPackets", UintegerValue(0));
            TdmPseudowireHelper::AssignStreams(wire, 100 + 2 * line);
            predictor.Install(wire);
        }
    }

    std::vector<Report::Subject> Run() const
    {
        Simulator::Stop(Seconds(11));
        Simulator::Run();
        return predictor.GetReport().points[0].subjects;
    }

    LineRig rig{4};
    std::vector<Ptr<TdmPseudowire>> wires;
    AnalyticPredictorHelper predictor;
};

VACATION_LONG_TEST(LosslessPlayoutDelayLosesNothingUnderPriority)
{
    for (const int stagger : {0, 700})
    {
        const SharedPath path(stagger);
        TdmPseudowireHelper::GivePriority(path.rig.devices);
        const auto ahead = path.predictor.GetReport().points[0].subjects.at(2);
        const double delay =
            ahead.GetMetric("lossless_playout_delay").predicted.at(PredictionKind::BOUND);
        // At least a cross packet at each of three hops, and the two other lines at the first
        EXPECT(delay >= 3 * 1e-3 + 2 * 1.058e-3 - 1e-5);
        for (const auto& wire : path.wires)
        {
            wire->sink->SetAttribute("PlayoutDelay", TimeValue(Seconds(delay)));
        }
        for (const auto& subject : path.Run())
        {
            EXPECT_AGREES(subject,
                          "mean_network_delay",
                          "p99_network_delay",
                          "max_network_delay",
                          "late_loss");
            EXPECT_EQ(subject.GetCount("lost"), 0);
            EXPECT_EQ(
                subject.GetMetric("mean_network_delay").predicted.count(PredictionKind::EXACT),
                1);
            EXPECT_EQ(subject.GetMetric("late_loss").predicted.at(PredictionKind::BOUND), 0);
        }
        Simulator::Destroy();
    }
}

VACATION_LONG_TEST(LateLossIsReplayedOnAPathOfThreeKindsOfQueue)
{
    const SharedPath path(1300);
    TdmPseudowireHelper::GivePriority(NetDeviceContainer(path.rig.devices.Get(0)));
    CycleLinkHelper cycle;
    cycle.SetWindows({MilliSeconds(9), MicroSeconds(1300)});
    cycle.SetDscpClasses("46:0,0:1");
    cycle.Install(path.rig.devices.Get(1));
    for (const auto& wire : path.wires)
    {
        wire->sink->SetAttribute("PlayoutDelay", StringValue("2ms"));
        wire->sink->SetAttribute("StoreDepth", StringValue("100ms"));
    }
    for (const auto& subject : path.Run())
    {
        EXPECT(GetValue(subject, "late_loss") > 0.001);
        EXPECT_AGREES(subject, "mean_network_delay", "late_loss");
        EXPECT_HAS(GetWarnings(subject), "no model gives a rarer one");
    }
}

VACATION_TEST(SecondJitterBufferOnAGatewayIsRefused)
{
    const LineRig rig(1);
    const TdmPseudowireHelper helper;
    const auto install = [&] {
        helper.Install(rig.nodes.Get(0), rig.devices.Get(0), rig.nodes.Get(1), "10.0.0.2");
    };
    install();
    EXPECT_ABORTS(install(), "serves one line");
    EXPECT_ABORTS(TdmPseudowireHelper::GivePriority(rig.devices), "would replace a jitter buffer");
}

/// E1 lines over FIFO hops, each with Poisson packets of its own.
struct Tandem
{
    double bitRate;
    double load;
    uint32_t hops;
    uint32_t lines;
    std::vector<DurationLaw::Atom> sizes;

    /// @return the model of the last line
    LineTail Solve() const
    {
        Network network;
        Traffic traffic;
        Route way;
        const auto law = DurationLaw::Discrete(sizes);
        for (uint32_t hop = 0; hop < hops; ++hop)
        {
            NetworkPort& port = network.ports.emplace_back();
            port.deviceRate = DataRate(std::llround(bitRate));
            port.gates =
                std::make_shared<GateTable>(CycleSchedule(GateList{{{1, Seconds(1)}}}, Time(0)));
            way.Add(hop, 0, hop == 0 ? Route::SOURCE : hop - 1);
            network.routes.emplace_back().Add(hop, 0, Route::SOURCE);
            traffic.flows.push_back(
                {Arrivals{load * bitRate / 8 / law.GetMean(), law, 0, 0, true}});
        }
        Arrivals line{1000, DurationLaw::Constant(290), 0, 0, true};
        line.SetLaw(ArrivalLaw::Periodic(), "periodic");
        network.routes.resize(hops + lines, way);
        traffic.flows.resize(hops + lines, {line});
        LineTail::Solved solved;
        return {network, traffic, hops + lines - 1, hops, solved};
    }

    /// @return the delays of the last line's @p packets, by a recursion that shares no code with
    /// the module's; the lines start together or evenly spread
    std::vector<double> Follow(uint32_t packets, bool areTogether) const
    {
        std::mt19937_64 dice(hops + lines);
        const auto draw = [&dice] { return ((dice() >> 11) + 0.5) / 0x1p53; };
        const auto law = DurationLaw::Discrete(sizes);
        const double gap = 8 * law.GetMean() / bitRate / load;
        std::vector<double> nextCross(hops);
        std::vector<double> free(hops);
        std::vector<double> delays;
        for (uint64_t index = 0; delays.size() < packets; ++index)
        {
            const uint64_t beat = index / lines;
            const double release = 1e-3 * (areTogether ? beat : 1.0 * index / lines);
            double time = release;
            for (uint32_t hop = 0; hop < hops; ++hop)
            {
                for (; nextCross[hop] < time; nextCross[hop] -= gap * std::log(draw()))
                {
                    auto atom = law.GetAtoms().begin();
                    for (double left = draw(); (left -= atom->probability) > 1e-12;)
                    {
                        ++atom;
                    }
                    free[hop] = std::max(free[hop], nextCross[hop]) + 8 * atom->value / bitRate;
                }
                time = free[hop] = std::max(free[hop], time) + 8 * 290 / bitRate;
            }
            if (index % lines == lines - 1)
            {
                delays.push_back(time - release);
            }
        }
        return delays;
    }
};

/// Hold the model against paths other than those from which its stated error was taken.
/// @return the times that it was out by more than that and chance
int
CountMisses(uint32_t packets, double loss)
{
    int misses = 0;
    const std::vector<DurationLaw::Atom> imix{{64, 7}, {576, 4}, {1500, 1}};
    for (const Tandem& path : {Tandem{100e6, 0.7, 5, 4, {{1000, 1}}},
                               Tandem{100e6, 0.4, 3, 16, {{1500, 1}}},
                               Tandem{34e6, 0.5, 10, 2, imix},
                               Tandem{20e6, 0.6, 2, 1, imix},
                               Tandem{8e6, 0.4, 8, 1, {{1500, 1}}}})
    {
        const LineTail tail = path.Solve();
        std::cout << Say(path.bitRate / 1e6,
                         " Mbit/s, load ",
                         path.load,
                         ", ",
                         path.hops,
                         " hops, ",
                         path.lines,
                         " lines:");
        for (const bool areTogether : {false, true})
        {
            auto delays = path.Follow(packets, areTogether);
            std::sort(delays.begin(), delays.end(), std::greater());
            const auto findWait = [&](double share) {
                return delays.at(std::llround(share * packets)) - tail.leastDelay;
            };
            // Late packets come in clumps of some ten, so their count is known to this factor.
            const double chance = std::exp(3 * std::sqrt(10 / (loss * packets)));
            const double model = tail.waits->FindWait(loss);
            const double error = tail.waits->GetError();
            misses += tail.FindSafeWait(loss) < findWait(loss * chance);
            misses += !areTogether && model * (1 - error) > findWait(loss / chance);
            std::cout << Say(
                std::fixed,
                std::setprecision(1),
                std::showpos,
                areTogether ? " playout delay " : " wait ",
                100 * ((areTogether ? tail.FindSafeWait(loss) : model) / findWait(loss) - 1),
                "%,");
        }
        std::cout << Say(std::setprecision(2), " stated ", 100 * tail.waits->GetError(), "%\n");
    }
    return misses;
}

VACATION_LONG_TEST(ModelKeepsItsStatedErrorOnOtherPaths)
{
    EXPECT_EQ(CountMisses(100000, 1e-2), 0);
}

VACATION_EXTENSIVE_TEST(ModelKeepsItsStatedErrorFarOut)
{
    EXPECT_EQ(CountMisses(20000000, 1e-5), 0);
}

} // namespace

} // namespace ns3::vacation::test
