/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "satop-header.h"

#include "model/pseudowire/test-pattern.h"

#include "ns3/setting-text.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(SatopHeader);

namespace
{
constexpr uint8_t L_BIT = 0x08;
constexpr uint8_t R_BIT = 0x04;
constexpr uint8_t LENGTH_BITS = 0x3f;
} // namespace

TypeId
SatopHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::SatopHeader")
                            .SetParent<Header>()
                            .SetGroupName("VacationQueues")
                            .AddConstructor<SatopHeader>();
    return tid;
}

TypeId
SatopHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
SatopHeader::GetSerializedSize() const
{
    return SIZE;
}

void
SatopHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8((circuitFault ? L_BIT : 0) | (remoteLoss ? R_BIT : 0));
    start.WriteU8(length & LENGTH_BITS);
    start.WriteHtonU16(sequence);
}

uint32_t
SatopHeader::Deserialize(Buffer::Iterator start)
{
    const uint8_t flags = start.ReadU8();
    circuitFault = (flags & L_BIT) != 0;
    remoteLoss = (flags & R_BIT) != 0;
    length = start.ReadU8() & LENGTH_BITS;
    sequence = start.ReadNtohU16();
    return SIZE;
}

void
SatopHeader::Print(std::ostream& os) const
{
    os << "sequence " << sequence << (circuitFault ? " L" : "") << (remoteLoss ? " R" : "");
}

namespace vacation
{

TdmLine
TdmLine::Named(const std::string& name)
{
    return Of(static_cast<Type>(SettingText("Line", name).AsChoice({"E1", "T1"})));
}

TdmLine
TdmLine::Of(Type type)
{
    return type == E1 ? TdmLine{256, 2048000} : TdmLine{192, 1544000};
}

TdmLine
TdmLine::WithPayload(uint32_t bytes) const
{
    return {bytes > 0 ? bytes : payloadBytes, bitRate};
}

double
TdmLine::GetPeriod() const
{
    return 8 * payloadBytes / bitRate;
}

std::vector<uint8_t>
TdmLine::GetPattern(uint64_t index) const
{
    return TestPattern::Read(index * payloadBytes, payloadBytes);
}

} // namespace vacation

} // namespace ns3
