/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "tdm-pseudowire.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TdmPseudowire);

TypeId
TdmPseudowire::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TdmPseudowire").SetParent<Object>().SetGroupName("VacationQueues");
    return tid;
}

} // namespace ns3
