/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "tdm-sink.h"

#include "model/attribute/choice-checker.h"
#include "model/attribute/live-attribute.h"

#include "ns3/abort.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TdmSink");

NS_OBJECT_ENSURE_REGISTERED(TdmSink);

TypeId
TdmSink::GetTypeId()
{
    const auto fixed = [](Ptr<const AttributeAccessor> accessor) {
        return vacation::Frozen<TdmSink>(accessor,
                                         [](const auto& sink) { return !sink.m_sockets.empty(); });
    };
    static TypeId tid =
        TypeId("ns3::TdmSink")
            .SetParent<Application>()
            .SetGroupName("VacationQueues")
            .AddConstructor<TdmSink>()
            .AddAttribute(
                "Line",
                "E1 or T1.",
                StringValue("E1"),
                fixed(vacation::MakeChoiceAccessor(&TdmSink::m_lineType)),
                vacation::MakeChoiceChecker<vacation::TdmLine::Type>("Line", {"E1", "T1"}))
            .AddAttribute("Port",
                          "The UDP port.",
                          UintegerValue(2142),
                          fixed(MakeUintegerAccessor(&TdmSink::m_port)),
                          MakeUintegerChecker<uint16_t>(1))
            .AddAttribute("ReorderDepth",
                          "A missing packet is given up when one comes that is this far ahead.",
                          UintegerValue(4),
                          vacation::Announced(MakeUintegerAccessor(&TdmSink::m_reorderDepth)),
                          MakeUintegerChecker<uint32_t>(1, 30000))
            .AddAttribute("PlayoutDelay",
                          "How long the elastic store fills, at the start and after an underrun.",
                          TimeValue(MilliSeconds(10)),
                          vacation::Announced(MakeTimeAccessor(&TdmSink::m_playoutDelay)),
                          MakeTimeChecker(Time(0)))
            .AddTraceSource("Play",
                            "A packet of the stream is played or filled in.",
                            MakeTraceSourceAccessor(&TdmSink::m_playTrace),
                            "ns3::TdmSink::PlayTracedCallback");
    return tid;
}

void
TdmSink::DoDispose()
{
    m_sockets.clear();
    Application::DoDispose();
}

const TdmSink::Counts&
TdmSink::GetCounts() const
{
    return m_counts;
}

void
TdmSink::StartApplication()
{
    NS_LOG_FUNCTION(this);
    m_line = vacation::TdmLine::Of(m_lineType);
    const auto listen = [this](const Address& local) {
        m_sockets.push_back(Socket::CreateSocket(GetNode(), UdpSocketFactory::GetTypeId()));
        NS_ABORT_MSG_IF(m_sockets.back()->Bind(local) != 0,
                        "ns3::TdmSink: Port " << m_port << " is taken");
        m_sockets.back()->SetRecvCallback(MakeCallback(&TdmSink::Receive, this));
    };
    if (GetNode()->GetObject<Ipv4>())
    {
        listen(InetSocketAddress(Ipv4Address::GetAny(), m_port));
    }
    if (GetNode()->GetObject<Ipv6>())
    {
        listen(Inet6SocketAddress(Ipv6Address::GetAny(), m_port));
    }
}

void
TdmSink::StopApplication()
{
    for (const auto& socket : std::exchange(m_sockets, {}))
    {
        socket->Close();
    }
    m_playedUntil = Simulator::Now().GetSeconds(); // The stream's end is no underrun.
    while (!m_held.empty())
    {
        PlayNext();
    }
}

void
TdmSink::Receive(Ptr<Socket> socket)
{
    while (const auto packet = socket->Recv())
    {
        Accept(packet);
    }
    while (!m_held.empty() && (m_held.begin()->first == m_counts.played ||
                               m_held.rbegin()->first >= m_counts.played + m_reorderDepth))
    {
        PlayNext();
    }
}

void
TdmSink::Accept(Ptr<Packet> packet)
{
    NS_LOG_FUNCTION(this << packet);
    if (packet->GetSize() != m_line.payloadBytes + SatopHeader::SIZE)
    {
        ++m_counts.malformed;
        return;
    }
    SatopHeader header;
    packet->RemoveHeader(header);
    const uint16_t ahead = header.sequence - m_counts.played;
    if (ahead >= 32768)
    {
        ++(m_givenUp[header.sequence] ? m_counts.late : m_counts.duplicates);
        m_givenUp[header.sequence] = false;
    }
    else if (!m_held.emplace(m_counts.played + ahead, packet).second)
    {
        ++m_counts.duplicates;
    }
    else
    {
        m_counts.reordered += m_counts.played + ahead < m_held.rbegin()->first;
    }
}

void
TdmSink::PlayNext()
{
    NS_LOG_FUNCTION(this);
    const uint64_t index = m_counts.played++;
    const auto held = m_held.extract(index);
    std::vector<uint8_t> payload(m_line.payloadBytes, 0xff);
    if (held)
    {
        held.mapped()->CopyData(payload.data(), payload.size());
    }
    m_givenUp[index % 65536] = held.empty();
    m_counts.lost += held.empty();
    const auto pattern = m_line.GetPattern(index);
    for (std::size_t i = 0, bytes = payload == pattern ? 0 : payload.size(); i < bytes; ++i)
    {
        m_counts.bitErrors += std::bitset<8>(payload[i] ^ pattern[i]).count();
    }

    if (const double now = Simulator::Now().GetSeconds(); index == 0 || now > m_playedUntil + 1e-8)
    {
        m_counts.underruns += index > 0;
        m_playedUntil = now + m_playoutDelay.GetSeconds();
    }
    m_playedUntil += m_line.GetPeriod();
    m_playTrace(index, held.empty());
}

} // namespace ns3
