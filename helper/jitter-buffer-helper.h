/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_JITTER_BUFFER_HELPER_H
#define VACATION_JITTER_BUFFER_HELPER_H

#include "ns3/jitter-buffer-queue-disc.h"
#include "ns3/root-disc-helper.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Installs a JitterBufferQueueDisc, with its packet filters, on devices.
 */
class JitterBufferHelper : public RootDiscHelper
{
  public:
    JitterBufferHelper()
        : RootDiscHelper(JitterBufferQueueDisc::GetTypeId(), true)
    {
    }

    using RootDiscHelper::SetDscpClasses;
};

} // namespace ns3

#endif // VACATION_JITTER_BUFFER_HELPER_H
