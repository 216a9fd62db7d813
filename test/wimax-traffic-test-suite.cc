/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/wimax-rig.h"

#include "ns3/analytic-predictor-helper.h"
#include "ns3/bs-scheduler-simple.h"
#include "ns3/bs-uplink-scheduler-rtps.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/double.h"
#include "ns3/gated-uplink-scheduler.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/poisson-source.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wimax-helper.h"

#include <numeric>
#include <random>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("wimax-traffic");

Ptr<Node>
GetNode(const WimaxRig& rig, uint32_t device)
{
    return rig.cell->GetDevices().Get(device)->GetNode();
}

Ptr<PacketSink>
AddTcp(const WimaxRig& rig, uint32_t station, bool downlink)
{
    const uint32_t receiver = downlink ? station + 1 : 0;
    const InetSocketAddress address(rig.interfaces.GetAddress(receiver), 100 + station);
    BulkSendHelper("ns3::TcpSocketFactory", address)
        .Install(GetNode(rig, downlink ? 0 : station + 1))
        .Start(Seconds(1));
    return DynamicCast<PacketSink>(
        PacketSinkHelper("ns3::TcpSocketFactory", address).Install(GetNode(rig, receiver)).Get(0));
}

Ptr<PoissonSource>
AddPoisson(Ptr<Node> node, const Address& remote, double rate, int64_t stream)
{
    const auto source = CreateObjectWithAttributes<PoissonSource>(
        "Remote",
        AddressValue(remote),
        "Rate",
        DoubleValue(rate),
        "Framing",
        UintegerValue(FrameLayout::FRAMING),
        "PacketSize",
        StringValue("ns3::ConstantRandomVariable[Constant=200]"));
    source->AssignStreams(stream);
    node->AddApplication(source);
    return source;
}

/// @return the subjects with packets whose mean delay or energy is not that of the recursion
std::string
FindMismatches(const Report& report)
{
    std::string faults;
    for (const auto& subject : report.points[0].subjects)
    {
        bool matches = subject.basis == "trace";
        for (const auto& metric : subject.metrics)
        {
            if (metric.simulated && (metric.name == "mean_delay" || metric.name == "energy_rate"))
            {
                // A radio is busy for whole symbols, and a burst takes a few nanoseconds more for
                // each.
                const auto predicted = metric.predicted.find(PredictionKind::APPROXIMATE);
                matches = matches && predicted != metric.predicted.end() &&
                          std::abs(predicted->second - metric.simulated->value) <
                              (metric.unit == "s" ? 1e-7 : 1e-4);
            }
            matches = matches && metric.verdict != Verdict::DIFFERS;
        }
        faults +=
            matches || subject.GetCount("delivered") < 2 ? "" : Say(Report{"", {{{}, {subject}}}});
    }
    return faults;
}

VACATION_LONG_TEST(TcpFlowsGetEqualSharesAsleepOrNot)
{
    for (const auto& [flows, downlink] :
         {std::pair{2U, true}, {3U, true}, {20U, true}, {2U, false}, {3U, false}, {20U, false}})
    {
        // One more station stays idle, which must not give its neighbour its turns.
        WimaxRig rig(WimaxRig::Build(flows + 1));
        std::vector<Ptr<PacketSink>> sinks;
        for (uint32_t i = 0; i < flows; ++i)
        {
            if (i % 2 == 0)
            {
                rig.cell->AddSleepClass(i, i % 4 == 0 ? SleepClass{} : SleepClass{2, 1, 1, 2, {}});
            }
            sinks.push_back(AddTcp(rig, i, downlink));
        }
        AnalyticPredictorHelper predictor;
        predictor.Install(rig.cell);
        rig.RunUntil(Seconds(3));
        std::vector<double> bytes;
        for (const auto& sink : sinks)
        {
            bytes.push_back(-1.0 * sink->GetTotalRx());
        }
        rig.RunUntil(Seconds(7));
        for (uint32_t i = 0; i < flows; ++i)
        {
            bytes[i] += sinks[i]->GetTotalRx();
        }
        // A turn is at most a frame, and each station has 400 / flows of them.
        const double mean = std::accumulate(bytes.begin(), bytes.end(), 0.0) / flows;
        for (const double each : bytes)
        {
            EXPECT_CLOSE(each, mean, 0.02 + 2.0 * flows / 400);
        }
        EXPECT(mean * flows > 1e6);
        EXPECT_EQ(FindMismatches(predictor.GetReport()), "");
        Simulator::Destroy();
    }
}

