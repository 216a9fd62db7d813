/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "switch-fabric.h"

#include "model/policy/ethernet-sizes.h"

#include "ns3/cycle-link-helper.h"
#include "ns3/integer.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/traffic-class-tag.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/udp-header.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::vacation
{

GateList
GetPortGates(const NetworkFile::Link& link)
{
    GateList gates = link.gates;
    for (uint32_t& bytes : gates.maxSdu)
    {
        bytes = bytes == 0
                    ? 0
                    : std::min(bytes, NetworkFile::MAX_SIZE) + ethernet::HEADER - FLOW_FRAMING;
    }
    return gates;
}

std::vector<std::optional<uint64_t>>
GetPortBuffers(const NetworkFile::Link& link)
{
    const SettingText text = link.buffers.value_or(SettingText("buffer", "none"));
    return SettingText("port " + link.GetName(), "").Explain([&] {
        return text.Spread(text.AsLimits(1e9), link.gates.GetNClasses());
    });
}

SwitchFabric::SwitchFabric(const NetworkFile& file)
    : m_file(file)
{
    for (const auto& flow : file.flows)
    {
        for (const Route::Hop& hop : flow.route.hops)
        {
            if (const auto [port, isNew] =
                    m_ports.emplace(hop.port, Port{this, &file.links[hop.port]});
                isNew)
            {
                Build(port->second);
            }
        }
    }
}

void
SwitchFabric::Build(Port& port)
{
    const NetworkFile::Link& link = *port.link;
    for (const std::string& name : {link.from, link.to})
    {
        if (auto& node = m_nodes[name]; !node)
        {
            node = CreateObject<Node>();
            node->AggregateObject(CreateObject<TrafficControlLayer>());
        }
    }
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", DataRateValue(link.rate));
    wire.SetDeviceAttribute("Mtu", UintegerValue(UINT16_MAX));
    wire.SetChannelAttribute("Delay", TimeValue(link.delay));
    const auto devices = wire.Install(m_nodes[link.from], m_nodes[link.to]);
    port.device = devices.Get(0);
    devices.Get(1)->SetReceiveCallback(MakeCallback(&Port::OnReceive, &port));

    CycleLinkHelper cycle;
    cycle.SetGates(GetPortGates(link));
    cycle.SetAttribute("Offset", TimeValue(link.offset));
    cycle.SetAttribute("Buffers", LimitListValue(GetPortBuffers(link)));
    const uint32_t framing = FLOW_FRAMING + link.overhead;
    cycle.SetAttribute("Framing", IntegerValue(framing));
    cycle.SetAttribute("Padding", IntegerValue(std::max(link.minFrame, framing) - framing));
    port.disc = DynamicCast<CycleQueueDisc>(cycle.Install(port.device).Get(0));
    port.disc->TraceConnectWithoutContext("Wait", MakeCallback(&Port::OnWait, &port));
    port.disc->TraceConnectWithoutContext("ClassDrop", MakeCallback(&Port::OnDrop, &port));
}

Ptr<Node>
SwitchFabric::GetSource(uint32_t flow) const
{
    return m_nodes.at(m_file.links[m_file.flows[flow].route.hops[0].port].from);
}

void
SwitchFabric::EnablePcap(const std::string& prefix) const
{
    for (const auto& [number, port] : m_ports)
    {
        PointToPointHelper().EnablePcap(prefix, port.device);
    }
}

uint32_t
SwitchFabric::Send(uint32_t flow, Ptr<Packet> payload)
{
    // In a capture, the destination 10.0.0.1 is that of the first flow.
    constexpr uint32_t FIRST_ADDRESS = 0x0a000001;
    constexpr uint16_t DISCARD_PORT = 9;
    constexpr uint8_t UDP = 17;
    UdpHeader udp;
    udp.SetSourcePort(DISCARD_PORT);
    udp.SetDestinationPort(DISCARD_PORT);
    payload->AddHeader(udp);
    Ipv4Header ip;
    ip.SetSource(Ipv4Address::GetAny());
    ip.SetDestination(Ipv4Address(FIRST_ADDRESS + flow));
    ip.SetProtocol(UDP);
    ip.SetTtl(UINT8_MAX);
    ip.SetPayloadSize(payload->GetSize());
    payload->AddHeader(ip);
    const uint32_t bytes = payload->GetSize() + FLOW_FRAMING;
    Forward({flow, 0, Simulator::Now().GetTimeStep(), 0, bytes},
            payload,
            &m_file.flows[flow].route.first);
    return bytes;
}

void
SwitchFabric::Forward(Label label, Ptr<const Packet> packet, const std::vector<uint32_t>* hops)
{
    constexpr uint16_t IPV4 = 0x0800;
    if (m_arriving.empty())
    {
        Simulator::ScheduleNow(&SwitchFabric::Flush, this, 0);
    }
    label.arrival = Simulator::Now().GetTimeStep();
    for (const uint32_t hop : *hops)
    {
        const auto copy = packet->Copy();
        Ipv4Header header;
        copy->RemoveHeader(header);
        TrafficClassTag tag(m_file.flows[label.flow].route.hops[hop].trafficClass);
        copy->ReplacePacketTag(tag);
        const auto& item = m_arriving.emplace_back(Create<Item>(copy, Address(), IPV4, header));
        item->label = label;
        item->label.hop = hop;
    }
}

void
SwitchFabric::Flush(std::size_t known)
{
    // A source schedules a second packet of one instant only as it sends the first.
    if (known != m_arriving.size())
    {
        Simulator::ScheduleNow(&SwitchFabric::Flush, this, m_arriving.size());
        return;
    }
    const auto getHop = [this](const Ptr<Item>& item) -> const Route::Hop& {
        return m_file.flows[item->label.flow].route.hops[item->label.hop];
    };
    std::stable_sort(m_arriving.begin(), m_arriving.end(), [&getHop](const auto& a, const auto& b) {
        return std::pair(getHop(b).trafficClass, a->label.flow) <
               std::pair(getHop(a).trafficClass, b->label.flow);
    });
    for (const auto& item : m_arriving)
    {
        const auto& disc = m_ports.at(getHop(item).port).disc;
        disc->Enqueue(item);
        disc->Run();
    }
    m_arriving.clear();
}

void
SwitchFabric::Arrive(Label label, Ptr<const Packet> packet)
{
    onPassage(label);
    const Route::Hop& hop = m_file.flows[label.flow].route.hops[label.hop];
    const Time processing = m_file.links[hop.port].processing;
    if (!hop.next.empty() && processing.IsZero())
    {
        Forward(label, packet, &hop.next);
    }
    else if (!hop.next.empty())
    {
        Simulator::Schedule(processing, &SwitchFabric::Forward, this, label, packet, &hop.next);
    }
}

void
SwitchFabric::Port::OnWait(uint32_t /* trafficClass */,
                           Ptr<const QueueDiscItem> item,
                           Time /* wait */,
                           Time /* service */)
{
    onWire.push_back(static_cast<const Item&>(*item).label);
}

void
SwitchFabric::Port::OnDrop(uint32_t /* trafficClass */,
                           Ptr<const QueueDiscItem> item,
                           const char* reason)
{
    fabric->onDrop(static_cast<const Item&>(*item).label, reason);
}

bool
SwitchFabric::Port::OnReceive(Ptr<NetDevice> /* receiver */,
                              Ptr<const Packet> packet,
                              uint16_t /* protocol */,
                              const Address& /* from */)
{
    const Label label = onWire.front();
    onWire.pop_front();
    // The device sends neither padding nor Ethernet's framing.
    const uint32_t wireBytes = disc->GetWireBytes(packet->GetSize());
    if (wireBytes == label.bytes)
    {
        fabric->Arrive(label, packet);
        return true;
    }
    Simulator::Schedule(link->rate.CalculateBytesTxTime(wireBytes) -
                            link->rate.CalculateBytesTxTime(label.bytes),
                        &SwitchFabric::Arrive,
                        fabric,
                        label,
                        packet);
    return true;
}

} // namespace ns3::vacation
