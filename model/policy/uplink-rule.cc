/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "uplink-rule.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(UplinkRule);

TypeId
UplinkRule::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::UplinkRule").SetParent<Object>().SetGroupName("VacationQueues");
    return tid;
}

uint32_t
UplinkRule::Station::CountSymbols(uint32_t bytes) const
{
    return (uint64_t{bytes} + symbolBytes - 1) / symbolBytes;
}

uint32_t
UplinkRule::Grant::GetEnd() const
{
    return start + symbols + GUARD;
}

} // namespace ns3
