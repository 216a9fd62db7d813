/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FRAME_ITEM_H
#define VACATION_FRAME_ITEM_H

#include "ns3/packet.h"
#include "ns3/queue-item.h"

#include <optional>

namespace ns3::vacation
{

/// A frame that reached a device with no IP layer above, as from a packet socket or a bridge.
class FrameItem : public QueueDiscItem
{
  public:
    /**
     * @param payload what the frame carries after its EtherType
     * @param to its destination
     * @param protocol that EtherType
     * @param frame the same as the device made it, with its source
     */
    FrameItem(Ptr<Packet> payload, const Address& to, uint16_t protocol, Ptr<Packet> frame);

    void AddHeader() override;
    bool Mark() override;
    bool GetUint8Value(Uint8Values field, uint8_t& value) const override;
    uint32_t Hash(uint32_t perturbation) const override;

    /// @return the frame as the device made it
    Ptr<Packet> GetFrame() const;

  private:
    Ptr<Packet> m_frame; //!< With the device's header
};

/// @return the priority in the VLAN tag of @p item, or else that of its socket, if it has either
std::optional<uint32_t> FindPriority(const QueueDiscItem& item);

} // namespace ns3::vacation

#endif // VACATION_FRAME_ITEM_H
