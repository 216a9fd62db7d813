/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-policy.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(SleepPolicy);

TypeId
SleepPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::SleepPolicy").SetParent<Object>().SetGroupName("VacationQueues");
    return tid;
}

Time
SleepPolicy::GetQuietCycle(const Situation& /* situation */) const
{
    return Time(0);
}

} // namespace ns3
