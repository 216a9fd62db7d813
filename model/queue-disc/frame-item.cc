/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "frame-item.h"

#include "ns3/hash.h"
#include "ns3/socket.h"

#include <array>

namespace ns3::vacation
{

namespace
{

bool
IsVlan(uint16_t protocol)
{
    return protocol == 0x8100 || protocol == 0x88a8;
}

} // namespace

FrameItem::FrameItem(Ptr<Packet> payload, const Address& to, uint16_t protocol, Ptr<Packet> frame)
    : QueueDiscItem(payload, to, protocol),
      m_frame(frame)
{
}

void
FrameItem::AddHeader()
{
}

bool
FrameItem::Mark()
{
    return false;
}

bool
FrameItem::GetUint8Value(Uint8Values field, uint8_t& value) const
{
    std::array<uint8_t, 6> bytes{};
    GetPacket()->CopyData(bytes.data(), bytes.size());
    const std::size_t start = IsVlan(GetProtocol()) ? 4 : 0;
    const uint16_t protocol = start > 0 ? bytes[2] << 8 | bytes[3] : GetProtocol();
    const bool isIpv4 = protocol == 0x0800;
    if (field != IP_DSFIELD || !(isIpv4 || protocol == 0x86dd))
    {
        return false;
    }
    value = isIpv4 ? bytes[start + 1] : bytes[start] << 4 | bytes[start + 1] >> 4;
    return true;
}

uint32_t
FrameItem::Hash(uint32_t perturbation) const
{
    std::array<uint8_t, Address::MAX_SIZE> bytes{};
    const uint32_t length = GetAddress().CopyTo(bytes.data());
    return Hash32(reinterpret_cast<const char*>(bytes.data()), length) + GetProtocol() +
           perturbation;
}

Ptr<Packet>
FrameItem::GetFrame() const
{
    return m_frame;
}

std::optional<uint32_t>
FindPriority(const QueueDiscItem& item)
{
    if (uint8_t first = 0; IsVlan(item.GetProtocol()) && item.GetPacket()->CopyData(&first, 1) == 1)
    {
        return first >> 5;
    }
    SocketPriorityTag tag;
    return item.GetPacket()->PeekPacketTag(tag) ? std::optional<uint32_t>(tag.GetPriority())
                                                : std::nullopt;
}

} // namespace ns3::vacation
