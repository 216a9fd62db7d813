/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "satop-header.h"

#include "ns3/setting-text.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(SatopHeader);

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
    start.WriteHtonU32(sequence);
}

uint32_t
SatopHeader::Deserialize(Buffer::Iterator start)
{
    sequence = start.ReadNtohU32() & 0xffff;
    return SIZE;
}

void
SatopHeader::Print(std::ostream& os) const
{
    os << "sequence " << sequence;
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

double
TdmLine::GetPeriod() const
{
    return 8 * payloadBytes / bitRate;
}

std::vector<uint8_t>
TdmLine::GetPattern(uint64_t index) const
{
    // The bits of x^15 + x^14 + 1 repeat on a byte boundary after as many bytes as it has bits.
    static const auto sequence = [] {
        std::vector<uint8_t> bytes(32767);
        uint32_t state = 1;
        for (auto& byte : bytes)
        {
            for (int bit = 0; bit < 8; ++bit)
            {
                state = (state << 1 | ((state >> 14 ^ state >> 13) & 1U)) & 0x7fffU;
            }
            byte = state & 0xffU;
        }
        return bytes;
    }();
    std::vector<uint8_t> payload(payloadBytes);
    std::size_t position = index * payloadBytes % sequence.size();
    for (auto& byte : payload)
    {
        byte = sequence[position++];
        position = position == sequence.size() ? 0 : position;
    }
    return payload;
}

} // namespace vacation

} // namespace ns3
