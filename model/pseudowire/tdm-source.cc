/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "tdm-source.h"

#include "model/attribute/choice-checker.h"
#include "model/attribute/live-attribute.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/packet.h"
#include "ns3/string.h"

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
                          MakeDoubleChecker<double>(-1e5, 1e5));
    return tid;
}

std::optional<UdpFrameSource::Frame>
TdmSource::GetNextFrame()
{
    if (!m_line)
    {
        m_line = vacation::TdmLine::Of(m_lineType);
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
    const auto pattern = m_line->GetPattern(GetNSent());
    const auto packet = Create<Packet>(pattern.data(), pattern.size());
    SatopHeader header;
    header.sequence = GetNSent() % 65536;
    packet->AddHeader(header);
    return packet;
}

} // namespace ns3