VACATION_TEST(RealTimeOverloadLeavesBestEffortATenth)
{
    for (const bool downlink : {true, false})
    {
        WimaxRig rig(WimaxRig::Build(2));
        rig.cell->AddFlow(0,
                          downlink ? ServiceFlow::SF_DIRECTION_DOWN : ServiceFlow::SF_DIRECTION_UP,
                          ServiceFlow::SF_TYPE_RTPS,
                          WimaxRig::ToPort(5));
        rig.Send(Seconds(1), 0, downlink, 2000, 1000, 5);
        rig.Send(Seconds(1), 1, downlink, 500, 1000);
        rig.RunUntil(Seconds(2));
        // A tenth of 178 symbols of 48 bytes, in each of 100 frames
        EXPECT_NEAR(rig.GetArrivals(1, downlink).size(), 79, 5);
        Simulator::Destroy();
    }
}

VACATION_TEST(RecursionMatchesRandomCells)
{
    std::mt19937 dice(1);
    const auto roll = [&dice](uint32_t low, uint32_t high) -> uint32_t {
        return low + dice() % (high - low + 1);
    };
    for (int trial = 0; trial < 40; ++trial)
    {
        const uint32_t stations = roll(1, 6);
        const bool gated = trial % 4 == 3;
        WimaxRig rig(
            WimaxRig::Build(stations, trial % 5 == 0 ? WimaxCellHelper() : WimaxRig::Ideal()));
        rig.cell->SetAttribute("BufferLimit", UintegerValue(roll(0, 3) == 0 ? 10 : 4096));
        for (uint32_t i = 0; i < stations; ++i)
        {
            rig.cell->AddFlow(i,
                              ServiceFlow::SF_DIRECTION_UP,
                              gated ? ServiceFlow::SF_TYPE_NRTPS : ServiceFlow::SF_TYPE_RTPS,
                              WimaxRig::ToPort(5));
            rig.cell->AddFlow(i,
                              ServiceFlow::SF_DIRECTION_DOWN,
                              ServiceFlow::SF_TYPE_RTPS,
                              WimaxRig::ToPort(5));
            const uint32_t classes = roll(0, 2);
            for (uint32_t id = 0; id < classes; ++id)
            {
                SleepClass sleep{roll(1, 3),
                                 roll(1, 6),
                                 24,
                                 roll(1, 3),
                                 {},
                                 roll(0, 3) == 0,
                                 roll(0, 3) > 0};
                sleep.flows =
                    classes == 1 ? std::vector<uint32_t>{} : std::vector{2 * id, 2 * id + 1};
                rig.cell->AddSleepClass(i, sleep);
            }
            for (uint32_t bursts = roll(5, 40); bursts > 0; --bursts)
            {
                rig.Send(NanoSeconds(roll(0, 4000000000U)),
                         i,
                         roll(0, 1) == 0,
                         roll(0, 6) == 0 ? roll(1, 25) : 1,
                         roll(60, 1400),
                         roll(0, 1) == 0 ? 5 : 9);
            }
        }
        if (gated)
        {
            rig.cell->SetUplinkScheduler(CreateObjectWithAttributes<GatedUplinkScheduler>(
                "Slots",
                UintegerValue(24),
                "Reserved",
                StringValue("1,3:0.9,0.1,0.2,0.8")));
        }
        AnalyticPredictorHelper predictor;
        predictor.Install(rig.cell);
        rig.RunUntil(MicroSeconds(roll(3000000, 5000000)));
        const Report report = predictor.GetReport();
        EXPECT_EQ(FindMismatches(report), "");

        // Each packet that reached a socket was among those compared.
        uint64_t delivered = 0;
        for (const auto& subject : report.points[0].subjects)
        {
            delivered += subject.GetCount("delivered");
        }
        EXPECT_EQ(delivered, rig.CountArrivals());
        EXPECT(delivered >= 3 * stations);
        Simulator::Destroy();
    }
}

