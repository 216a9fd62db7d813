/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "route-reader.h"

#include "helper/flow/port-reader.h"
#include "helper/monitor/subject-monitor.h"
#include "model/policy/message-text.h"

#include "ns3/boolean.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/integer.h"
#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv6-list-routing.h"
#include "ns3/ipv6-queue-disc-item.h"
#include "ns3/ipv6-route.h"
#include "ns3/node-list.h"
#include "ns3/traffic-class-tag.h"
#include "ns3/udp-frame-source.h"
#include "ns3/udp-header.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"
#include "ns3/vacation-queues-compat.h"

#include <set>

namespace ns3::vacation
{

namespace
{

constexpr uint8_t UDP_NUMBER = 17;

/// @throws std::invalid_argument if asking @p protocol for a route could change the run
template <typename List, typename Protocol>
void
CheckReadable(Ptr<Protocol> protocol)
{
    if (const auto list = DynamicCast<List>(protocol))
    {
        int16_t priority = 0;
        for (uint32_t i = 0; i < list->GetNRoutingProtocols(); ++i)
        {
            CheckReadable<List>(list->GetRoutingProtocol(i, priority));
        }
        return;
    }
    static const std::set<std::string> tables{"ns3::Ipv4StaticRouting",
                                              "ns3::Ipv4GlobalRouting",
                                              "ns3::Ipv6StaticRouting",
                                              "ns3::Rip",
                                              "ns3::RipNg"};
    const std::string name = protocol->GetInstanceTypeId().GetName();
    if (BooleanValue isRandom;
        tables.count(name) == 0 ||
        (protocol->GetAttributeFailSafe("RandomEcmpRouting", isRandom) && isRandom))
    {
        throw std::invalid_argument(Say("as the routes of ", name, " cannot be read ahead"));
    }
}

/// @return the device by which @p node sends to @p destination, or null, and the next address
template <typename Ip, typename Header, typename List, typename IpAddress>
std::pair<Ptr<NetDevice>, Address>
LookUp(Ptr<Node> node, const IpAddress& destination)
{
    const auto ip = node->GetObject<Ip>();
    if (!ip || !ip->GetRoutingProtocol())
    {
        return {};
    }
    CheckReadable<List>(ip->GetRoutingProtocol());
    Header header;
    header.SetDestination(destination);
    Socket::SocketErrno error = Socket::ERROR_NOTERROR;
    const auto route =
        ip->GetRoutingProtocol()->RouteOutput(Create<Packet>(), header, nullptr, error);
    if (!route)
    {
        return {};
    }
    return {route->GetOutputDevice(),
            route->GetGateway().IsAny() ? destination : route->GetGateway()};
}

/// Set the destination of @p key from @p remote. @return whether that is an IP address
bool
ReadRemote(const Address& remote, FlowKey& key)
{
    key.destination = remote;
    if (InetSocketAddress::IsMatchingType(remote))
    {
        key.destination = InetSocketAddress::ConvertFrom(remote).GetIpv4();
        key.port = InetSocketAddress::ConvertFrom(remote).GetPort();
        key.dscp = GetTosOf(InetSocketAddress::ConvertFrom(remote), 0) >> 2;
    }
    else if (Inet6SocketAddress::IsMatchingType(remote))
    {
        key.destination = Inet6SocketAddress::ConvertFrom(remote).GetIpv6();
        key.port = Inet6SocketAddress::ConvertFrom(remote).GetPort();
    }
    return !remote.IsInvalid() && (Ipv4Address::IsMatchingType(key.destination) ||
                                   Ipv6Address::IsMatchingType(key.destination));
}

} // namespace

std::optional<FlowKey>
FlowKey::Of(Ptr<Application> source)
{
    const std::string type = source->GetInstanceTypeId().GetName();
    const bool isOwn = static_cast<bool>(DynamicCast<UdpFrameSource>(source));
    const bool isOnOff =
        type == "ns3::OnOffApplication" &&
        Read<TypeIdValue>(source, "Protocol").Get() == UdpSocketFactory::GetTypeId();
    AddressValue remote;
    if (!source->GetNode() || !(isOwn || isOnOff || type == "ns3::UdpClient") ||
        !(source->GetAttributeFailSafe("Remote", remote) ||
          source->GetAttributeFailSafe("RemoteAddress", remote)))
    {
        return std::nullopt;
    }
    FlowKey key{source->GetNode()->GetId(), {}, UDP_NUMBER};
    if (!ReadRemote(remote.Get(), key))
    {
        return std::nullopt;
    }
    if (UintegerValue port; key.port == 0 && source->GetAttributeFailSafe("RemotePort", port))
    {
        key.port = port.Get();
    }
    if (UintegerValue tos; source->GetAttributeFailSafe("Tos", tos))
    {
        key.dscp = tos.Get() >> 2;
    }
    if (isOwn)
    {
        key.dscp = Read<UintegerValue>(source, "Dscp").Get();
        key.tag = Read<IntegerValue>(source, "Class").Get();
    }
    key.priority =
        Ipv4Address::IsMatchingType(key.destination) ? Socket::IpTos2Priority(key.dscp << 2) : 0;
    return key;
}

std::string
FlowKey::GetName() const
{
    constexpr uint8_t TCP_NUMBER = 6;
    const std::string address = Ipv4Address::IsMatchingType(destination)
                                    ? Say(Ipv4Address::ConvertFrom(destination))
                                    : Say("[", Ipv6Address::ConvertFrom(destination), "]");
    const bool hasPorts = protocol == UDP_NUMBER || protocol == TCP_NUMBER;
    return Say(NameNode(NodeList::GetNode(node)),
               hasPorts && sourcePort != ANY_PORT ? Say(":", sourcePort) : "",
               " > ",
               address,
               hasPorts ? Say(":", port) : Say(" protocol ", +protocol),
               protocol == TCP_NUMBER ? " tcp" : "",
               tag >= 0 ? Say(" class ", tag) : "",
               dscp > 0 ? Say(" dscp ", +dscp) : "");
}

Ptr<QueueDiscItem>
FlowKey::MakeItem(bool atSource) const
{
    const auto packet = Create<Packet>(100);
    UdpHeader ports;
    ports.SetSourcePort(std::max(0, sourcePort));
    ports.SetDestinationPort(port);
    packet->AddHeader(ports);
    if (tag >= 0)
    {
        packet->AddPacketTag(TrafficClassTag(tag));
    }
    // An IPv4 router takes the priority from the mark, and one of IPv6 gives none.
    const bool isIpv4 = Ipv4Address::IsMatchingType(destination);
    SocketPriorityTag priorityTag;
    priorityTag.SetPriority(atSource ? priority : isIpv4 ? Socket::IpTos2Priority(dscp << 2) : 0);
    if (priorityTag.GetPriority() > 0)
    {
        packet->AddPacketTag(priorityTag);
    }
    if (isIpv4)
    {
        Ipv4Header header;
        header.SetDestination(Ipv4Address::ConvertFrom(destination));
        header.SetProtocol(protocol);
        header.SetTos(dscp << 2);
        return Create<Ipv4QueueDiscItem>(packet, Address(), 0x0800, header);
    }
    Ipv6Header header;
    header.SetDestination(Ipv6Address::ConvertFrom(destination));
    header.SetNextHeader(protocol);
    header.SetTrafficClass(dscp << 2);
    return Create<Ipv6QueueDiscItem>(packet, Address(), 0x86dd, header);
}

Ptr<Node>
FindOwner(const Address& address)
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        const auto ipv4 =
            Ipv4Address::IsMatchingType(address) ? (*node)->GetObject<Ipv4>() : nullptr;
        const auto ipv6 =
            Ipv6Address::IsMatchingType(address) ? (*node)->GetObject<Ipv6>() : nullptr;
        // Interface 0 is the loopback, which every node has.
        if ((ipv4 && ipv4->GetInterfaceForAddress(Ipv4Address::ConvertFrom(address)) > 0) ||
            (ipv6 && ipv6->GetInterfaceForAddress(Ipv6Address::ConvertFrom(address)) > 0))
        {
            return *node;
        }
    }
    return nullptr;
}

std::vector<RouteStep>
ReadRoute(const FlowKey& key)
{
    constexpr std::size_t MAX_TTL = 255;
    const auto last = FindOwner(key.destination);
    std::vector<RouteStep> steps;
    for (auto node = NodeList::GetNode(key.node); node != last; node = steps.back().next)
    {
        const auto [device, gateway] = Ipv4Address::IsMatchingType(key.destination)
                                           ? LookUp<Ipv4, Ipv4Header, Ipv4ListRouting>(
                                                 node,
                                                 Ipv4Address::ConvertFrom(key.destination))
                                           : LookUp<Ipv6, Ipv6Header, Ipv6ListRouting>(
                                                 node,
                                                 Ipv6Address::ConvertFrom(key.destination));
        const auto peer = device ? FindPeer(device) : nullptr;
        const auto next = peer ? peer->GetNode() : device ? FindOwner(gateway) : nullptr;
        if (!next || steps.size() == MAX_TTL)
        {
            throw std::invalid_argument(Say("as ", NameNode(node), " has no route for it"));
        }
        steps.push_back({device, next});
    }
    return steps;
}

} // namespace ns3::vacation
