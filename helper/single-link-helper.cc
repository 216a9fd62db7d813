/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "single-link-helper.h"

#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/integer.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/root-disc-helper.h"
#include "ns3/udp-frame-source.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

bool
Discard(Ptr<NetDevice> /* device */,
        Ptr<const Packet> /* packet */,
        uint16_t /* protocol */,
        const Address& /* from */)
{
    return true;
}

} // namespace

SingleLinkHelper::SingleLinkHelper(DataRate rate)
{
    constexpr uint16_t DISCARD_PORT = 9;
    NodeContainer nodes;
    nodes.Create(2);

    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", DataRateValue(rate));
    link.SetDeviceAttribute("Mtu", UintegerValue(65535));
    m_devices = link.Install(nodes);

    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.SetRoutingHelper(Ipv4StaticRoutingHelper());
    internet.Install(nodes);

    // The subnet follows the node, so that a script may build several links.
    Ipv4AddressHelper addresses(Ipv4Address(0x0a000000 + (nodes.Get(0)->GetId() << 8)),
                                "255.255.255.0");
    m_sink = InetSocketAddress(addresses.Assign(m_devices).GetAddress(1), DISCARD_PORT);
    PacketSinkHelper("ns3::UdpSocketFactory", m_sink).Install(nodes.Get(1));
}

Ptr<NetDevice>
SingleLinkHelper::GetDevice() const
{
    return m_devices.Get(0);
}

Address
SingleLinkHelper::GetSinkAddress() const
{
    return m_sink;
}

void
SingleLinkHelper::AddSources(const ApplicationContainer& sources) const
{
    // Nothing answers these sources, and the receiver's IP layer would take a third of the run.
    m_devices.Get(1)->SetReceiveCallback(MakeCallback(&Discard));
    for (uint32_t i = 0; i < sources.GetN(); ++i)
    {
        // A silent class has a source that stops at once.
        TimeValue stop;
        if (DoubleValue rate;
            sources.Get(i)->GetAttributeFailSafe("Rate", rate) && rate.Get() == 0 &&
            sources.Get(i)->GetAttributeFailSafe("StopTime", stop) && stop.Get() == Time(1))
        {
            continue;
        }
        sources.Get(i)->SetAttribute("Remote", AddressValue(m_sink));
        sources.Get(i)->SetAttribute("Class", IntegerValue(i));
        GetDevice()->GetNode()->AddApplication(sources.Get(i));
    }
}

int64_t
SingleLinkHelper::AssignStreams(int64_t stream) const
{
    const auto sender = GetDevice()->GetNode();
    int64_t next = stream + RootDiscHelper::AssignStreams(GetDevice(), stream);
    for (uint32_t i = 0; i < sender->GetNApplications(); ++i)
    {
        const auto source = DynamicCast<UdpFrameSource>(sender->GetApplication(i));
        next += source ? source->AssignStreams(next) : 0;
    }
    const NodeContainer nodes(sender, m_devices.Get(1)->GetNode());
    return next + InternetStackHelper().AssignStreams(nodes, next) - stream;
}

void
SingleLinkHelper::EnablePcap(const std::string& prefix) const
{
    if (!prefix.empty())
    {
        PointToPointHelper().EnablePcap(prefix, GetDevice());
    }
}

} // namespace ns3
