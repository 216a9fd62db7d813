/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FLOW_STAMP_H
#define VACATION_FLOW_STAMP_H

#include "ns3/tag.h"

namespace ns3::vacation
{

/// Says which packet of which flow this is.
class FlowStamp : public Tag
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& stream) const override;

    uint32_t owner{0};  //!< The probe that made it
    uint32_t flow{0};   //!< One of its flows
    uint64_t serial{0}; //!< The packet
};

} // namespace ns3::vacation

#endif // VACATION_FLOW_STAMP_H
