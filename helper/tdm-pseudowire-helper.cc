/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "tdm-pseudowire-helper.h"

#include "ns3/inet-socket-address.h"
#include "ns3/node.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

TdmPseudowireHelper::TdmPseudowireHelper(std::string line, uint16_t port)
    : m_line(std::move(line)),
      m_port(port)
{
    SetAttribute("MeanInterval", TimeValue(Seconds(vacation::TdmLine::Named(m_line).GetPeriod())));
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
    wire->buffer = DynamicCast<JitterBufferQueueDisc>(JitterBufferHelper::Install(gateway).Get(0));
    wire->sink = CreateObjectWithAttributes<TdmSink>("Line",
                                                     StringValue(m_line),
                                                     "Port",
                                                     UintegerValue(m_port));
    sender->AddApplication(wire->source);
    receiver->AddApplication(wire->sink);
    return wire;
}

int64_t
TdmPseudowireHelper::AssignStreams(Ptr<TdmPseudowire> wire, int64_t stream)
{
    return wire->buffer->AssignStreams(stream);
}

} // namespace ns3
