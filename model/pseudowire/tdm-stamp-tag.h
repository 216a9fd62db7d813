/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef TDM_STAMP_TAG_H
#define TDM_STAMP_TAG_H

#include "ns3/nstime.h"
#include "ns3/tag.h"

namespace ns3::vacation
{

/// Tells a probe which packet of which TdmSource this is. It is on no wire, and no sink reads it.
class TdmStampTag : public Tag
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& os) const override;

    uint32_t source{0}; //!< A number that no other source has
    uint64_t index{0};  //!< The packets that it sent before
    Time sent;          //!< When it sent this one
};

} // namespace ns3::vacation

#endif // TDM_STAMP_TAG_H
