/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "path-monitor.h"

#include "helper/monitor/declared-traffic.h"
#include "model/policy/message-text.h"
#include "model/pseudowire/tdm-stamp-tag.h"

#include "ns3/channel.h"
#include "ns3/fifo-queue-disc.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/ipv4.h"
#include "ns3/node.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"

#include <cmath>
#include <utility>

namespace ns3::vacation
{

namespace
{

constexpr uint32_t PPP_HEADER = 2;

/// @return the device on which @p node sends to @p remote over IPv4, or null
Ptr<NetDevice>
FindExit(Ptr<Node> node, const Address& remote)
{
    const auto ipv4 = node ? node->GetObject<Ipv4>() : nullptr;
    if (!ipv4 || !ipv4->GetRoutingProtocol() || !InetSocketAddress::IsMatchingType(remote))
    {
        return nullptr;
    }
    Ipv4Header header;
    header.SetDestination(InetSocketAddress::ConvertFrom(remote).GetIpv4());
    Socket::SocketErrno error{};
    const auto route =
        ipv4->GetRoutingProtocol()->RouteOutput(Create<Packet>(), header, nullptr, error);
    return route ? route->GetOutputDevice() : nullptr;
}

Address
GetRemote(Ptr<Application> source)
{
    return Read<AddressValue>(source, "Remote").Get();
}

} // namespace

PathMonitor::PathMonitor(Probe& probe, Ptr<TdmPseudowire> wire)
    : m_probe(probe),
      m_wire(wire)
{
}

void
PathMonitor::FindRoute()
{
    constexpr std::size_t MAX_HOPS = 255;
    if (!m_hops.empty())
    {
        return;
    }
    m_gateway = m_wire->gateway || !m_wire->buffer ? m_wire->gateway : m_wire->buffer->GetDevice();
    std::vector<Ptr<NetDevice>> devices;
    Ptr<Node> node = m_wire->source->GetNode();
    while (node && node != m_wire->sink->GetNode() && devices.size() < MAX_HOPS)
    {
        const auto device =
            DynamicCast<PointToPointNetDevice>(FindExit(node, GetRemote(m_wire->source)));
        const auto channel = device ? device->GetChannel() : nullptr;
        node = channel ? channel->GetDevice(channel->GetDevice(0) == device ? 1 : 0)->GetNode()
                       : nullptr;
        devices.emplace_back(device);
    }
    m_hasRoute = node && devices.size() < MAX_HOPS &&
                 std::count(devices.begin(), devices.end(), m_gateway) > 0;
    // With no route, the delay to the gateway is still measured.
    if (!m_hasRoute)
    {
        devices.assign(m_gateway && m_wire->source->GetNSent() > 0 ? 1 : 0, m_gateway);
    }
    for (const auto& device : devices)
    {
        AddHop(device);
    }
}

void
PathMonitor::NoteChange(const std::string& change)
{
    m_changes.Add(change);
}

void
PathMonitor::AddHop(Ptr<NetDevice> device)
{
    const auto node = device->GetNode();
    Hop& hop = m_hops.emplace_back(Hop{this, device, Say("the hop from node ", node->GetId())});
    const auto layer = node->GetObject<TrafficControlLayer>();
    const auto disc = layer ? layer->GetRootQueueDiscOnDevice(device) : nullptr;
    if (device == m_gateway && m_wire->buffer)
    {
        m_probe.Listen(m_wire->buffer, "Arrival", MakeCallback(&Hop::OnArrival, &hop));
    }
    else if (disc)
    {
        m_probe.Listen(disc, "Enqueue", MakeCallback(&Hop::OnItem, &hop));
        hop.obstacle = disc->GetInstanceTypeId() == FifoQueueDisc::GetTypeId()
                           ? ""
                           : disc->GetInstanceTypeId().GetName();
        hop.holdsAlone =
            DynamicCast<TimedServerQueueDisc>(disc) || hop.obstacle == "ns3::TbfQueueDisc";
    }
    else if (device->GetInstanceTypeId().LookupTraceSourceByName("MacTx"))
    {
        m_probe.Listen(device, "MacTx", MakeCallback(&Hop::OnFrame, &hop));
    }
    if (!m_hasRoute)
    {
        return;
    }

    hop.bitRate = Read<DataRateValue>(device, "DataRate").Get().GetBitRate();
    hop.propagation = ToSeconds(Read<TimeValue>(device->GetChannel(), "Delay").Get());
    for (uint32_t i = 0; i < node->GetNApplications(); ++i)
    {
        const auto source = DynamicCast<UdpFrameSource>(node->GetApplication(i));
        if (source && source != m_wire->source && FindExit(node, GetRemote(source)) == device)
        {
            hop.sources.emplace_back(source);
            m_probe.ListenToChanges(source, [this, &hop](const std::string& change) {
                NoteChange("on " + hop.name + ", a source's " + change);
            });
        }
    }
}

void
PathMonitor::Hop::OnItem(Ptr<const QueueDiscItem> item)
{
    Add(*item->GetPacket(), item->GetSize() + PPP_HEADER);
}

void
PathMonitor::Hop::OnArrival(uint32_t /* classIndex */, Ptr<const QueueDiscItem> item)
{
    OnItem(item);
}

void
PathMonitor::Hop::OnFrame(Ptr<const Packet> frame)
{
    Add(*frame, frame->GetSize());
}

void
PathMonitor::Hop::Add(const Packet& packet, uint32_t wireBytes)
{
    const Time now = Simulator::Now();
    if (!path->m_wire->source->HasSent(packet))
    {
        cross.Add(ToSeconds(now.GetTimeStep() - std::exchange(lastCross, now.GetTimeStep())),
                  wireBytes);
        return;
    }
    ++own;
    if (TdmStampTag stamp; device == path->m_gateway && packet.PeekPacketTag(stamp))
    {
        path->delays.Add(ToSeconds(now - stamp.sent));
    }
}

Arrivals
PathMonitor::DescribeCross(const Hop& hop, std::vector<std::string>& violations)
{
    double rate = 0;
    std::vector<DurationLaw::Atom> sizes;
    bool isDeclared = true;
    for (const auto& source : hop.sources)
    {
        SubjectMonitor monitor;
        monitor.source = source;
        const Arrivals traffic = DeclaredTraffic(monitor).traffic;
        isDeclared = isDeclared && traffic.declared && traffic.shape.empty() &&
                     !DynamicCast<TdmSource>(source) && !traffic.size.GetAtoms().empty();
        rate += traffic.rate;
        for (const auto& [bytes, probability] : traffic.size.GetAtoms())
        {
            sizes.push_back({bytes, probability * traffic.rate});
        }
    }
    Arrivals declared{isDeclared ? rate : 0,
                      isDeclared && rate > 0 ? DurationLaw::Discrete(sizes)
                                             : DurationLaw::Constant(1)};
    if (hop.own == 0)
    {
        if (!isDeclared)
        {
            violations.push_back("the other traffic of " + hop.name +
                                 " is not declared as Poisson");
        }
        return declared;
    }

    // A stray frame, as of a routing protocol, moves next to no packet of the stream.
    const double packets = hop.cross.GetCount();
    if (packets <= std::max(1.0, 1e-3 * hop.own) &&
        !(declared.rate * hop.own * hop.path->m_wire->source->GetPeriod() > 30))
    {
        return {0, DurationLaw::Constant(1)};
    }
    const Arrivals measured = packets > 1 && hop.cross.GetRate() > 0
                                  ? MeasureTraffic(hop.cross)
                                  : Arrivals{0, DurationLaw::Constant(1)};
    auto failures = hop.cross.TestPoisson();
    // Traffic that starts late or ends early would pass the tests of its gaps.
    const double silence =
        hop.own * hop.path->m_wire->source->GetPeriod() * measured.rate - packets;
    if (measured.rate == 0 || silence > 0.01 * packets + 20)
    {
        failures.emplace_back("it does not last for the whole run");
    }
    if (!failures.empty())
    {
        violations.push_back("the other traffic of " + hop.name +
                             " is not Poisson: " + Join(failures, "; "));
    }
    const bool fits =
        std::abs(declared.rate - measured.rate) <= 6 * measured.rateError * measured.rate &&
        std::abs(declared.size.GetMean() / measured.size.GetMean() - 1) <=
            6 * measured.sizeError + 1e-9;
    return fits ? declared : measured;
}

PathMechanism
PathMonitor::Describe() const
{
    PathMechanism path;
    if (!m_hasRoute)
    {
        path.violations.emplace_back(
            "the path is no route of point-to-point links over IPv4 through the gateway");
        return path;
    }
    path.violations = m_changes.Get();
    const auto& source = *m_wire->source;
    const double bytes =
        source.GetIpSize(source.GetWireSize(source.GetLine().payloadBytes + SatopHeader::SIZE)) +
        PPP_HEADER;
    for (std::size_t i = 0; i < m_hops.size(); ++i)
    {
        const Hop& hop = m_hops[i];
        path.beforeGateway = hop.device == m_gateway ? i : path.beforeGateway;
        if (i > 0 && hop.own > m_hops[i - 1].own)
        {
            path.violations.emplace_back("the pseudowire's route changed");
        }
        if (hop.device == m_gateway && m_wire->buffer)
        {
            break;
        }
        if (Read<DataRateValue>(hop.device, "DataRate").Get().GetBitRate() != hop.bitRate)
        {
            path.violations.push_back("the rate of " + hop.name + " changed");
        }
        if (ToSeconds(Read<TimeValue>(hop.device->GetChannel(), "Delay").Get()) != hop.propagation)
        {
            path.violations.push_back("the delay of " + hop.name + " changed");
        }
        const Arrivals cross = DescribeCross(hop, path.violations);
        if (!hop.obstacle.empty() && (cross.rate > 0 || hop.holdsAlone))
        {
            path.violations.push_back(hop.name + " queues in " + hop.obstacle +
                                      ", and the model in a FIFO");
        }
        const double byteTime = 8.0 / hop.bitRate;
        path.hops.push_back(
            {bytes * byteTime, hop.propagation, cross.rate, cross.size.Scale(byteTime)});
        path.errors.push_back(std::hypot(cross.rateError, cross.sizeError));
    }
    return path;
}

} // namespace ns3::vacation
