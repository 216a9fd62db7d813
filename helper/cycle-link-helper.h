/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_LINK_HELPER_H
#define VACATION_CYCLE_LINK_HELPER_H

#include "ns3/gate-list.h"
#include "ns3/nstime.h"
#include "ns3/root-disc-helper.h"

#include <vector>

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Installs a CycleQueueDisc, with its packet filters, on devices.
 */
class CycleLinkHelper : public RootDiscHelper
{
  public:
    CycleLinkHelper();

    /// Set the window of each class.
    void SetWindows(const std::vector<Time>& windows);

    /// Set a gate list, in place of the windows. The attribute Gates also takes it as text.
    void SetGates(const vacation::GateList& gates);

    using RootDiscHelper::SetDscpClasses;
};

} // namespace ns3

#endif // VACATION_CYCLE_LINK_HELPER_H
