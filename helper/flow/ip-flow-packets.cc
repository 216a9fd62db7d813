/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// How an IpFlowProbe follows the packets.

#include "helper/flow/flow-stamp.h"
#include "helper/flow/ip-flow-probe.h"
#include "helper/flow/port-reader.h"
#include "model/policy/message-text.h"

#include "ns3/simulator.h"
#include "ns3/traffic-class-tag.h"
#include "ns3/traffic-control-layer.h"

namespace ns3::vacation
{

namespace
{

FlowKey
ToKey(uint32_t node, const Ipv4Header& header)
{
    return {node,
            header.GetDestination(),
            header.GetProtocol(),
            static_cast<uint8_t>(header.GetDscp())};
}

FlowKey
ToKey(uint32_t node, const Ipv6Header& header)
{
    return {node,
            header.GetDestination(),
            header.GetNextHeader(),
            static_cast<uint8_t>(header.GetDscp())};
}

/// Neighbour discovery keeps to one link, and is no flow that a user looks for.
bool
IsUnicast(const Ipv6L3Protocol& /* ip */, const Ipv6Header& header, uint32_t /* interface */)
{
    return !header.GetDestination().IsMulticast() && !header.GetDestination().IsLinkLocal();
}

bool
IsUnicast(const Ipv4L3Protocol& ip, const Ipv4Header& header, uint32_t interface)
{
    const Ipv4Address address = header.GetDestination();
    for (uint32_t i = 0; interface < ip.GetNInterfaces() && i < ip.GetNAddresses(interface); ++i)
    {
        // On a link of two, the last address of the subnet may be a host's.
        const Ipv4Mask mask = ip.GetAddress(interface, i).GetMask();
        if (mask.GetPrefixLength() < 31 && address == ip.GetAddress(interface, i).GetBroadcast())
        {
            return false;
        }
    }
    return !address.IsMulticast() && !address.IsBroadcast();
}

} // namespace

void
IpFlowProbe::ListenToNode(Ptr<Node> node)
{
    const uint32_t id = node->GetId();
    const auto listen = [this, id](const auto& ip, auto* headerType, auto* ipType) {
        using Layer = std::remove_reference_t<decltype(*ip)>;
        using Header = std::remove_pointer_t<decltype(headerType)>;
        using Ip = std::remove_pointer_t<decltype(ipType)>;
        using Sink =
            void (*)(IpFlowProbe*, Layer*, uint32_t, const Header&, Ptr<const Packet>, uint32_t);
        const Sink send = [](IpFlowProbe* probe,
                             Layer* layer,
                             uint32_t at,
                             const Header& header,
                             Ptr<const Packet> packet,
                             uint32_t interface) {
            if (IsUnicast(*layer, header, interface))
            {
                probe->Send(ToKey(at, header),
                            *packet,
                            packet->GetSize() + header.GetSerializedSize());
            }
        };
        const Sink forward = [](IpFlowProbe* probe,
                                Layer*,
                                uint32_t at,
                                const Header&,
                                Ptr<const Packet> packet,
                                uint32_t) { probe->Reach(at, *packet, nullptr); };
        const Sink deliver = [](IpFlowProbe* probe,
                                Layer*,
                                uint32_t at,
                                const Header& header,
                                Ptr<const Packet> packet,
                                uint32_t) {
            const Address destination = header.GetDestination();
            probe->Reach(at, *packet, &destination);
        };
        void (*drop)(IpFlowProbe*,
                     const Header&,
                     Ptr<const Packet>,
                     typename Layer::DropReason,
                     Ptr<Ip>,
                     uint32_t) = [](IpFlowProbe* probe,
                                    const Header&,
                                    Ptr<const Packet> packet,
                                    typename Layer::DropReason,
                                    Ptr<Ip>,
                                    uint32_t) { probe->OnDrop(packet); };
        Listen(ip, "SendOutgoing", MakeBoundCallback(send, this, PeekPointer(ip), id));
        Listen(ip, "UnicastForward", MakeBoundCallback(forward, this, PeekPointer(ip), id));
        Listen(ip, "LocalDeliver", MakeBoundCallback(deliver, this, PeekPointer(ip), id));
        Listen(ip, "Drop", MakeBoundCallback(drop, this));
    };
    if (const auto ip = node->GetObject<Ipv4L3Protocol>(); ip && m_seen.insert(ip).second)
    {
        listen(ip, static_cast<Ipv4Header*>(nullptr), static_cast<Ipv4*>(nullptr));
    }
    if (const auto ip = node->GetObject<Ipv6L3Protocol>(); ip && m_seen.insert(ip).second)
    {
        listen(ip, static_cast<Ipv6Header*>(nullptr), static_cast<Ipv6*>(nullptr));
    }
    if (const auto layer = node->GetObject<TrafficControlLayer>();
        layer && layer->GetInstanceTypeId().LookupTraceSourceByName("TcDrop") &&
        m_seen.insert(layer).second)
    {
        Listen(layer, "TcDrop", MakeCallback(&IpFlowProbe::OnDrop, this));
    }
}

void
IpFlowProbe::Send(FlowKey key, const Packet& packet, uint32_t bytes)
{
    constexpr uint8_t TCP = 6;
    constexpr uint8_t UDP = 17;
    std::array<uint8_t, 4> ports{};
    if (key.protocol == TCP || key.protocol == UDP)
    {
        packet.CopyData(ports.data(), ports.size());
    }
    key.port = ports[2] << 8 | ports[3];
    if (TrafficClassTag tag; packet.PeekPacketTag(tag))
    {
        key.tag = tag.GetClass();
    }
    auto known = m_numbers.find(key);
    if (known == m_numbers.end() && m_sources.count(key) == 0)
    {
        key.sourcePort = ports[0] << 8 | ports[1];
        known = m_numbers.find(key);
    }
    if (SocketPriorityTag tag; known == m_numbers.end() && packet.PeekPacketTag(tag))
    {
        key.priority = tag.GetPriority();
    }
    const uint32_t flow = known != m_numbers.end() ? known->second : AddKey(key, true).value_or(0);

    Way& way = m_ways[flow];
    FlowStamp stamp;
    stamp.owner = m_owner;
    stamp.flow = flow;
    stamp.serial = way.oldest + way.flights.size();
    packet.AddByteTag(stamp);
    const Ticks now = Simulator::Now().GetTimeStep();
    way.flights.push_back({now, now, bytes + FLOW_FRAMING});
    GetMonitor(flow).tcpPackets += key.protocol == TCP;
    NoteRelease(flow, bytes + FLOW_FRAMING);
    Retire(flow);
}

std::pair<uint32_t, IpFlowProbe::Flight*>
IpFlowProbe::FindFlight(const Packet& packet, const Address* destination)
{
    // A relayed or a tunnelled packet has several stamps, of which the last is the newest.
    std::pair<uint32_t, Flight*> found{0, nullptr};
    for (auto tags = packet.GetByteTagIterator(); tags.HasNext();)
    {
        const auto item = tags.Next();
        if (item.GetTypeId() != FlowStamp::GetTypeId())
        {
            continue;
        }
        FlowStamp stamp;
        item.GetTag(stamp);
        Way* way = stamp.owner == m_owner ? &m_ways[stamp.flow] : nullptr;
        if (way && stamp.serial >= way->oldest &&
            !way->flights[stamp.serial - way->oldest].isOver &&
            (!destination || *destination == way->destination))
        {
            found = {stamp.flow, &way->flights[stamp.serial - way->oldest]};
        }
    }
    return found;
}

void
IpFlowProbe::Reach(uint32_t node, const Packet& packet, const Address* destination)
{
    const auto [flow, flight] = FindFlight(packet, destination);
    if (!flight)
    {
        return;
    }
    Way& way = m_ways[flow];
    const Ticks now = Simulator::Now().GetTimeStep();
    const bool isNext = way.nodes.empty()
                            ? destination != nullptr
                            : flight->hop < way.nodes.size() && way.nodes[flight->hop] == node;
    if (isNext)
    {
        NotePassage(flow, flight->hop++, std::exchange(flight->arrival, now), flight->bytes);
    }
    else if (!way.nodes.empty() && flight->bytes - FLOW_FRAMING <= way.mtu &&
             m_troubles[flow].empty())
    {
        m_troubles[flow] = Say("no prediction: a packet of ",
                               IsReported(flow) ? GetName(flow) : "a flow that it meets",
                               " left the route that was read at the start");
        way.isKnown = false;
    }
    if (destination)
    {
        flight->isOver = true;
        way.overtaken = std::max(way.overtaken, flight->release);
        way.longest = std::max(way.longest, now - flight->release);
        NoteDelivery(flow, flight->release, flight->bytes);
        Retire(flow);
    }
}

void
IpFlowProbe::OnDrop(Ptr<const Packet> packet)
{
    if (const auto [flow, flight] = FindFlight(*packet); flight)
    {
        flight->isOver = true;
        const auto& hops = m_network->routes[flow].hops;
        const auto& port =
            m_network->ports[hops[std::min<std::size_t>(flight->hop, hops.size() - 1)].port];
        NoteLoss(flow, flight->release, flight->bytes, Say("dropped at port ", port.name).c_str());
        Retire(flow);
    }
}

void
IpFlowProbe::OnItemDrop(Ptr<const QueueDiscItem> item)
{
    OnDrop(item->GetPacket());
}

void
IpFlowProbe::Retire(uint32_t flow)
{
    // FlowMonitor waits as long for a packet.
    constexpr double PATIENCE = 10;
    Way& way = m_ways[flow];
    const Ticks now = Simulator::Now().GetTimeStep();
    for (; !way.flights.empty(); way.flights.pop_front(), ++way.oldest)
    {
        const Flight& flight = way.flights.front();
        if (flight.isOver)
        {
            continue;
        }
        const Ticks age = now - flight.release;
        const bool isOverdue =
            age > 2 * way.longest && (flight.release < way.overtaken || ToSeconds(age) > PATIENCE);
        if (way.isKnown || !isOverdue)
        {
            return;
        }
        NoteLoss(flow, flight.release, flight.bytes, "they never came");
    }
}

bool
IpFlowProbe::IsExpected(const Packet& packet, uint32_t port)
{
    const auto [flow, flight] = FindFlight(packet);
    if (!flight)
    {
        return false;
    }
    const auto& hops = m_network->routes[flow].hops;
    return std::any_of(hops.begin(), hops.end(), [port](const auto& hop) {
        return hop.port == port;
    });
}

void
IpFlowProbe::NoteStranger(Place& place, uint32_t trafficClass, uint32_t bytes)
{
    if (place.strangers.count(trafficClass) == 0)
    {
        Route route;
        route.DeliverAt(route.Add(place.port, trafficClass, Route::SOURCE));
        place.strangers[trafficClass] = AddFlow("", route);
        m_ways.emplace_back();
    }
    NoteRelease(place.strangers[trafficClass], bytes);
}

void
IpFlowProbe::Place::OnArrival(uint32_t trafficClass, Ptr<const QueueDiscItem> item)
{
    if (!probe->IsExpected(*item->GetPacket(), port))
    {
        probe->NoteStranger(*this, trafficClass, item->GetSize() + FLOW_FRAMING);
    }
}

void
IpFlowProbe::Place::OnEnqueue(Ptr<const QueueDiscItem> item)
{
    if (!probe->IsExpected(*item->GetPacket(), port))
    {
        // Filters only read the item.
        const auto trafficClass =
            FindPortClass(probe->m_network->ports[port], disc, ConstCast<QueueDiscItem>(item));
        probe->NoteStranger(*this, trafficClass, item->GetSize() + FLOW_FRAMING);
    }
}

void
IpFlowProbe::Place::OnFrame(Ptr<const Packet> frame)
{
    if (!probe->IsExpected(*frame, port))
    {
        probe->NoteStranger(*this, 0, frame->GetSize());
    }
}

void
IpFlowProbe::Place::OnDraw(uint64_t periods, double value)
{
    probe->m_network->ports[port].tracedDraws->push_back({periods, value});
}

} // namespace ns3::vacation
