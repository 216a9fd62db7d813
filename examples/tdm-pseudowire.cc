/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// An E1 or T1 line crosses routers that also carry Poisson traffic, and then a jitter buffer.
//
//   sender --- router --- ... --- gateway [buffer] --- receiver
//        cross      cross    cross

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/traffic-control-module.h"
#include "ns3/vacation-queues-module.h"

using namespace ns3;

static void
Build(StudyRun& run)
{
    constexpr double CROSS_PACKET_BITS = 8000;
    const std::string line = run.Get("line").AsChoice({"E1", "T1"}) == 0 ? "E1" : "T1";
    const double period = vacation::TdmLine::Named(line).GetPeriod();
    const auto hops = run.Get("hops").AsCount(1, 60);
    const DataRate rate = run.Get("linkRate").AsRate();
    const double crossRate =
        run.Get("crossLoad").AsNumberIn(0, 2) * rate.GetBitRate() / CROSS_PACKET_BITS;
    const uint64_t packets = run.GetPackets(1 / period);
    const double offset = run.Get("clockOffset").AsNumberIn(-1e4, 1e4);
    const Time end = Seconds(packets * period / (1 + offset * 1e-6));

    NodeContainer nodes;
    nodes.Create(hops + 2);
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(nodes);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", DataRateValue(rate));
    link.SetChannelAttribute("Delay", StringValue("1ms"));
    link.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("1000p"));
    Ipv4AddressHelper addresses("10.1.0.0", "255.255.255.0");
    NetDeviceContainer devices;
    Ipv4Address farEnd;
    for (uint32_t hop = 0; hop <= hops; ++hop, addresses.NewNetwork())
    {
        if (hop == hops)
        {
            const auto loss = CreateObjectWithAttributes<RateErrorModel>(
                "ErrorUnit",
                StringValue("ERROR_UNIT_PACKET"),
                "ErrorRate",
                DoubleValue(run.Get("lossRate").AsNumberIn(0, 1)));
            loss->AssignStreams(0);
            devices.Get(1)->SetAttribute("ReceiveErrorModel", PointerValue(loss));
            link.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
        }
        devices = link.Install(nodes.Get(hop), nodes.Get(hop + 1));
        farEnd = addresses.Assign(devices).GetAddress(1);
        TrafficControlHelper().Uninstall(devices); // The routers are plain FIFOs.
        if (hop < hops && crossRate > 0)
        {
            const InetSocketAddress sink(farEnd, 9);
            const auto cross = CreateObjectWithAttributes<PoissonSource>("Remote",
                                                                         AddressValue(sink),
                                                                         "Rate",
                                                                         DoubleValue(crossRate));
            cross->AssignStreams(1 + 2 * hop);
            cross->SetStopTime(end);
            nodes.Get(hop)->AddApplication(cross);
            PacketSinkHelper("ns3::UdpSocketFactory", sink).Install(nodes.Get(hop + 1));
        }
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();

    TdmPseudowireHelper pseudowire(line, run.Get("udpPort").AsCount(1, 65535));
    const auto capacity = run.Get("capacity").AsCount(1, 1e6);
    const bool constant = run.Get("playout").AsChoice({"algorithm-b", "constant"}) == 1;
    if (!constant && !run.IsOverridden("ns3::JitterBufferQueueDisc::Margin"))
    {
        run.Get("capacity").Explain([&] { vacation::GetAlgorithmBIntervals(capacity, 2, 1, 0); });
    }
    pseudowire.SetAttribute("Capacity", UintegerValue(capacity));
    pseudowire.SetAttribute("Rule", StringValue(constant ? "constant" : "algorithm-b"));
    if (constant && !run.IsOverridden("ns3::JitterBufferQueueDisc::PreFill"))
    {
        pseudowire.SetAttribute("PreFill", UintegerValue((capacity + 1) / 2));
    }
    if (run.IsOverridden("ns3::JitterBufferQueueDisc::MeanInterval"))
    {
        // The helper would take the line's period.
        TypeId::AttributeInformation interval;
        JitterBufferQueueDisc::GetTypeId().LookupAttributeByName("MeanInterval", &interval);
        pseudowire.SetAttribute("MeanInterval", *interval.initialValue);
    }
    const auto wire = pseudowire.Install(nodes.Get(0), devices.Get(0), nodes.Get(hops + 1), farEnd);
    wire->source->SetAttribute("MaxPackets", UintegerValue(packets));
    wire->source->SetAttribute("ClockOffset", DoubleValue(offset));
    wire->sink->SetStopTime(end + Seconds(1 + 2 * capacity * period) +
                            rate.CalculateBytesTxTime(1000000) * hops);
    run.GetPredictor().Install(wire);
    run.GetPredictor().DeclareTraffic(wire, 0, wire->source);
    if (run.Get("pcap").IsSet())
    {
        link.EnablePcap(run.Get("pcap").GetText(), devices.Get(1));
    }
}

int
main(int argc, char* argv[])
{
    StudyHelper study("tdm-pseudowire",
                      "Carries an E1 or T1 line over routers with cross traffic.");
    study.RemoveFlag("traffic");
    study.SetDefault("packets", "100000");
    study.AddFlag("line", "E1", "E1 or T1");
    study.AddFlag("hops", "3", "The links that carry cross traffic");
    study.AddFlag("linkRate", "10Mbps", "Their rate");
    study.AddFlag("crossLoad", "0.7", "The share of each that the cross traffic takes");
    study.AddFlag("lossRate", "0", "The share of packets lost before the gateway");
    study.AddFlag("clockOffset", "0", "How fast the line's clock runs, in parts per million");
    study.AddFlag("playout",
                  "algorithm-b",
                  "algorithm-b, or constant after half of the buffer has filled");
    study.AddFlag("capacity", "100", "The jitter buffer's packets");
    study.AddFlag("udpPort", "2142", "The pseudowire's UDP port");
    study.LinkFlag("capacity", "ns3::JitterBufferQueueDisc::Capacity");
    study.LinkFlag("playout", "ns3::JitterBufferQueueDisc::Rule");
    study.LinkFlag("clockOffset", "ns3::TdmSource::ClockOffset");
    study.LinkFlag("line", "ns3::TdmSource::Line");
    study.LinkFlag("linkRate", "ns3::PointToPointNetDevice::DataRate");
    return study.Run(argc, argv, Build);
}
