/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TRAFFIC_CLASS_TAG_H
#define VACATION_TRAFFIC_CLASS_TAG_H

#include "ns3/tag.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * A packet tag that names the class, or Parallel Internet, of its packet.
 */
class TrafficClassTag : public Tag
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// @param classIndex the packet's class
    explicit TrafficClassTag(uint32_t classIndex = 0);

    /// @return the packet's class
    uint32_t GetClass() const;

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& os) const override;

  private:
    uint32_t m_class; //!< The packet's class
};
} // namespace ns3

#endif // VACATION_TRAFFIC_CLASS_TAG_H
