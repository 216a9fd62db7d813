/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DSCP_CLASS_FILTER_H
#define VACATION_DSCP_CLASS_FILTER_H

#include "ns3/list-value.h"
#include "ns3/packet-filter.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Assigns IPv4 and IPv6 packets to classes by their DSCP. An unlisted DSCP is no match.
 */
class DscpClassFilter : public PacketFilter
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

  private:
    bool CheckProtocol(Ptr<QueueDiscItem> item) const override;
    int32_t DoClassify(Ptr<QueueDiscItem> item) const override;

    vacation::PairListValue m_pairs; //!< The Classes attribute
};
} // namespace ns3

#endif // VACATION_DSCP_CLASS_FILTER_H
