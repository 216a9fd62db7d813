/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/link-rig.h"

#include "ns3/config.h"
#include "ns3/cycle-link-helper.h"
#include "ns3/cycle-queue-disc.h"
#include "ns3/drop-tail-queue.h"
#include "ns3/dscp-class-filter.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/ipv6-queue-disc-item.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/point-to-point-channel.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/queue.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("cycle-disc");

const std::string MIXED_SIZES = "ns3::UniformRandomVariable[Min=40|Max=1500]";

CycleLinkHelper
Cycle(const std::vector<double>& windows, const std::string& buffers = "none")
{
    CycleLinkHelper cycle;
    cycle.SetWindows(Milliseconds(windows));
    cycle.SetAttribute("Buffers", StringValue(buffers));
    return cycle;
}

VACATION_TEST(PacketsStartOnlyIfTheyEndInTheirWindow)
{
    LinkRig rig(Cycle({3, 2}));
    rig.Send({0, 0, 0, 0, 7, 12.000001});
    rig.Send({0.5, 4, 9.5}, 1);
    rig.Run();
    EXPECT_EQ(rig.starts[0], Milliseconds({0, 1, 2, 5, 7, 15}));
    EXPECT_EQ(rig.starts[1], Milliseconds({3, 4, 13}));
}

VACATION_TEST(GapsStayIdle)
{
    auto cycle = Cycle({1, 1});
    cycle.SetAttribute("Gaps", StringValue("0.5ms,2ms"));
    LinkRig rig(cycle);
    rig.Send({1.2, 1.2});
    rig.Send({1.2, 3}, 1);
    rig.Run();
    EXPECT_EQ(rig.starts[0], Milliseconds({4.5, 9}));
    EXPECT_EQ(rig.starts[1], Milliseconds({1.5, 6}));
}

VACATION_TEST(PacketThatNeverFitsBlocksNothing)
{
    LinkRig rig(Cycle({0.5, 2}));
    rig.Send({1}, 0, 1500);
    rig.Send({1, 1, 1}, 0, 200);
    const auto subject = rig.Run()[0];
    EXPECT_EQ(rig.drops, {CycleQueueDisc::NEVER_FITS_DROP});
    EXPECT_EQ(rig.starts[0], Milliseconds({2.5, 2.7, 5}));
    EXPECT_HAS(GetWarnings(subject), CycleQueueDisc::NEVER_FITS_DROP);
}

VACATION_TEST(BufferExcludesThePacketInService)
{
    LinkRig rig(Cycle({10, 1}, "2,none"));
    rig.Send({0, 0, 0, 0, 1});
    rig.Run();
    EXPECT_EQ(rig.starts[0], Milliseconds({0, 1, 2, 3}));
    EXPECT_EQ(rig.drops, {CycleQueueDisc::BUFFER_FULL_DROP});
}

VACATION_TEST(OverloadChangesNoOtherClass)
{
    std::vector<std::vector<Time>> starts;
    for (const double otherRate : {1, 5000})
    {
        LinkRig rig(Cycle({3.3, 2.1, 4}, "none,50,50"));
        rig.AddPoisson(250, 2000, 0, MIXED_SIZES);
        rig.AddPoisson(otherRate, 8 * otherRate, 1, MIXED_SIZES);
        rig.AddPoisson(otherRate, 8 * otherRate, 2, MIXED_SIZES);
        Simulator::Run();
        starts.push_back(rig.starts[0]);
        EXPECT_EQ(rig.drops.empty(), otherRate == 1);
        Simulator::Destroy();
    }
    EXPECT_EQ(starts[0].size(), 2000);
    EXPECT_EQ(starts[1], starts[0]);
}

