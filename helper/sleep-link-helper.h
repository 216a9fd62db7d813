/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_LINK_HELPER_H
#define VACATION_SLEEP_LINK_HELPER_H

#include "ns3/root-disc-helper.h"
#include "ns3/sleep-queue-disc.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Installs a SleepQueueDisc on devices that send to a sleeping receiver.
 */
class SleepLinkHelper : public RootDiscHelper
{
  public:
    SleepLinkHelper()
        : RootDiscHelper(SleepQueueDisc::GetTypeId(), false)
    {
    }
};

} // namespace ns3

#endif // VACATION_SLEEP_LINK_HELPER_H
