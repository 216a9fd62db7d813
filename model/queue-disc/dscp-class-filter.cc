/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "dscp-class-filter.h"

#include "ns3/abort.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/ipv6-queue-disc-item.h"
#include "ns3/setting-text.h"
#include "ns3/string.h"

#include <stdexcept>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(DscpClassFilter);

TypeId
DscpClassFilter::GetTypeId()
{
    static TypeId tid = TypeId("ns3::DscpClassFilter")
                            .SetParent<PacketFilter>()
                            .SetGroupName("VacationQueues")
                            .AddConstructor<DscpClassFilter>()
                            .AddAttribute("Classes",
                                          "Pairs of DSCP and class, such as '46:0,10:1'.",
                                          StringValue(""),
                                          MakeStringAccessor(&DscpClassFilter::SetClasses,
                                                             &DscpClassFilter::GetClasses),
                                          MakeStringChecker());
    return tid;
}

void
DscpClassFilter::SetClasses(std::string pairs)
{
    m_pairs = std::move(pairs);
    m_classOfDscp.fill(int32_t{PF_NO_MATCH});
    if (m_pairs.empty())
    {
        return;
    }
    try
    {
        for (const auto& pair : vacation::SettingText("Classes", m_pairs).Split())
        {
            const auto parts = pair.Split(':');
            if (parts.size() != 2)
            {
                pair.Refuse("a list of DSCP:CLASS");
            }
            m_classOfDscp[parts[0].AsCount(0, 63)] = parts[1].AsCount(0, INT32_MAX);
        }
    }
    catch (const std::invalid_argument& error)
    {
        NS_ABORT_MSG("ns3::DscpClassFilter: " << error.what());
    }
}

std::string
DscpClassFilter::GetClasses() const
{
    return m_pairs;
}

bool
DscpClassFilter::CheckProtocol(Ptr<QueueDiscItem> item) const
{
    return DynamicCast<Ipv4QueueDiscItem>(item) || DynamicCast<Ipv6QueueDiscItem>(item);
}

int32_t
DscpClassFilter::DoClassify(Ptr<QueueDiscItem> item) const
{
    uint8_t field = 0;
    item->GetUint8Value(QueueItem::IP_DSFIELD, field);
    return m_classOfDscp[field >> 2]; // The low two bits are ECN.
}
} // namespace ns3
