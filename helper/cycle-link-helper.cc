/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-link-helper.h"

#include "ns3/cycle-queue-disc.h"

namespace ns3
{

CycleLinkHelper::CycleLinkHelper()
    : RootDiscHelper(CycleQueueDisc::GetTypeId(), true)
{
}

void
CycleLinkHelper::SetWindows(const std::vector<Time>& windows)
{
    SetAttribute("Windows", vacation::TimeListValue(windows));
}

void
CycleLinkHelper::SetGates(const vacation::GateList& gates)
{
    SetAttribute("Gates", vacation::GateListValue({gates}));
}

} // namespace ns3