VACATION_TEST(AlwaysOpenWindowIsAFifo)
{
    std::vector<std::vector<Time>> starts;
    for (const bool stock : {false, true})
    {
        LinkRig rig(Cycle({0.7}));
        if (stock)
        {
            TrafficControlHelper fifo;
            fifo.Uninstall(rig.link.GetDevice());
            fifo.SetRootQueueDisc("ns3::FifoQueueDisc");
            fifo.Install(rig.link.GetDevice());
        }
        rig.AddPoisson(1100, 3000, 0, MIXED_SIZES);
        Simulator::Run();
        starts.push_back(rig.starts[0]);
        Simulator::Destroy();
    }
    EXPECT_EQ(starts[0].size(), 3000);
    for (std::size_t i = 0; i < starts[0].size(); ++i)
    {
        // In some ns-3 versions the stock device loses a nanosecond with each packet of a burst.
        EXPECT_NEAR(starts[0][i].GetNanoSeconds(), starts[1].at(i).GetNanoSeconds(), 200);
    }
}

VACATION_TEST(OffsetMovesDepartures)
{
    auto cycle = Cycle({2, 4});
    cycle.SetAttribute("Offset", TimeValue(MicroSeconds(50)));
    LinkRig rig(cycle);
    rig.Send({0, 3, 3, 3});
    rig.Run();
    EXPECT_EQ(rig.starts[0], Milliseconds({0.05, 6.05, 7.05, 12.05}));
}

std::vector<Time> g_starts;

void
NoteStart(Ptr<const Packet> /* packet */)
{
    g_starts.push_back(Simulator::Now());
}

/// @return the departures from a link that is built by hand, with the disc before the addresses
std::vector<Time>
RunOnDeviceQueue(const std::string& length, bool flowControl)
{
    NodeContainer nodes;
    nodes.Create(2);
    // PointToPointHelper cannot leave out flow control in ns-3.35.
    const auto channel = CreateObject<PointToPointChannel>();
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < 2; ++i)
    {
        const auto device =
            CreateObjectWithAttributes<PointToPointNetDevice>("DataRate", StringValue("7Mbps"));
        const auto queue =
            CreateObjectWithAttributes<DropTailQueue<Packet>>("MaxSize", StringValue(length));
        device->SetAddress(Mac48Address::Allocate());
        device->SetQueue(queue);
        nodes.Get(i)->AddDevice(device);
        device->Attach(channel);
        if (flowControl)
        {
            const auto control = CreateObject<NetDeviceQueueInterface>();
            control->GetTxQueue(0)->ConnectQueueTraces(queue);
            device->AggregateObject(control);
        }
        devices.Add(device);
    }
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(nodes);
    Cycle({5, 3}).Install(devices.Get(0));
    const auto addresses = Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices);
    const auto source = CreateObjectWithAttributes<PoissonSource>(
        "Remote",
        AddressValue(InetSocketAddress(addresses.GetAddress(1), 9)),
        "Rate",
        StringValue("600"),
        "MaxPackets",
        UintegerValue(2000),
        "PacketSize",
        StringValue(MIXED_SIZES));
    source->AssignStreams(1);
    nodes.Get(0)->AddApplication(source);
    devices.Get(0)->TraceConnectWithoutContext("PhyTxBegin", MakeCallback(&NoteStart));
    Simulator::Run();
    Simulator::Destroy();
    return std::exchange(g_starts, {});
}

VACATION_TEST(DeviceQueueChangesNothing)
{
    const auto expected = RunOnDeviceQueue("1p", true);
    EXPECT_EQ(expected.size(), 2000);
    EXPECT_EQ(RunOnDeviceQueue("100p", true), expected);
    EXPECT_EQ(RunOnDeviceQueue("1p", false), expected);
}

VACATION_TEST(PacketsThatExactlyFillAWindowAllFit)
{
    // Each takes 666,666.67 ns, and there are more of them than the disc's quota.
    LinkRig rig(Cycle({200, 1}), DataRate("12Mbps"));
    rig.Send(std::vector<double>(301, 200.5));
    rig.Run();
    EXPECT_EQ(rig.starts[0].at(299), MilliSeconds(201) + NanoSeconds(299 * 666666));
    EXPECT_EQ(rig.starts[0].at(300), MilliSeconds(402));
}

