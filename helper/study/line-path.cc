/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "line-path.h"

#include "model/policy/message-text.h"

#include "ns3/cycle-link-helper.h"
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

#include <numeric>

namespace ns3::vacation::pseudowire_path
{

namespace
{

constexpr uint32_t HOP_BUFFER = 1000;

Ptr<UdpFrameSource>
MakeCrossSource(const StudyRun& run, const Address& sink, double rate)
{
    const auto sizes = ReadSizeMix(run.Get("crossSizes"), 30, PATH_MTU);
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

/// Give @p device, which sends on hop number @p hop, the queue of @p path.
void
InstallQueue(const LinePath& path, Ptr<NetDevice> device, uint32_t hop)
{
    if (path.queue == LinePath::PRIORITY)
    {
        TdmPseudowireHelper::GivePriority(NetDeviceContainer(device), HOP_BUFFER);
    }
    else if (path.queue == LinePath::CYCLE)
    {
        CycleLinkHelper cycle;
        cycle.SetWindows(path.windows);
        cycle.SetDscpClasses("46:0");
        cycle.SetAttribute("DefaultClass", UintegerValue(1));
        cycle.SetAttribute("Buffers", StringValue(std::to_string(HOP_BUFFER)));
        // Each window opens as the first packet of the one before it arrives.
        const Time flight = path.rate.CalculateBytesTxTime(
            std::lround(path.hop.service * path.rate.GetBitRate() / 8));
        cycle.SetAttribute("Offset", TimeValue((flight + Seconds(path.hop.propagation)) * hop));
        cycle.Install(device);
    }
}

/// Send the cross traffic of hop number @p hop over @p link, to @p farEnd, until @p end.
void
AddCrossTraffic(const StudyRun& run,
                const LinePath& path,
                const Use& use,
                uint32_t hop,
                const NetDeviceContainer& link,
                Ipv4Address farEnd,
                Time end)
{
    const InetSocketAddress sink(farEnd, 9);
    const auto cross = MakeCrossSource(run, sink, path.hop.crossRate);
    cross->AssignStreams(1 + 2 * hop);
    // Each sink then locks to a packet that did not wait, which leaves the least room for the rest.
    const double lastFirst = (2.02 - 1.0 / path.lines) * path.line.GetPeriod();
    const double way = (hop + 1) * (path.hop.service + path.hop.propagation);
    cross->SetStartTime(use.isDirect ? Seconds(lastFirst + way) : Time(0));
    // It lasts until the last packet has come by. A source that stops before it starts never stops.
    cross->SetStopTime(std::max(end, Seconds(2 * lastFirst)) + Seconds(way));
    link.Get(0)->GetNode()->AddApplication(cross);
    PacketSinkHelper("ns3::UdpSocketFactory", sink).Install(link.Get(1)->GetNode());
    if (use.step && use.step->first < end)
    {
        Simulator::Schedule(use.step->first,
                            &SetRate,
                            cross,
                            use.step->second / path.hop.crossService.GetMean());
    }
}

} // namespace

std::vector<Ptr<TdmPseudowire>>
BuildPath(StudyRun& run, const LinePath& path, const TdmPseudowireHelper& helper, const Use& use)
{
    const double period = path.line.GetPeriod();
    const uint64_t packets =
        std::max<uint64_t>(1, run.GetPackets(path.lines / period) / path.lines);
    const Time end = Seconds(packets * period / (1 + use.clockOffset * 1e-6));
    run.CheckWork(path.hops * (1 + path.hop.crossRate * period / path.lines), "packets on a hop");

    NodeContainer nodes;
    nodes.Create(path.hops + 1 + path.lines);
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(nodes);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", DataRateValue(path.rate));
    link.SetDeviceAttribute("Mtu", UintegerValue(PATH_MTU));
    link.SetChannelAttribute("Delay", TimeValue(Seconds(path.hop.propagation)));
    link.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue(Say(HOP_BUFFER, "p")));
    Ipv4AddressHelper addresses("10.1.0.0", "255.255.255.0");
    const auto connect = [&](uint32_t from, uint32_t to) {
        const NetDeviceContainer devices = link.Install(nodes.Get(from), nodes.Get(to));
        const Ipv4Address farEnd = addresses.Assign(devices).GetAddress(1);
        addresses.NewNetwork();
        TrafficControlHelper().Uninstall(devices);
        return std::pair(devices, farEnd);
    };

    for (uint32_t hop = 0; hop < path.hops; ++hop)
    {
        const auto [devices, farEnd] = connect(hop, hop + 1);
        InstallQueue(path, devices.Get(0), hop);
        if (path.hop.crossRate > 0)
        {
            AddCrossTraffic(run, path, use, hop, devices, farEnd, end);
        }
        if (hop + 1 == path.hops)
        {
            const auto loss = CreateObjectWithAttributes<RateErrorModel>(
                "ErrorUnit",
                StringValue("ERROR_UNIT_PACKET"),
                "ErrorRate",
                DoubleValue(run.Get("lossRate").AsNumberIn(0, 1)));
            loss->AssignStreams(0);
            devices.Get(1)->SetAttribute("ReceiveErrorModel", PointerValue(loss));
        }
    }

    // Each line has a receiver of its own, as a jitter buffer serves one line.
    link.SetDeviceAttribute("DataRate", DataRateValue(std::max(path.rate, DataRate("1Gbps"))));
    std::vector<Ptr<TdmPseudowire>> wires;
    for (uint32_t i = 0; i < path.lines; ++i)
    {
        const uint32_t receiver = path.hops + 1 + i;
        const auto [devices, farEnd] = connect(path.hops, receiver);
        const auto& wire = wires.emplace_back(
            helper.Install(nodes.Get(0), devices.Get(0), nodes.Get(receiver), farEnd));
        wire->source->AssignStreams(1 + 2 * (path.hops + i));
        wire->sink->AssignStreams(2 + 2 * (path.hops + i));
        wire->source->SetStartTime(Seconds(period * i / path.lines));
        wire->source->SetAttribute("MaxPackets", UintegerValue(packets));
        wire->source->SetAttribute("ClockOffset", DoubleValue(use.clockOffset));
        const double queueing =
            HOP_BUFFER * path.hop.crossService.GetGreatest() + path.hop.propagation;
        const Time cycle = std::accumulate(path.windows.begin(), path.windows.end(), Time(0));
        wire->sink->SetStopTime(end + Seconds(1) + use.holding +
                                (Seconds(queueing) + cycle) * (path.hops + 1));
        run.GetPredictor().Install(wire);
        run.GetPredictor().DeclareTraffic(wire, 0, wire->source);
        if (path.lines > 1)
        {
            run.GetPredictor().SetName(wire, Say("line ", i));
        }
        if (run.Get("pcap").IsSet())
        {
            link.EnablePcap(run.Get("pcap").GetText(), devices.Get(1));
        }
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    return wires;
}

} // namespace ns3::vacation::pseudowire_path
