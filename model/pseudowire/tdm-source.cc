/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "tdm-source.h"

#include "model/attribute/choice-checker.h"
#include "model/attribute/live-attribute.h"
#include "model/pseudowire/tdm-stamp-tag.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/ipv4-header.h"
#include "ns3/ipv4.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TdmSource");

NS_OBJECT_ENSURE_REGISTERED(TdmSource);

TypeId
TdmSource::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TdmSource")
            .SetParent<UdpFrameSource>()
            .SetGroupName("VacationQueues")
            .AddConstructor<TdmSource>()
            .AddAttribute(
                "Line",
                "E1 or T1.",
                StringValue("E1"),
                vacation::Frozen<TdmSource>(vacation::MakeChoiceAccessor(&TdmSource::m_lineType),
                                            &TdmSource::IsSending),
                vacation::MakeChoiceChecker<vacation::TdmLine::Type>("Line", {"E1", "T1"}))
            .AddAttribute("ClockOffset",
                          "How fast the line's clock runs, in parts per million.",
                          DoubleValue(0),
                          vacation::Announced(MakeDoubleAccessor(&TdmSource::m_clockOffset)),
                          MakeDoubleChecker<double>(-1e5, 1e5))
            .AddAttribute(
                "PayloadSize",
                "The bytes of the line in each packet. Zero gives 256 for E1 and 192 for T1.",
                UintegerValue(0),
                vacation::Frozen<TdmSource>(MakeUintegerAccessor(&TdmSource::m_payloadSize),
                                            &TdmSource::IsSending),
                MakeUintegerChecker<uint32_t>(0, vacation::TdmLine::MAX_PAYLOAD))
            .AddAttribute(
                "FirstSequence",
                "The first sequence number. -1 draws it at random.",
                IntegerValue(-1),
                vacation::Frozen<TdmSource>(MakeIntegerAccessor(&TdmSource::m_firstSequence),
                                            &TdmSource::IsSending),
                MakeIntegerChecker<int32_t>(-1, 65535))
            .AddAttribute("CircuitFault",
                          "Whether the line has failed; packets then carry all ones and the L bit.",
                          BooleanValue(false),
                          vacation::Announced(MakeBooleanAccessor(&TdmSource::m_circuitFault)),
                          MakeBooleanChecker())
            .AddAttribute("LocalSink",
                          "The sink of the opposite direction. Packets get the R bit while it is "
                          "in the loss-of-packet state.",
                          PointerValue(),
                          vacation::Announced(MakePointerAccessor(&TdmSource::m_localSink)),
                          MakePointerChecker<TdmSink>());
    return tid;
}

TdmSource::TdmSource()
    : m_random(CreateObject<UniformRandomVariable>())
{
    static uint32_t sources = 0;
    m_id = ++sources;
}

int64_t
TdmSource::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
TdmSource::DoDispose()
{
    m_localSink = nullptr;
    m_setUp.Nullify();
    m_tearDown.Nullify();
    UdpFrameSource::DoDispose();
}

vacation::TdmLine
TdmSource::GetLine() const
{
    return vacation::TdmLine::Of(m_lineType).WithPayload(m_payloadSize);
}

bool
TdmSource::HasSent(const Packet& packet) const
{
    vacation::TdmStampTag stamp;
    return packet.PeekPacketTag(stamp) && stamp.source == m_id;
}

double
TdmSource::GetPeriod() const
{
    return GetLine().GetPeriod() / (1 + m_clockOffset * 1e-6);
}

uint8_t
TdmSource::GetDefaultDscp() const
{
    return Ipv4Header::DSCP_EF;
}

void
TdmSource::MarkOutgoing(const Ipv4Header& header,
                        Ptr<const Packet> packet,
                        uint32_t /* interface */)
{
    if (std::exchange(m_isMarking, false) && HasSent(*packet))
    {
        // The header is a variable of the sender, which goes on to use it.
        const_cast<Ipv4Header&>(header).SetDontFragment();
    }
}

void
TdmSource::NotifyFinished()
{
    if (std::exchange(m_isUp, false) && !m_tearDown.IsNull())
    {
        m_tearDown(m_sequence - 1);
    }
}

std::optional<UdpFrameSource::Frame>
TdmSource::GetNextFrame()
{
    if (!m_line)
    {
        m_line = GetLine();
        m_sequence = m_firstSequence >= 0 ? m_firstSequence : m_random->GetInteger(0, 65535);
        if (const auto ipv4 = GetNode()->GetObject<Ipv4>())
        {
            ipv4->TraceConnectWithoutContext("SendOutgoing",
                                             MakeCallback(&TdmSource::MarkOutgoing, this));
        }
    }
    // Each instant is rounded on its own, so that the rounding does not add up to a drift.
    static const double ticksPerSecond = Seconds(1).GetDouble();
    if (std::exchange(m_usedOffset, m_clockOffset) != m_clockOffset)
    {
        m_sentBefore = GetNSent();
        m_elapsed = Time(0);
    }
    const Time next(std::llround((GetNSent() - m_sentBefore + 1) * m_line->GetPeriod() /
                                 (1 + m_clockOffset * 1e-6) * ticksPerSecond));
    return Frame{next - std::exchange(m_elapsed, next),
                 GetWireSize(m_line->payloadBytes + SatopHeader::SIZE)};
}

Ptr<Packet>
TdmSource::MakePayload(uint32_t /* bytes */)
{
    NS_LOG_FUNCTION(this);
    if (!std::exchange(m_isUp, true) && !m_setUp.IsNull())
    {
        m_setUp();
    }
    const auto payload = m_circuitFault ? std::vector<uint8_t>(m_line->payloadBytes, 0xff)
                                        : m_line->GetPattern(GetNSent());
    const auto packet = Create<Packet>(payload.data(), payload.size());
    SatopHeader header;
    header.sequence = m_sequence++;
    header.circuitFault = m_circuitFault;
    header.remoteLoss = m_localSink && m_localSink->IsInLossState();
    header.length =
        SatopHeader::SIZE + payload.size() < 64 ? SatopHeader::SIZE + payload.size() : 0;
    packet->AddHeader(header);

    vacation::TdmStampTag stamp;
    stamp.source = m_id;
    stamp.index = GetNSent();
    stamp.sent = Simulator::Now();
    packet->AddPacketTag(stamp);
    m_isMarking = true;
    return packet;
}

} // namespace ns3
