/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "dscp-class-filter.h"

#include "ns3/log.h"
#include "ns3/queue-item.h"
#include "ns3/string.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("DscpClassFilter");

NS_OBJECT_ENSURE_REGISTERED(DscpClassFilter);

namespace
{

vacation::PairListValue::Items
ReadPairs(const vacation::SettingText& text)
{
    vacation::PairListValue::Items pairs;
    for (const auto& pair : text.Split())
    {
        const auto parts = pair.Split(':');
        if (parts.size() != 2)
        {
            pair.Refuse("a list of DSCP:CLASS");
        }
        pairs.emplace_back(parts[0].AsCount(0, 63), parts[1].AsCount(0, INT32_MAX));
    }
    return pairs;
}

} // namespace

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
                                          vacation::MakeListAccessor(&DscpClassFilter::m_pairs),
                                          vacation::MakeListChecker("Classes", &ReadPairs, true));
    return tid;
}

bool
DscpClassFilter::CheckProtocol(Ptr<QueueDiscItem> item) const
{
    uint8_t field = 0;
    return item->GetUint8Value(QueueItem::IP_DSFIELD, field);
}

int32_t
DscpClassFilter::DoClassify(Ptr<QueueDiscItem> item) const
{
    NS_LOG_FUNCTION(this << item);
    uint8_t field = 0;
    item->GetUint8Value(QueueItem::IP_DSFIELD, field);
    int32_t match = PF_NO_MATCH;
    for (const auto& [dscp, classIndex] : m_pairs.Get())
    {
        match = dscp == field / 4U ? classIndex : match; // The low two bits are ECN.
    }
    return match;
}
} // namespace ns3
