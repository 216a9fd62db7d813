/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TAG_CLASS_FILTER_H
#define VACATION_TAG_CLASS_FILTER_H

#include "ns3/packet-filter.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Assigns a packet to the class in its TrafficClassTag. An untagged packet is no match.
 */
class TagClassFilter : public PacketFilter
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

  private:
    bool CheckProtocol(Ptr<QueueDiscItem> item) const override;
    int32_t DoClassify(Ptr<QueueDiscItem> item) const override;
};
} // namespace ns3

#endif // VACATION_TAG_CLASS_FILTER_H
