/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "line-rig.h"

#include "model/policy/message-text.h"

#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/ipv6-static-routing-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/udp-frame-source.h"

namespace ns3::vacation::test
{

LineRig::LineRig(uint32_t links, bool isIpv6, bool isRing)
    : m_addresses(links + 1)
{
    nodes.Create(isRing ? links : links + 1);
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(isIpv6);
    internet.Install(nodes);
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("8Mbps"));
    wire.SetChannelAttribute("Delay", StringValue("1ms"));
    for (uint32_t i = 0; i < links; ++i)
    {
        const uint32_t next = (i + 1) % nodes.GetN();
        const auto pair = wire.Install(nodes.Get(i), nodes.Get(next));
        devices.Add(pair.Get(0));
        if (isIpv6)
        {
            auto ends =
                Ipv6AddressHelper(Say("fd00:", i, "::").c_str(), Ipv6Prefix(64)).Assign(pair);
            ends.SetForwarding(0, true);
            ends.SetForwarding(1, true);
            ends.SetDefaultRoute(0, 1);
            m_addresses[next] = ends.GetAddress(1, 1);
        }
        else
        {
            const auto ends =
                Ipv4AddressHelper(Say("10.0.", i, ".0").c_str(), "255.255.255.0").Assign(pair);
            Ipv4StaticRoutingHelper()
                .GetStaticRouting(ends.Get(0).first)
                ->SetDefaultRoute(ends.GetAddress(1), ends.Get(0).second);
            m_addresses[next] = ends.GetAddress(1);
        }
        TrafficControlHelper().Uninstall(pair);
    }
}

Ptr<Application>
LineRig::AddSource(uint32_t from, uint32_t to, ObjectFactory type)
{
    const uint16_t port = FIRST_PORT + m_flows++;
    const Address& ip = m_addresses.at(to);
    const Address remote = Ipv4Address::IsMatchingType(ip)
                               ? Address(InetSocketAddress(Ipv4Address::ConvertFrom(ip), port))
                               : Address(Inet6SocketAddress(Ipv6Address::ConvertFrom(ip), port));
    const bool isTcp = type.GetTypeId().GetName() == "ns3::BulkSendApplication";
    PacketSinkHelper(isTcp ? "ns3::TcpSocketFactory" : "ns3::UdpSocketFactory", remote)
        .Install(nodes.Get(to));
    type.Set("Remote", AddressValue(remote));
    const auto source = type.Create<Application>();
    if (const auto own = DynamicCast<UdpFrameSource>(source))
    {
        own->AssignStreams(100 + 2 * m_flows);
    }
    source->SetStopTime(Seconds(10));
    nodes.Get(from)->AddApplication(source);
    return source;
}

Ptr<Application>
LineRig::AddSource(uint32_t from,
                   uint32_t to,
                   double rate,
                   const std::string& law,
                   int trafficClass)
{
    ObjectFactory type("ns3::PatternSource");
    type.Set("Rate", DoubleValue(rate));
    type.Set("Arrivals", StringValue(law));
    type.Set("Sizes", StringValue("200:1,1000:1"));
    type.Set("Class", IntegerValue(trafficClass));
    return AddSource(from, to, type);
}

} // namespace ns3::vacation::test
