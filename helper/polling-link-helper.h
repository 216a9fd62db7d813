/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POLLING_LINK_HELPER_H
#define VACATION_POLLING_LINK_HELPER_H

#include "ns3/gated-polling-queue-disc.h"
#include "ns3/root-disc-helper.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Installs a GatedPollingQueueDisc, with its packet filters, on devices.
 */
class PollingLinkHelper : public RootDiscHelper
{
  public:
    PollingLinkHelper()
        : RootDiscHelper(GatedPollingQueueDisc::GetTypeId(), true)
    {
    }

    using RootDiscHelper::SetDscpClasses;
};

} // namespace ns3

#endif // VACATION_POLLING_LINK_HELPER_H