/// @return the uplink's report, from a station that misses the maps of one frame in @p deafEvery
Report::Subject
RunWithLostMaps(uint32_t deafEvery)
{
    WimaxRig rig(WimaxRig::Build(1));
    const auto phy = DynamicCast<WimaxNetDevice>(rig.cell->GetDevices().Get(1))->GetPhy();

    struct Fault
    {
        void Receive(Ptr<const PacketBurst> burst) const
        {
            const int64_t frame = rig.GetFrame(Simulator::Now());
            if (frame < 100 || frame % every != 0)
            {
                pass(burst);
            }
        }

        const WimaxRig& rig;
        uint32_t every;
        Callback<void, Ptr<const PacketBurst>> pass;
    } fault{rig, deafEvery, phy->GetReceiveCallback()};

    phy->SetReceiveCallback(MakeCallback(&Fault::Receive, &fault));
    rig.SendPoisson(50, Seconds(1), Seconds(11), 0, false);
    // These come as the maps end, where the run and the recursion could most easily part.
    for (int i = 0; i < 10; ++i)
    {
        rig.Send(rig.AtFrame(111 + 50 * i) + MicroSeconds(100 + 10 * i), 0, false);
    }
    AnalyticPredictorHelper predictor;
    predictor.Install(rig.cell);
    rig.RunUntil(Seconds(12));
    const auto subject = predictor.GetReport().points[0].subjects.at(1);
    Simulator::Destroy();
    return subject;
}

VACATION_TEST(FlowsOfOneStationAreToldApart)
{
    WimaxRig rig(WimaxRig::Build(1));
    const auto sink = AddTcp(rig, 0, true);
    const InetSocketAddress voice(rig.interfaces.GetAddress(1), 7);
    const auto source = AddPoisson(GetNode(rig, 0), voice, 50, 1);
    PacketSinkHelper("ns3::UdpSocketFactory", voice).Install(GetNode(rig, 1));
    AnalyticPredictorHelper predictor;
    predictor.FollowFlows({GetNode(rig, 0), GetNode(rig, 1)});
    Simulator::Stop(Seconds(3));
    Simulator::Run();
    const auto flows = predictor.GetReport().points[0].subjects;
    EXPECT_EQ(flows.at(0).GetCount("offered"), source->GetNSent());
    EXPECT(flows[0].GetCount("delivered") > source->GetNSent() / 2);
    EXPECT_HAS(Join(flows[0].warnings, " "), "BaseStationNetDevice, which has no recursion");
    EXPECT_HAS(flows.at(1).name, ":100 tcp");
    EXPECT(flows[1].GetCount("delivered") >= sink->GetTotalRx() / 1500);
}

VACATION_TEST(StationThatMissesMapsDiffers)
{
    EXPECT_AGREES(RunWithLostMaps(UINT32_MAX), "mean_delay", "p99_delay");
    const auto faulty = RunWithLostMaps(50);
    EXPECT_EQ(faulty.GetCount("delivered"), faulty.GetCount("offered"));
    EXPECT(faulty.GetMetric("mean_delay").verdict == Verdict::DIFFERS);
    EXPECT(faulty.GetMetric("p99_delay").verdict == Verdict::DIFFERS);
}

VACATION_TEST(RecursionFollowsPacketsOneTickFromTheEndOfABurst)
{
    using Ends = std::vector<Time>;
    for (const auto& helper : {WimaxCellHelper(), WimaxRig::Ideal()})
    {
        const auto run = [&helper](const Ends& uplinks, Ends& ends) {
            WimaxRig rig(WimaxRig::Build(1, helper));
            rig.cell->AddSleepClass(0, {1, 2, 4, 1, {}});
            rig.Send(Seconds(1), 0, true);
            rig.Send(Seconds(1.5), 0, false);
            for (const Time& time : uplinks)
            {
                rig.Send(time, 0, false);
            }
            DynamicCast<WimaxNetDevice>(rig.cell->GetDevices().Get(1))
                ->GetPhy()
                ->TraceConnectWithoutContext(
                    "PhyRxEnd",
                    MakeBoundCallback(
                        +[](Ends* all, Ptr<PacketBurst>) { all->push_back(Simulator::Now()); },
                        &ends));
            AnalyticPredictorHelper predictor;
            predictor.Install(rig.cell);
            rig.RunUntil(Seconds(1.7));
            const std::string faults = FindMismatches(predictor.GetReport());
            Simulator::Destroy();
            return faults;
        };
        Ends ends;
        run({}, ends);
        // The maps, the data, the sleep response and the first listening windows
        const auto first = std::upper_bound(ends.begin(), ends.end(), Seconds(1));
        EXPECT(ends.end() - first >= 7);
        for (auto end = first; end != ends.end() && end - first < 7; ++end)
        {
            Ends unused;
            EXPECT_EQ(run({*end - Time(1)}, unused), "");
            EXPECT_EQ(run({*end + Time(1)}, unused), "");
        }
    }
}

