/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "tdm-pseudowire-helper.h"

#include "ns3/abort.h"
#include "ns3/cycle-link-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/node.h"
#include "ns3/string.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

/// @return whether the jitter buffer of a pseudowire, or any other, is the root disc of @p device
bool
HasJitterBuffer(Ptr<NetDevice> device)
{
    const auto layer = device->GetNode()->GetObject<TrafficControlLayer>();
    return layer && DynamicCast<JitterBufferQueueDisc>(layer->GetRootQueueDiscOnDevice(device));
}

} // namespace

TdmPseudowireHelper::TdmPseudowireHelper(std::string line, uint16_t port)
    : m_line(std::move(line)),
      m_port(port)
{
    SetAttribute("MeanInterval", TimeValue(Seconds(vacation::TdmLine::Named(m_line).GetPeriod())));
}

void
TdmPseudowireHelper::SetPayloadSize(uint32_t bytes)
{
    m_payloadSize = bytes;
    SetAttribute(
        "MeanInterval",
        TimeValue(Seconds(vacation::TdmLine::Named(m_line).WithPayload(bytes).GetPeriod())));
}

void
TdmPseudowireHelper::SetDirect()
{
    m_isDirect = true;
}

Ptr<TdmPseudowire>
TdmPseudowireHelper::Install(Ptr<Node> sender,
                             Ptr<NetDevice> gateway,
                             Ptr<Node> receiver,
                             Ipv4Address address) const
{
    const auto wire = CreateObject<TdmPseudowire>();
    wire->source =
        CreateObjectWithAttributes<TdmSource>("Line",
                                              StringValue(m_line),
                                              "Remote",
                                              AddressValue(InetSocketAddress(address, m_port)));
    wire->gateway = gateway;
    if (!m_isDirect)
    {
        NS_ABORT_MSG_IF(HasJitterBuffer(gateway),
                        "TdmPseudowireHelper: the gateway's device has a jitter buffer already, "
                        "which serves one line; use SetDirect, or a device for each line");
        wire->buffer =
            DynamicCast<JitterBufferQueueDisc>(JitterBufferHelper::Install(gateway).Get(0));
    }
    wire->sink = CreateObjectWithAttributes<TdmSink>("Line",
                                                     StringValue(m_line),
                                                     "Port",
                                                     UintegerValue(m_port));
    if (m_payloadSize)
    {
        wire->source->SetAttribute("PayloadSize", UintegerValue(*m_payloadSize));
        wire->sink->SetAttribute("PayloadSize", UintegerValue(*m_payloadSize));
    }
    wire->Join();
    sender->AddApplication(wire->source);
    receiver->AddApplication(wire->sink);
    return wire;
}

QueueDiscContainer
TdmPseudowireHelper::GivePriority(const NetDeviceContainer& devices, uint32_t buffer)
{
    NS_ABORT_MSG_IF(std::any_of(devices.Begin(), devices.End(), HasJitterBuffer),
                    "TdmPseudowireHelper: GivePriority would replace a jitter buffer");
    CycleLinkHelper priority;
    priority.SetGates({{{0b11, Seconds(1)}}});
    priority.SetDscpClasses("46:1");
    priority.SetAttribute("Buffers", StringValue(std::to_string(buffer)));
    return priority.Install(devices);
}

int64_t
TdmPseudowireHelper::AssignStreams(Ptr<TdmPseudowire> wire, int64_t stream)
{
    int64_t used = wire->buffer ? wire->buffer->AssignStreams(stream) : 0;
    used += wire->source->AssignStreams(stream + used);
    return used + wire->sink->AssignStreams(stream + used);
}

} // namespace ns3
