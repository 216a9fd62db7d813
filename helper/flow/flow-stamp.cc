/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "flow-stamp.h"

namespace ns3::vacation
{

TypeId
FlowStamp::GetTypeId()
{
    static TypeId tid = TypeId("ns3::vacation::FlowStamp")
                            .SetParent<Tag>()
                            .SetGroupName("VacationQueues")
                            .AddConstructor<FlowStamp>()
                            .HideFromDocumentation();
    return tid;
}

TypeId
FlowStamp::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
FlowStamp::GetSerializedSize() const
{
    return sizeof(owner) + sizeof(flow) + sizeof(serial);
}

void
FlowStamp::Serialize(TagBuffer buffer) const
{
    buffer.WriteU32(owner);
    buffer.WriteU32(flow);
    buffer.WriteU64(serial);
}

void
FlowStamp::Deserialize(TagBuffer buffer)
{
    owner = buffer.ReadU32();
    flow = buffer.ReadU32();
    serial = buffer.ReadU64();
}

void
FlowStamp::Print(std::ostream& stream) const
{
    stream << "flow=" << flow << " serial=" << serial;
}

} // namespace ns3::vacation
