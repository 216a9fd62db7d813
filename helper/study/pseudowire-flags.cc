/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "pseudowire-flags.h"

#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/pattern-source.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/pointer.h"
#include "ns3/poisson-source.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/traffic-lists.h"
#include "ns3/uinteger.h"

namespace ns3::vacation::pseudowire_path
{

namespace
{

constexpr double PROPAGATION = 1e-3;
constexpr uint32_t MTU = 9216;
constexpr uint32_t HEADERS = 34; // SAToP, UDP, IPv4 and PPP

std::string
ReadLineName(const StudyRun& run)
{
    return run.Get("line").AsChoice({"E1", "T1"}) == 0 ? "E1" : "T1";
}

TdmLine
ReadLine(const StudyRun& run)
{
    const auto payload = run.Get("payloadSize");
    return TdmLine::Named(ReadLineName(run))
        .WithPayload(payload.IsSet() ? payload.AsCount(1, TdmLine::MAX_PAYLOAD) : 0);
}

/// @return a hop with the cross traffic at @p load
PathModel::Hop
ReadHop(const StudyRun& run, double load)
{
    const double byteTime = 8.0 / run.Get("linkRate").AsRate().GetBitRate();
    std::vector<DurationLaw::Atom> atoms;
    for (const auto& [bytes, probability] : ReadSizeMix(run.Get("crossSizes"), 30, MTU))
    {
        atoms.push_back({bytes * byteTime, probability});
    }
    const auto service = DurationLaw::Discrete(atoms);
    return {(ReadLine(run).payloadBytes + HEADERS) * byteTime,
            PROPAGATION,
            load / service.GetMean(),
            service};
}

Ptr<UdpFrameSource>
MakeCrossSource(const StudyRun& run, const Address& sink, double rate)
{
    const auto sizes = ReadSizeMix(run.Get("crossSizes"), 30, MTU);
    ObjectFactory factory(sizes.size() == 1 ? "ns3::PoissonSource" : "ns3::PatternSource");
    factory.Set("Remote", AddressValue(sink));
    factory.Set("Rate", DoubleValue(rate));
    if (sizes.size() > 1)
    {
        factory.Set("Sizes", StringValue(run.Get("crossSizes").GetText()));
    }
    else if (run.IsGiven("crossSizes"))
    {
        factory.Set("PacketSize",
                    StringValue("ns3::ConstantRandomVariable[Constant=" +
                                std::to_string(sizes[0].first) + "]"));
    }
    return factory.Create<UdpFrameSource>();
}

void
SetRate(Ptr<UdpFrameSource> source, double rate)
{
    source->SetAttribute("Rate", DoubleValue(rate));
}

} // namespace

void
AddFlags(StudyHelper& study)
{
    study.RemoveFlag("traffic");
    study.SetDefault("packets", "100000");
    study.AddFlag("line", "E1", "E1 or T1");
    study.AddFlag("payloadSize",
                  "",
                  "Bytes of the line in a packet; by default 256 for E1 and 192 for T1");
    study.AddFlag("hops", "3", "The links that carry cross traffic");
    study.AddFlag("linkRate", "10Mbps", "Their rate");
    study.AddFlag("crossLoad", "0.7", "The share of each that the cross traffic takes");
    study.AddFlag("crossSizes",
                  "1000",
                  "Its bytes on the wire: one size, imix, or a list of bytes:weight");
    study.AddFlag("lossRate", "0", "The share of packets lost before the gateway");
    study.AddFlag("udpPort", "2142", "The pseudowire's UDP port");
    study.LinkFlag("line", "ns3::TdmSource::Line");
    study.LinkFlag("payloadSize", "ns3::TdmSource::PayloadSize");
    study.LinkFlag("linkRate", "ns3::PointToPointNetDevice::DataRate");
}

TdmPseudowireHelper
MakeHelper(const StudyRun& run)
{
    TdmPseudowireHelper helper(ReadLineName(run), run.Get("udpPort").AsCount(1, 65535));
    if (run.Get("payloadSize").IsSet())
    {
        helper.SetPayloadSize(ReadLine(run).payloadBytes);
    }
    return helper;
}

PathModel
SolvePath(const StudyRun& run)
{
    std::vector hops(run.Get("hops").AsCount(1, 60),
                     ReadHop(run, run.Get("crossLoad").AsNumberIn(0, 2)));
    // The last link, which has no cross traffic
    hops.push_back(
        {hops[0].service * std::min(1.0, run.Get("linkRate").AsRate().GetBitRate() / 1e9),
         PROPAGATION,
         0,
         hops[0].crossService});
    return run.Get("crossLoad").Explain([&] { return PathModel(ReadLine(run).GetPeriod(), hops); });
}

Time
ReadPlayoutDelay(const StudyRun& run, const SettingText& text)
{
    const Time longest = Seconds(14999 * ReadLine(run).GetPeriod());
    const Time delay = text.AsTime(SettingText::NON_NEGATIVE);
    if (delay > longest)
    {
        text.Refuse("at most " + ToSettingText(longest));
    }
    return delay;
}

Ptr<TdmPseudowire>
Build(StudyRun& run, const TdmPseudowireHelper& helper, const Use& use)
{
    const double period = ReadLine(run).GetPeriod();
    const auto hops = run.Get("hops").AsCount(1, 60);
    const DataRate rate = run.Get("linkRate").AsRate();
    const PathModel::Hop path = ReadHop(run, run.Get("crossLoad").AsNumberIn(0, 2));
    const uint64_t packets = run.GetPackets(1 / period);
    const Time end = Seconds(packets * period / (1 + use.clockOffset * 1e-6));
    run.CheckWork(hops * (1 + path.crossRate * period), "packets on a hop");

    NodeContainer nodes;
    nodes.Create(hops + 2);
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(nodes);

    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", DataRateValue(rate));
    link.SetDeviceAttribute("Mtu", UintegerValue(MTU));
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
            link.SetDeviceAttribute("DataRate", DataRateValue(std::max(rate, DataRate("1Gbps"))));
        }
        devices = link.Install(nodes.Get(hop), nodes.Get(hop + 1));
        farEnd = addresses.Assign(devices).GetAddress(1);
        TrafficControlHelper().Uninstall(devices); // The routers are plain FIFOs.
        if (hop < hops && path.crossRate > 0)
        {
            const InetSocketAddress sink(farEnd, 9);
            const auto cross = MakeCrossSource(run, sink, path.crossRate);
            cross->AssignStreams(1 + 2 * hop);
            // The sink then locks to a packet that did not wait, which leaves the least room for
            // the rest.
            cross->SetStartTime(
                use.isDirect ? Seconds(1.02 * period + (hop + 1) * (path.service + PROPAGATION))
                             : Time(0));
            cross->SetStopTime(end);
            nodes.Get(hop)->AddApplication(cross);
            PacketSinkHelper("ns3::UdpSocketFactory", sink).Install(nodes.Get(hop + 1));
            if (use.step && use.step->first < end)
            {
                Simulator::Schedule(use.step->first,
                                    &SetRate,
                                    cross,
                                    ReadHop(run, use.step->second).crossRate);
            }
        }
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();

    const auto wire = helper.Install(nodes.Get(0), devices.Get(0), nodes.Get(hops + 1), farEnd);
    wire->source->AssignStreams(1 + 2 * hops);
    wire->source->SetAttribute("MaxPackets", UintegerValue(packets));
    wire->source->SetAttribute("ClockOffset", DoubleValue(use.clockOffset));
    wire->sink->SetStopTime(end + Seconds(1) + use.holding +
                            Seconds(1000 * path.crossService.GetGreatest() * hops));
    run.GetPredictor().Install(wire);
    run.GetPredictor().DeclareTraffic(wire, 0, wire->source);
    if (run.Get("pcap").IsSet())
    {
        link.EnablePcap(run.Get("pcap").GetText(), devices.Get(1));
    }
    return wire;
}

} // namespace ns3::vacation::pseudowire_path
