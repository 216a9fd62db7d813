/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DSCP_CLASS_FILTER_H
#define VACATION_DSCP_CLASS_FILTER_H

#include "ns3/packet-filter.h"

#include <array>
#include <string>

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

    /// Set the Classes attribute.
    void SetClasses(std::string pairs);
    /// @return the Classes attribute
    std::string GetClasses() const;

    std::string m_pairs;                     //!< The Classes attribute
    std::array<int32_t, 64> m_classOfDscp{}; //!< The same, as a table
};
} // namespace ns3

#endif // VACATION_DSCP_CLASS_FILTER_H