VACATION_TEST(SchedulerOnTheBaseDeviceIsRefusedAtAnyTime)
{
    const auto replace = [](Time time, bool uplink, bool downlink) {
        WimaxRig rig(WimaxRig::Build(2));
        rig.SendPoisson(50, Time(0), Seconds(2), 0, false);
        if (time.IsStrictlyPositive())
        {
            rig.RunUntil(time);
        }
        const auto base = DynamicCast<BaseStationNetDevice>(rig.cell->GetDevices().Get(0));
        if (uplink)
        {
            base->SetUplinkScheduler(CreateObject<UplinkSchedulerRtps>(base));
        }
        if (downlink)
        {
            base->SetBSScheduler(CreateObject<BSSchedulerSimple>(base));
        }
        rig.RunUntil(Seconds(2));
    };
    for (const Time& time : {Time(0), MilliSeconds(253), MilliSeconds(1007)})
    {
        EXPECT_ABORTS(replace(time, true, false), "the uplink scheduler of the base station");
        EXPECT_ABORTS(replace(time, false, true), "the downlink scheduler");
        EXPECT_ABORTS(replace(time, true, true), "the uplink scheduler of the base station");
    }
}

VACATION_TEST(UplinkHasItsOwnSubjectAfterTodays)
{
    WimaxRig rig(WimaxRig::Build(2));
    rig.cell->AddSleepClass(1, {});
    rig.Send(Seconds(2), 1, false, 3);
    rig.Send(Seconds(3), 1, false);
    AnalyticPredictorHelper predictor;
    predictor.Install(rig.cell);
    rig.RunUntil(Seconds(4));
    const auto subjects = predictor.GetReport().points[0].subjects;
    EXPECT_EQ(subjects.size(), 3);
    EXPECT_EQ(subjects[1].name, "station 1");
    EXPECT_EQ(subjects.at(2).name, "station 1 uplink");
    EXPECT_EQ(subjects[2].GetCount("delivered"), 4);
    EXPECT_AGREES(subjects[2], "mean_delay", "energy_rate", "asleep_fraction");
}

VACATION_TEST(DeclaredStationFollowsItsUndeclaredNeighbour)
{
    WimaxRig rig(WimaxRig::Build(2));
    AnalyticPredictorHelper predictor;
    predictor.Install(rig.cell);
    predictor.DeclareTraffic(
        rig.cell,
        0,
        AddPoisson(GetNode(rig, 0), InetSocketAddress(rig.interfaces.GetAddress(1), 9), 50, 0));
    rig.SendPoisson(1500, Seconds(1), Seconds(3), 1, true);
    const auto predict = [&predictor] {
        return predictor.GetReport()
            .points[0]
            .subjects[0]
            .GetMetric("mean_delay")
            .predicted.at(PredictionKind::APPROXIMATE);
    };
    const double alone = predict();
    rig.RunUntil(Seconds(3));
    // Half of the neighbour's 15 packets a frame, of 116 us each, come first.
    EXPECT(predict() > alone + 0.5e-3);
}

VACATION_TEST(ClassOneWithoutWakeningServesWhileItListens)
{
    WimaxRig rig(WimaxRig::Build(1));
    SleepClass sleep;
    sleep.finalWindow = 8;
    sleep.trafficTriggeredWakening = false;
    rig.cell->AddSleepClass(0, sleep);
    for (int frame = 200; frame < 236; ++frame)
    {
        rig.Send(MilliSeconds(10 * frame + 5), 0, true);
    }
    rig.RunUntil(Seconds(3));
    EXPECT(rig.AllArrived());
    for (const Time& arrival : rig.GetArrivals(0, true))
    {
        EXPECT_EQ((rig.GetFrame(arrival) - rig.GetFrame(rig.GetArrivals(0, true)[0])) % 9, 0);
    }
}

VACATION_TEST(IndicationTravelsAsABitmapToo)
{
    MobTrfInd sent;
    sent.bitmap = true;
    sent.sleepIds = {0, 33, 1023};
    const auto packet = Create<Packet>();
    packet->AddHeader(sent);
    std::vector<uint8_t> bytes(packet->GetSize());
    packet->CopyData(bytes.data(), bytes.size());
    // The format bit 0, and then the words c0000001, 80000000, 40000000 and 00000001
    EXPECT(bytes ==
           std::vector<uint8_t>({0x60, 0, 0, 0, 0xc0, 0, 0, 0, 0x20, 0, 0, 0, 0, 0, 0, 0, 0x80}));
    MobTrfInd read;
    EXPECT_EQ(packet->RemoveHeader(read), 17);
    EXPECT(read.bitmap);
    EXPECT_EQ(read.sleepIds, sent.sleepIds);
}

