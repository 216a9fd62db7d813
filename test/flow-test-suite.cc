/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/line-rig.h"
#include "test/vacation-test.h"

#include "ns3/analytic-predictor-helper.h"
#include "ns3/cycle-link-helper.h"
#include "ns3/ipv4-address-generator.h"
#include "ns3/jitter-buffer-helper.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/polling-link-helper.h"
#include "ns3/queue.h"
#include "ns3/sleep-link-helper.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uinteger.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("flows");

void
AddStockDisc(Ptr<NetDevice> device, const std::string& type, const std::string& deviceQueue = "2p")
{
    DynamicCast<PointToPointNetDevice>(device)->GetQueue()->SetMaxSize(QueueSize(deviceQueue));
    TrafficControlHelper discs;
    discs.SetRootQueueDisc(type);
    discs.Install(device);
}

void
AddCycle(Ptr<NetDevice> device, const std::string& gates = "01:4ms,03:3ms,02:3ms")
{
    CycleLinkHelper cycle;
    cycle.SetAttribute("Gates", StringValue(gates));
    cycle.Install(device);
}

/// Start a source late, so that the flows have no steady state and their run is replayed.
void
Stagger(Ptr<Application> source)
{
    source->SetStartTime(Seconds(2));
}

std::vector<Report::Subject>
RunFlows(AnalyticPredictorHelper& predictor, double seconds = 9)
{
    Simulator::Stop(Seconds(seconds));
    Simulator::Run();
    return predictor.GetReport().points[0].subjects;
}

bool
IsExact(const Report::Subject& flow)
{
    return flow.GetCount("delivered") > 100 &&
           std::all_of(flow.metrics.begin(), flow.metrics.end(), [](const auto& metric) {
               return metric.verdict == Verdict::AGREES &&
                      metric.predicted.count(PredictionKind::EXACT) > 0;
           });
}

#define EXPECT_EXACT(flow)                                                                         \
    Expect(IsExact(flow),                                                                          \
           (flow).name,                                                                            \
           Say(Report{"", {{{}, {flow}}}}),                                                        \
           "an exact replay",                                                                      \
           __FILE__,                                                                               \
           __LINE__)

VACATION_LONG_TEST(EveryKnownHopIsReplayedExactly)
{
    for (const bool isIpv6 : {false, true})
    {
        LineRig rig(8, isIpv6, !isIpv6);
        AddCycle(rig.devices.Get(0));
        SleepLinkHelper sleep;
        sleep.SetAttribute("WindowScale", StringValue("ns3::ExponentialRandomVariable[Mean=1]"));
        sleep.Install(rig.devices.Get(1));
        AddStockDisc(rig.devices.Get(2), "ns3::PfifoFastQueueDisc");
        PollingLinkHelper().Install(rig.devices.Get(3));
        AddStockDisc(rig.devices.Get(4), "ns3::PrioQueueDisc");
        JitterBufferHelper().Install(rig.devices.Get(5));
        AddStockDisc(rig.devices.Get(6), "ns3::FifoQueueDisc");
        Stagger(rig.AddSource(0, 7, 30, "poisson", 0));
        rig.AddSource(0, 3, 300, "bursts:10ms,30ms", 1)->SetAttribute("Dscp", UintegerValue(4));
        rig.AddSource(2, 3, 900);
        rig.AddSource(4, 5, 1200)->SetAttribute("Dscp", UintegerValue(4));
        rig.AddSource(6, isIpv6 ? 8 : 1, 100);
        AnalyticPredictorHelper predictor;
        predictor.FollowFlows(rig.nodes, MilliSeconds(20));
        const auto subjects = RunFlows(predictor);
        for (std::size_t i = 0; i < 5; ++i)
        {
            EXPECT_EXACT(subjects.at(i));
        }
        EXPECT_EQ(subjects[0].hops.size(), 7);
        Simulator::Destroy();
        Ipv4AddressGenerator::Reset();
    }
}

VACATION_TEST(LonePacketHasItsDelayAndItsWaits)
{
    LineRig rig(2);
    AddCycle(rig.devices.Get(1), "02:5ms,01:5ms");
    ObjectFactory type("ns3::PatternSource",
                       "Arrivals",
                       StringValue("periodic"),
                       "Rate",
                       StringValue("100"));
    const auto source = rig.AddSource(0, 2, type);
    AnalyticPredictorHelper predictor;
    predictor.FollowFlows(rig.nodes, MilliSeconds(20));
    predictor.SetDeadline(source, MilliSeconds(6));
    const auto flow = RunFlows(predictor).at(0);
    EXPECT_EQ(flow.name, "n0 > 10.0.1.2:1000");
    EXPECT_NEAR(flow.GetMetric("mean_delay").simulated.value_or(Report::Simulated{}).value,
                7e-3,
                1e-12);
    EXPECT_NEAR(flow.GetMetric("hop1_wait").predicted.at(PredictionKind::EXACT), 0, 1e-12);
    EXPECT_NEAR(flow.GetMetric("hop2_wait").predicted.at(PredictionKind::EXACT), 3e-3, 1e-12);
    EXPECT_EQ(flow.GetMetric("deadline_misses").predicted.at(PredictionKind::EXACT), 1);
    EXPECT_NEAR(flow.GetMetric("max_delay").predicted.at(PredictionKind::BOUND), 10.02e-3, 0.02e-3);
    EXPECT_EXACT(flow);
}

