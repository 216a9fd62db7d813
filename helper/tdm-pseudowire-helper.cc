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

NS_OBJECT_ENSURE_REGISTERED(TdmPseudowire);

TypeId
TdmPseudowire::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TdmPseudowire").SetParent<Object>().SetGroupName("VacationQueues");
    return tid;
}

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

} // namespace ns3
