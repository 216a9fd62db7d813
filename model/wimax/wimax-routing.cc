/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-routing.h"

#include "ns3/ipv4-header.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6-header.h"
#include "ns3/ipv6-route.h"
#include "ns3/ipv6-routing-protocol.h"
#include "ns3/ipv6.h"
#include "ns3/llc-snap-header.h"
#include "ns3/node.h"

namespace ns3::vacation
{

namespace
{

template <typename Ip, typename IpHeader, typename IpAddress>
bool
IsNextHop(Ptr<Node> station, Ptr<Node> base, const IpAddress& destination)
{
    const auto ip = station->GetObject<Ip>();
    IpHeader header;
    header.SetDestination(destination);
    Socket::SocketErrno error{};
    const auto route = base->GetObject<Ip>()->GetRoutingProtocol()->RouteOutput(Create<Packet>(),
                                                                                header,
                                                                                nullptr,
                                                                                error);
    return ip && (ip->GetInterfaceForAddress(destination) >= 0 ||
                  (route && ip->GetInterfaceForAddress(route->GetGateway()) >= 0));
}

bool
IsBroadcast(Ipv4Address destination, Ptr<NetDevice> base)
{
    const auto ip = base->GetNode()->GetObject<Ipv4>();
    const int32_t interface = ip->GetInterfaceForDevice(base);
    return destination.IsBroadcast() || destination.IsMulticast() ||
           (interface >= 0 && destination == ip->GetAddress(interface, 0).GetBroadcast());
}

bool
Receives(Ptr<NetDevice> station, Ptr<NetDevice> base, const Address& destination)
{
    if (Ipv4Address::IsMatchingType(destination))
    {
        const auto address = Ipv4Address::ConvertFrom(destination);
        return IsBroadcast(address, base) ||
               IsNextHop<Ipv4, Ipv4Header>(station->GetNode(), base->GetNode(), address);
    }
    if (Ipv6Address::IsMatchingType(destination))
    {
        const auto address = Ipv6Address::ConvertFrom(destination);
        return address.IsMulticast() ||
               IsNextHop<Ipv6, Ipv6Header>(station->GetNode(), base->GetNode(), address);
    }
    return Mac48Address::ConvertFrom(destination).IsGroup() || destination == station->GetAddress();
}

} // namespace

Address
ReadDestination(Ptr<const Packet> packet, const Mac48Address& to)
{
    std::array<uint8_t, 48> bytes{};
    packet->CopyData(bytes.data(), bytes.size());
    switch (bytes[6] << 8 | bytes[7])
    {
    case 0x0800:
        return Ipv4Address::Deserialize(&bytes[LLC_SNAP_HEADER_LENGTH + 16]);
    case 0x86dd:
        return Ipv6Address::Deserialize(&bytes[LLC_SNAP_HEADER_LENGTH + 24]);
    default:
        return to;
    }
}

std::vector<uint32_t>
FindReceivers(const WimaxCell& cell, const Address& destination)
{
    const auto devices = cell.GetDevices();
    std::vector<uint32_t> receivers;
    for (uint32_t i = 0; i < cell.GetNStations(); ++i)
    {
        if (Receives(devices.Get(i + 1), devices.Get(0), destination))
        {
            receivers.push_back(i);
        }
    }
    return receivers;
}

} // namespace ns3::vacation