VACATION_TEST(Ipv6CrossesBothWaysInItsFlow)
{
    const auto cell = WimaxRig::Build(2);
    const auto devices = cell->GetDevices();
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        InternetStackHelper().Install(devices.Get(i)->GetNode());
    }
    const auto ip = Ipv6AddressHelper(Ipv6Address("2001:db8::"), Ipv6Prefix(64)).Assign(devices);
    cell->AddSleepClass(1, {});
    Ipv6Classifier classifier;
    classifier.destination = ip.GetAddress(2, 1);
    classifier.destinationPrefix = 128;
    classifier.destinationPorts = {5000, 5000};
    cell->AddIpv6Flow(1, ServiceFlow::SF_DIRECTION_DOWN, ServiceFlow::SF_TYPE_RTPS, classifier);
    cell->AddFlow(1, ServiceFlow::SF_DIRECTION_UP, ServiceFlow::SF_TYPE_RTPS, WimaxRig::ToPort(5));
    static uint32_t realTime = 0;
    realTime = 0;
    cell->TraceConnectWithoutContext("Delivery",
                                     MakeCallback(+[](const WimaxCell::PacketEvent& event) {
                                         realTime += event.type == ServiceFlow::SF_TYPE_RTPS;
                                     }));

    std::vector<Ptr<PacketSink>> sinks;
    for (const auto& [from, to, port] :
         {std::tuple{0, 2, 5000}, {0, 2, 6000}, {2, 0, 5000}, {0, 1, 5000}})
    {
        PacketSinkHelper helper("ns3::UdpSocketFactory",
                                Inet6SocketAddress(Ipv6Address::GetAny(), port));
        sinks.push_back(DynamicCast<PacketSink>(helper.Install(devices.Get(to)->GetNode()).Get(0)));
        const auto source = AddPoisson(devices.Get(from)->GetNode(),
                                       Inet6SocketAddress(ip.GetAddress(to, 1), port),
                                       20,
                                       2 * sinks.size());
        source->SetAttribute("MaxPackets", UintegerValue(10));
        source->SetStartTime(Seconds(2));
    }
    Simulator::Stop(Seconds(5));
    Simulator::Run();
    for (const auto& sink : sinks)
    {
        EXPECT_EQ(sink->GetTotalRx(), 10 * (200 - 14 - 48));
    }
    EXPECT_EQ(realTime, 20);
}

VACATION_TEST(DevicesWithEachStockSchedulerAreAdopted)
{
    for (const auto scheduler : {WimaxHelper::SCHED_TYPE_SIMPLE,
                                 WimaxHelper::SCHED_TYPE_RTPS,
                                 WimaxHelper::SCHED_TYPE_MBQOS})
    {
        WimaxHelper wimax;
        NetDeviceContainer devices = wimax.Install(NodeContainer(CreateObject<Node>()),
                                                   WimaxHelper::DEVICE_TYPE_BASE_STATION,
                                                   WimaxHelper::SIMPLE_PHY_TYPE_OFDM,
                                                   scheduler);
        devices.Add(wimax.Install(NodeContainer(CreateObject<Node>()),
                                  WimaxHelper::DEVICE_TYPE_SUBSCRIBER_STATION,
                                  WimaxHelper::SIMPLE_PHY_TYPE_OFDM,
                                  scheduler));
        WimaxRig rig(WimaxCellHelper::Adopt(devices));
        rig.cell->AddSleepClass(0, {});
        rig.Send(Seconds(1.5), 0, true, 5);
        rig.Send(Seconds(2.5), 0, false, 5);
        AnalyticPredictorHelper predictor;
        predictor.Install(rig.cell);
        rig.RunUntil(Seconds(4));
        EXPECT(rig.AllArrived());
        EXPECT_HAS(GetWarnings(predictor.GetReport().points[0].subjects[0]),
                   "own schedulers replaced ns3::UplinkScheduler");
        Simulator::Destroy();
    }
}

} // namespace

} // namespace ns3::vacation::test
