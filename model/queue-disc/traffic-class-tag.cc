/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "traffic-class-tag.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TrafficClassTag);

TypeId
TrafficClassTag::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TrafficClassTag")
                            .SetParent<Tag>()
                            .SetGroupName("VacationQueues")
                            .AddConstructor<TrafficClassTag>();
    return tid;
}

TrafficClassTag::TrafficClassTag(uint32_t classIndex)
    : m_class(classIndex)
{
}

uint32_t
TrafficClassTag::GetClass() const
{
    return m_class;
}

TypeId
TrafficClassTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
TrafficClassTag::GetSerializedSize() const
{
    return sizeof(m_class);
}

void
TrafficClassTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU32(m_class);
}

void
TrafficClassTag::Deserialize(TagBuffer buffer)
{
    m_class = buffer.ReadU32();
}

void
TrafficClassTag::Print(std::ostream& os) const
{
    os << "class=" << m_class;
}
} // namespace ns3
