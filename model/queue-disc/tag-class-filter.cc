/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "tag-class-filter.h"

#include "ns3/log.h"
#include "ns3/packet.h"
#include "ns3/queue-item.h"
#include "ns3/traffic-class-tag.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TagClassFilter");

NS_OBJECT_ENSURE_REGISTERED(TagClassFilter);

TypeId
TagClassFilter::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TagClassFilter")
                            .SetParent<PacketFilter>()
                            .SetGroupName("VacationQueues")
                            .AddConstructor<TagClassFilter>();
    return tid;
}

bool
TagClassFilter::CheckProtocol(Ptr<QueueDiscItem> /* item */) const
{
    return true;
}

int32_t
TagClassFilter::DoClassify(Ptr<QueueDiscItem> item) const
{
    NS_LOG_FUNCTION(this << item);
    TrafficClassTag tag;
    return item->GetPacket()->PeekPacketTag(tag) ? static_cast<int32_t>(tag.GetClass())
                                                 : int32_t{PF_NO_MATCH};
}
} // namespace ns3
