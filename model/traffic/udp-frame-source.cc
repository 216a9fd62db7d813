/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "udp-frame-source.h"

#include "model/attribute/live-attribute.h"
#include "model/policy/message-text.h"

#include "ns3/abort.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/integer.h"
#include "ns3/log.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/traffic-class-tag.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("UdpFrameSource");

NS_OBJECT_ENSURE_REGISTERED(UdpFrameSource);

namespace
{
constexpr uint32_t MAX_IP_SIZE = 65535;
constexpr uint8_t DEFAULT_DSCP = 64;
} // namespace

TypeId
UdpFrameSource::GetTypeId()
{
    using vacation::Announced;
    const auto reconnects = [](Ptr<const AttributeAccessor> accessor) {
        return vacation::Applied<UdpFrameSource>(accessor,
                                                 &UdpFrameSource::IsSending,
                                                 &UdpFrameSource::Connect);
    };
    const auto resumes = [](Ptr<const AttributeAccessor> accessor) {
        return vacation::Applied<UdpFrameSource>(accessor,
                                                 &UdpFrameSource::IsSending,
                                                 [](UdpFrameSource& source) {
                                                     if (source.m_finished)
                                                     {
                                                         source.ScheduleNext();
                                                     }
                                                 });
    };
    static TypeId tid =
        TypeId("ns3::UdpFrameSource")
            .SetParent<Application>()
            .SetGroupName("VacationQueues")
            .AddAttribute("Remote",
                          "The destination: an InetSocketAddress or an Inet6SocketAddress.",
                          AddressValue(),
                          reconnects(MakeAddressAccessor(&UdpFrameSource::m_remote)),
                          MakeAddressChecker())
            .AddAttribute("Framing",
                          "Bytes of each size that the link adds; 2 on a point-to-point link.",
                          UintegerValue(2),
                          Announced(MakeUintegerAccessor(&UdpFrameSource::m_framing)),
                          MakeUintegerChecker<uint32_t>(0, 65535))
            .AddAttribute("Class",
                          "The class in each packet's TrafficClassTag. -1 adds no tag.",
                          IntegerValue(-1),
                          Announced(MakeIntegerAccessor(&UdpFrameSource::m_class)),
                          MakeIntegerChecker<int32_t>(-1))
            .AddAttribute("Dscp",
                          "The DSCP of each packet. 64 gives 46 (EF) for a TdmSource, and else 0.",
                          UintegerValue(DEFAULT_DSCP),
                          reconnects(MakeUintegerAccessor(&UdpFrameSource::SetDscp,
                                                          &UdpFrameSource::GetDscp)),
                          MakeUintegerChecker<uint8_t>(0, DEFAULT_DSCP))
            .AddAttribute("MaxPackets",
                          "How many packets to send. Zero means no limit.",
                          UintegerValue(0),
                          resumes(MakeUintegerAccessor(&UdpFrameSource::m_maxPackets)),
                          MakeUintegerChecker<uint64_t>())
            .AddTraceSource("Tx",
                            "A packet is sent.",
                            MakeTraceSourceAccessor(&UdpFrameSource::m_txTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

int64_t
UdpFrameSource::AssignStreams(int64_t /* stream */)
{
    return 0;
}

void
UdpFrameSource::DoDispose()
{
    m_sendEvent.Cancel();
    m_socket = nullptr;
    m_outlet.Nullify();
    m_sending = false;
    Application::DoDispose();
}

void
UdpFrameSource::SetOutlet(Callback<void, Ptr<Packet>> outlet)
{
    m_outlet = outlet;
}

uint64_t
UdpFrameSource::GetNSent() const
{
    return m_sent;
}

bool
UdpFrameSource::IsFinished() const
{
    return m_finished;
}

uint8_t
UdpFrameSource::GetDefaultDscp() const
{
    return 0;
}

uint8_t
UdpFrameSource::GetDscp() const
{
    return m_dscp == DEFAULT_DSCP ? GetDefaultDscp() : m_dscp;
}

void
UdpFrameSource::SetDscp(uint8_t dscp)
{
    m_dscp = dscp;
}

void
UdpFrameSource::NotifyFinished()
{
}

uint32_t
UdpFrameSource::GetHeaderSize() const
{
    return Inet6SocketAddress::IsMatchingType(m_remote) ? 48 : 28;
}

uint32_t
UdpFrameSource::GetIpSize(uint32_t wireBytes) const
{
    return std::clamp(wireBytes, GetHeaderSize() + m_framing, MAX_IP_SIZE + m_framing) - m_framing;
}

uint32_t
UdpFrameSource::GetWireSize(uint32_t bytes) const
{
    return bytes + GetHeaderSize() + m_framing;
}

Ptr<Packet>
UdpFrameSource::MakePayload(uint32_t bytes)
{
    return Create<Packet>(bytes);
}

double
UdpFrameSource::GetResizeTolerance() const
{
    return 0;
}

std::vector<std::string>
UdpFrameSource::GetWarnings() const
{
    std::vector<std::string> warnings;
    if (m_changedBytes > GetResizeTolerance() * m_bytes)
    {
        warnings.push_back(vacation::Say(m_resized,
                                         " of ",
                                         m_sent,
                                         " packets were resized: UDP/IP frames hold ",
                                         GetHeaderSize() + m_framing,
                                         " to ",
                                         MAX_IP_SIZE + m_framing,
                                         " bytes"));
    }
    if (m_refused > 0)
    {
        warnings.push_back(vacation::Say("the socket refused ",
                                         m_refused,
                                         " packets; is there a route to the source's Remote?"));
    }
    return warnings;
}

bool
UdpFrameSource::IsSending() const
{
    return m_sending;
}

void
UdpFrameSource::Reschedule()
{
    Simulator::Remove(m_sendEvent);
    ScheduleNext();
}

void
UdpFrameSource::StartApplication()
{
    NS_LOG_FUNCTION(this);
    m_sending = true;
    Connect();
    ScheduleNext();
}

void
UdpFrameSource::Connect()
{
    if (!m_outlet.IsNull())
    {
        return;
    }
    if (m_socket)
    {
        m_socket->Close();
    }
    const bool ipv6 = Inet6SocketAddress::IsMatchingType(m_remote);
    NS_ABORT_MSG_UNLESS(ipv6 || InetSocketAddress::IsMatchingType(m_remote),
                        GetInstanceTypeId().GetName() << ": set Remote to an address with a port");
    m_socket = Socket::CreateSocket(GetNode(), UdpSocketFactory::GetTypeId());
    NS_ABORT_MSG_IF((ipv6 ? m_socket->Bind6() : m_socket->Bind()) != 0, "no free UDP port");
    m_socket->Connect(m_remote);
    m_socket->ShutdownRecv();
    if (ipv6)
    {
        m_socket->SetIpv6Tclass(GetDscp() << 2);
    }
    else
    {
        m_socket->SetIpTos(GetDscp() << 2);
    }
}

void
UdpFrameSource::StopApplication()
{
    NS_LOG_FUNCTION(this);
    m_finished = true;
    m_sending = false;
    m_sendEvent.Cancel();
    if (m_socket)
    {
        m_socket->Close();
        m_socket = nullptr;
    }
    NotifyFinished();
}

void
UdpFrameSource::ScheduleNext()
{
    m_finished = true;
    if (m_maxPackets > 0 && m_sent >= m_maxPackets)
    {
        NotifyFinished();
        return;
    }
    std::optional<Frame> frame;
    try
    {
        frame = GetNextFrame();
    }
    catch (const std::exception& error)
    {
        NS_ABORT_MSG(GetInstanceTypeId().GetName() << ": " << error.what());
    }
    // A packet past the end of Time is never sent.
    if (frame && frame->gap < Time::Max() - Simulator::Now())
    {
        m_finished = false;
        m_sendEvent =
            Simulator::Schedule(frame->gap, &UdpFrameSource::Send, this, frame->wireBytes);
    }
}

void
UdpFrameSource::Send(uint32_t wireBytes)
{
    SendNow(wireBytes);
    // A listener may have changed an attribute, and so have scheduled the next packet.
    if (m_sendEvent.IsExpired())
    {
        ScheduleNext();
    }
}

void
UdpFrameSource::SendNow(uint32_t wireBytes)
{
    NS_LOG_FUNCTION(this << wireBytes);
    if (!m_sending || (m_maxPackets > 0 && m_sent >= m_maxPackets))
    {
        return;
    }
    const uint32_t ipSize = GetIpSize(wireBytes);
    const auto packet = MakePayload(ipSize - GetHeaderSize());
    if (m_class >= 0)
    {
        packet->AddPacketTag(TrafficClassTag(m_class));
    }
    ++m_sent;
    m_resized += ipSize + m_framing != wireBytes;
    m_bytes += wireBytes;
    m_changedBytes += std::abs(static_cast<double>(ipSize + m_framing) - wireBytes);
    m_txTrace(packet);
    if (!m_outlet.IsNull())
    {
        m_outlet(packet);
        return;
    }
    m_refused += m_socket->Send(packet) < 0;
}
} // namespace ns3
