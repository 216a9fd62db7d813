/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "tdm-stamp-tag.h"

namespace ns3::vacation
{

NS_OBJECT_ENSURE_REGISTERED(TdmStampTag);

TypeId
TdmStampTag::GetTypeId()
{
    static TypeId tid = TypeId("ns3::vacation::TdmStampTag")
                            .SetParent<Tag>()
                            .SetGroupName("VacationQueues")
                            .AddConstructor<TdmStampTag>();
    return tid;
}

TypeId
TdmStampTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
TdmStampTag::GetSerializedSize() const
{
    return 20;
}

void
TdmStampTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU32(source);
    buffer.WriteU64(index);
    buffer.WriteU64(sent.GetTimeStep());
}

void
TdmStampTag::Deserialize(TagBuffer buffer)
{
    source = buffer.ReadU32();
    index = buffer.ReadU64();
    sent = TimeStep(buffer.ReadU64());
}

void
TdmStampTag::Print(std::ostream& os) const
{
    os << "packet " << index << " of source " << source;
}

} // namespace ns3::vacation