VACATION_TEST(DscpChoosesTheClassInIpv4AndIpv6)
{
    const auto filter =
        CreateObjectWithAttributes<DscpClassFilter>("Classes", StringValue("46:2, 10:1"));
    for (const auto& [dscp, expected] : {std::pair{46, 2}, {10, 1}, {0, PacketFilter::PF_NO_MATCH}})
    {
        Ipv4Header v4;
        v4.SetTos(dscp << 2 | 1);
        Ipv6Header v6;
        v6.SetTrafficClass(dscp << 2 | 1);
        EXPECT_EQ(filter->Classify(Create<Ipv4QueueDiscItem>(Create<Packet>(), Address(), 0, v4)),
                  expected);
        EXPECT_EQ(filter->Classify(Create<Ipv6QueueDiscItem>(Create<Packet>(), Address(), 0, v6)),
                  expected);
    }
    EXPECT_ABORTS(filter->SetAttribute("Classes", StringValue("64:0")), "Classes");
}

VACATION_TEST(UnmatchedPacketsGoToTheDefaultClass)
{
    auto cycle = Cycle({2, 2, 2});
    cycle.SetAttribute("DefaultClass", UintegerValue(2));
    LinkRig rig(cycle);
    rig.Send({0}, 7);
    EXPECT_EQ(rig.Run()[2].GetCount("delivered"), 1);
    EXPECT_EQ(rig.starts[7], Milliseconds({4}));
}

VACATION_TEST(ClassKeepsItsOwnChildDisc)
{
    LinkRig rig(Cycle({2, 2}));
    const auto child = CreateObject<QueueDiscClass>();
    child->SetQueueDisc(ObjectFactory("ns3::CoDelQueueDisc").Create<QueueDisc>());
    rig.disc->AddQueueDiscClass(child);
    rig.AddPoisson(700, 3000);
    const auto subject = rig.Run()[0];
    EXPECT(!rig.drops.empty());
    EXPECT_EQ(rig.starts[0].size() + rig.drops.size(), 3000);
    EXPECT_EQ(subject.GetCount("dropped"), rig.drops.size());
    EXPECT_HAS(GetWarnings(subject), "ns3::CoDelQueueDisc");
    for (const Time& start : rig.starts[0])
    {
        EXPECT(start.GetNanoSeconds() % 4000000 <= 1000000);
    }
}

void
NoteEdge(std::string* log, uint32_t classIndex, bool open)
{
    *log += Say(Simulator::Now().GetMilliSeconds(), open ? "+" : "-", classIndex, " ");
}

VACATION_TEST(WindowEdgesAreTraced)
{
    auto cycle = Cycle({2, 3});
    cycle.SetAttribute("Gaps", StringValue("0ms,1ms"));
    LinkRig rig(cycle);
    std::string log;
    rig.disc->TraceConnectWithoutContext("WindowEdge", MakeBoundCallback(&NoteEdge, &log));
    rig.Run(MilliSeconds(7));
    EXPECT_EQ(log, "0+0 2-0 2+1 5-1 6+0 ");
}

VACATION_TEST(BadAttributesAreRefusedByName)
{
    for (const auto& setting : {std::pair{"Windows", "1ms,0ms"},
                                {"Windows", "nan"},
                                {"Gaps", "-1ms"},
                                {"Buffers", "1,2,3"},
                                {"DefaultClass", "2"},
                                {"LinkRate", "1Gbps"}})
    {
        auto cycle = Cycle({1, 1});
        const auto run = [&] {
            cycle.SetAttribute(setting.first, StringValue(setting.second));
            LinkRig(cycle).Run();
        };
        EXPECT_ABORTS(run(), setting.first);
    }
}

} // namespace

} // namespace ns3::vacation::test