VACATION_LONG_TEST(DeclaredTrafficNeedsNoRunAndAnUnknownHopIsNamed)
{
    LineRig rig(3);
    AddStockDisc(rig.devices.Get(1), "ns3::FqCoDelQueueDisc");
    rig.AddSource(0, 1, 400);
    rig.AddSource(0, 3, 400);
    rig.AddSource(2, 3, 400);
    AnalyticPredictorHelper predictor;
    predictor.FollowFlows(rig.nodes);
    // The first link is an M/G/1 queue at a load of 0.48.
    const auto ahead = predictor.GetReport().points[0].subjects;
    EXPECT_CLOSE(ahead[0].GetMetric("mean_delay").predicted.at(PredictionKind::APPROXIMATE),
                 800 * 0.52e-6 / (2 * 0.52) + 1.6e-3,
                 0.01);
    const auto subjects = RunFlows(predictor);
    EXPECT(subjects[0].GetMetric("mean_delay").verdict != Verdict::DIFFERS);
    EXPECT_EQ(subjects[0].basis, "sampled");
    for (const std::size_t i : {1, 2})
    {
        EXPECT(subjects[i].GetMetric("mean_delay").verdict == Verdict::NOT_APPLICABLE);
        EXPECT(subjects[i].GetMetric("mean_delay").predicted.empty());
        EXPECT_HAS(Join(subjects[i].warnings, " "), "port n1>n2, whose ns3::FqCoDelQueueDisc");
    }
}

VACATION_LONG_TEST(SourceWithNoLawTakesAwayOnlyThePredictionsThatItMoves)
{
    LineRig rig(2);
    rig.AddSource(0, 1, 100);
    rig.AddSource(1, 2, 100);
    rig.AddSource(1,
                  2,
                  ObjectFactory("ns3::PoissonSource",
                                "PacketSize",
                                StringValue("ns3::UniformRandomVariable[Min=100|Max=900]")));
    AnalyticPredictorHelper predictor;
    predictor.FollowFlows(rig.nodes);
    const auto flows = predictor.GetReport().points[0].subjects;
    EXPECT_EQ(flows.at(0).basis, "sampled");
    EXPECT(flows.at(1).metrics.empty());
    EXPECT_HAS(Join(flows[1].warnings, " "), "n1 > 10.0.1.2:1002 declares no law");
}

VACATION_TEST(WrongHopDiffers)
{
    LineRig rig(2);
    Stagger(rig.AddSource(0, 2, 100));
    rig.AddSource(1, 2, 100);
    // The rate is back as it was before anything reads it again.
    for (const auto& [seconds, rate] : {std::pair(3, "7Mbps"), std::pair(4, "8Mbps")})
    {
        Simulator::Schedule(Seconds(seconds),
                            &PointToPointNetDevice::SetDataRate,
                            DynamicCast<PointToPointNetDevice>(rig.devices.Get(1)),
                            DataRate(rate));
    }
    AnalyticPredictorHelper predictor;
    predictor.FollowFlows(rig.nodes);
    EXPECT(RunFlows(predictor).at(0).GetMetric("mean_delay").verdict == Verdict::DIFFERS);
}

VACATION_LONG_TEST(TcpAndItsLossesAreFollowedBesideFlowsThatAreNotReported)
{
    LineRig rig(2);
    AddStockDisc(rig.devices.Get(0), "ns3::FifoQueueDisc");
    DynamicCast<PointToPointNetDevice>(rig.devices.Get(1))->GetQueue()->SetMaxSize(QueueSize("5p"));
    rig.AddSource(0, 1, ObjectFactory("ns3::BulkSendApplication"));
    rig.AddSource(0, 2, 200);
    rig.AddSource(1, 2, 1500);
    AnalyticPredictorHelper predictor;
    predictor.FollowFlows({rig.nodes.Get(0), rig.nodes.Get(2)});
    EXPECT_HAS(Join(predictor.GetReport().points[0].subjects[0].warnings, " "),
               "BulkSendApplication of n0");
    const auto subjects = RunFlows(predictor, 4);
    EXPECT(subjects.at(0).GetCount("dropped") > 10);
    EXPECT_AGREES(subjects[0], "mean_delay", "max_delay", "loss");
    EXPECT_HAS(subjects.at(1).name, "port n0>n1");
}

} // namespace

} // namespace ns3::vacation::test
