/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "link-layer.h"

#include <algorithm>

namespace ns3::vacation
{

namespace
{

/// Numbers from tcpdump.org's list of link types.
enum LinkType : uint32_t
{
    BSD_LOOPBACK = 0,
    ETHERNET = 1,
    PPP = 9,
    OLD_RAW_IP = 12,
    OPENBSD_RAW_IP = 14,
    PPP_IN_HDLC = 50,
    PPPOE = 51,
    RAW_IP = 101,
    CISCO_HDLC = 104,
    WIFI = 105,
    OPENBSD_LOOPBACK = 108,
    LINUX_COOKED = 113,
    PRISM = 119,
    RADIOTAP = 127,
    AVS = 163,
    PPI = 192,
    PPP_WITH_DIRECTION = 204,
    RAW_IPV4 = 228,
    RAW_IPV6 = 229,
    NFLOG = 239,
    LINUX_COOKED_V2 = 276,
};

constexpr uint16_t TYPE_IPV4 = 0x0800;
constexpr uint16_t TYPE_IPV6 = 0x86dd;
constexpr uint16_t TYPE_OTHER = 0;

std::size_t
AlignUp(std::size_t offset, std::size_t unit)
{
    return (offset + unit - 1) / unit * unit;
}

/// Takes the headers off one frame, from the outside in.
class Unwrapper
{
  public:
    explicit Unwrapper(const CaptureRecord& record)
        : m_record(record),
          m_fcsBytes(record.fcsBytes)
    {
    }

    /// @return the packet in the frame
    CarriedPacket Unwrap()
    {
        const CarriedPacket packet = AfterLink(m_record.linkType, 0);
        return m_tooShort ? CarriedPacket{CarriedPacket::TOO_SHORT, m_record.length} : packet;
    }

  private:
    /// @return the field at an offset, or zero if it was not captured
    template <typename Integer>
    Integer Look(std::size_t at, bool bigEndian = true) const
    {
        return at + sizeof(Integer) <= m_record.bytes.size()
                   ? Load<Integer>(m_record.bytes, at, bigEndian)
                   : 0;
    }

    /// Like Look, for a field on which the size depends.
    template <typename Integer>
    Integer Need(std::size_t at, bool bigEndian = true)
    {
        m_tooShort = m_tooShort || at + sizeof(Integer) > m_record.bytes.size();
        return Look<Integer>(at, bigEndian);
    }

    /// @return the EtherType of the IP packet at an offset
    uint16_t GetIpType(std::size_t at) const;
    /// @return the tags and labels, if any, of an EtherType at an offset
    CarriedPacket::Shim FindShim(uint16_t type, std::size_t at) const;
    /// @return whether the packet of an EtherType at an offset is TCP
    bool IsTcp(uint16_t type, std::size_t at) const;
    /// @return the packet of an EtherType that fills the frame from an offset to its checksum
    CarriedPacket Carry(uint16_t type, std::size_t at);

    /// @name The packet after a header that starts at an offset
    /// @{
    CarriedPacket AfterLink(uint32_t linkType, std::size_t at);
    CarriedPacket AfterPpp(std::size_t at);
    CarriedPacket AfterNflog(std::size_t at);
    CarriedPacket AfterRadiotap(std::size_t at);
    CarriedPacket AfterPpi();
    CarriedPacket AfterWifi(std::size_t at, bool padded = false);
    /// @}

    const CaptureRecord& m_record; //!< The frame
    uint32_t m_fcsBytes;           //!< Bytes after the packet
    bool m_tooShort{false};        //!< Whether a needed field was not captured
};

uint16_t
Unwrapper::GetIpType(std::size_t at) const
{
    const int version = Look<uint8_t>(at) >> 4;
    return version == 4 ? TYPE_IPV4 : version == 6 ? TYPE_IPV6 : TYPE_OTHER;
}

CarriedPacket::Shim
Unwrapper::FindShim(uint16_t type, std::size_t at) const
{
    constexpr uint16_t TYPE_MPLS = 0x8847;
    constexpr uint16_t TYPE_PPPOE = 0x8864;
    CarriedPacket::Shim shim{"", at};
    for (; type == 0x8100 || type == 0x88a8 || type == 0x9100; at += 4) // VLAN tags
    {
        type = Look<uint16_t>(at + 2);
        shim.keywords += "vlan and ";
    }
    if (type == TYPE_MPLS)
    {
        for (bool bottom = false; !bottom && at < m_record.bytes.size(); at += 4)
        {
            bottom = Look<uint8_t>(at + 2) & 1;
            shim.keywords += "mpls and ";
        }
        type = GetIpType(at);
    }
    else if (type == TYPE_PPPOE)
    {
        at += 8;
        type = GetIpType(at);
        shim.keywords += "pppoes and ";
    }
    shim.end = at;
    shim.type = type;
    return shim;
}

bool
Unwrapper::IsTcp(uint16_t type, std::size_t at) const
{
    constexpr uint8_t TCP = 6;
    if (type != TYPE_IPV6)
    {
        return type == TYPE_IPV4 && Look<uint8_t>(at + 9) == TCP;
    }
    // Hop-by-hop, routing, fragment and destination headers may come first.
    uint8_t next = Look<uint8_t>(at + 6);
    for (at += 40;
         (next == 0 || next == 43 || next == 44 || next == 60) && at < m_record.bytes.size();
         at += 8 + 8 * Look<uint8_t>(at + 1))
    {
        next = Look<uint8_t>(at);
    }
    return next == TCP;
}

CarriedPacket
Unwrapper::Carry(uint16_t type, std::size_t at)
{
    const int64_t end = int64_t{m_record.length} - m_fcsBytes;
    const int64_t bytes = end + ETHERNET_HEADER_BYTES - static_cast<int64_t>(at);
    m_tooShort = m_tooShort || bytes < ETHERNET_HEADER_BYTES;
    CarriedPacket packet{CarriedPacket::PLAIN,
                         static_cast<uint32_t>(std::min<int64_t>(bytes, UINT32_MAX))};
    packet.shim = FindShim(type, at);
    type = packet.shim.type;
    at = packet.shim.end;
    packet.isTcp = IsTcp(type, at);
    // Offload may leave the length at zero.
    const uint32_t stated = Look<uint16_t>(at + (type == TYPE_IPV6 ? 4 : 2));
    if (type != TYPE_OTHER && type == GetIpType(at) && stated > 0)
    {
        packet.trailerBytes =
            end - static_cast<int64_t>(at + stated + (type == TYPE_IPV6 ? 40 : 0));
    }
    if (type == TYPE_IPV4 && at + 20 <= m_record.bytes.size())
    {
        packet.ipv4Start = m_record.bytes.substr(at, 36);
    }
    return packet;
}

CarriedPacket
Unwrapper::AfterLink(uint32_t linkType, std::size_t at)
{
    switch (linkType)
    {
    case ETHERNET:
        return Carry(Look<uint16_t>(at + 12), at + ETHERNET_HEADER_BYTES);
    case RAW_IP:
    case OLD_RAW_IP:
    case OPENBSD_RAW_IP:
    case RAW_IPV4:
    case RAW_IPV6:
        return Carry(GetIpType(at), at);
    case BSD_LOOPBACK:
    case OPENBSD_LOOPBACK:
        return Carry(GetIpType(at + 4), at + 4);
    case LINUX_COOKED:
        return Carry(Look<uint16_t>(at + 14), at + 16);
    case LINUX_COOKED_V2:
        return Carry(Look<uint16_t>(at), at + 20);
    case CISCO_HDLC:
        return Carry(Look<uint16_t>(at + 2), at + 4);
    case PPP_IN_HDLC:
        return (Need<uint8_t>(at) & 0x7f) == 0x0f ? AfterLink(CISCO_HDLC, at) : AfterPpp(at);
    case PPP:
        return AfterPpp(at);
    case PPP_WITH_DIRECTION:
        return AfterPpp(at + 1);
    case PPPOE:
        return AfterPpp(at + 6);
    case NFLOG:
        return AfterNflog(at);
    case WIFI:
        return AfterWifi(at);
    case RADIOTAP:
        return AfterRadiotap(at);
    case AVS:
        return AfterWifi(at + Need<uint32_t>(at + 4));
    case PRISM:
        // Some drivers write an AVS header under this type.
        return Need<uint32_t>(at) >> 4 == 0x8021100 ? AfterLink(AVS, at) : AfterWifi(at + 144);
    case PPI:
        if (at == 0)
        {
            return AfterPpi();
        }
    }
    return {CarriedPacket::UNKNOWN_LINK, m_record.length};
}

CarriedPacket
Unwrapper::AfterPpp(std::size_t at)
{
    // Address and control are optional (ns-3 omits them), and the protocol may be one odd byte.
    at += Need<uint8_t>(at) == 0xff ? 2 : 0;
    const bool compressed = Need<uint8_t>(at) & 1;
    const uint16_t protocol = compressed ? Look<uint8_t>(at) : Look<uint16_t>(at);
    const uint16_t type = protocol == 0x21 ? TYPE_IPV4 : protocol == 0x57 ? TYPE_IPV6 : TYPE_OTHER;
    return Carry(type, at + (compressed ? 1 : 2));
}

CarriedPacket
Unwrapper::AfterNflog(std::size_t at)
{
    constexpr uint16_t PAYLOAD = 9;
    for (at += 4; at < m_record.length && !m_tooShort;)
    {
        const uint32_t length = Need<uint16_t>(at, m_record.bigEndian);
        m_tooShort = m_tooShort || length < 4;
        if (Need<uint16_t>(at + 2, m_record.bigEndian) == PAYLOAD)
        {
            return {CarriedPacket::PLAIN,
                    length - 4 + ETHERNET_HEADER_BYTES,
                    IsTcp(GetIpType(at + 4), at + 4)};
        }
        at += AlignUp(length, 4);
    }
    return {CarriedPacket::NO_PACKET, 0};
}

CarriedPacket
Unwrapper::AfterRadiotap(std::size_t at)
{
    constexpr uint32_t HAS_TIMER = 1;
    constexpr uint32_t HAS_FLAGS = 2;
    constexpr uint32_t HAS_MORE_WORDS = 1U << 31;
    constexpr uint8_t ENDS_WITH_FCS = 0x10;
    constexpr uint8_t PADDED = 0x20;
    const auto present = Need<uint32_t>(at + 4, false);
    std::size_t field = 8;
    while (Need<uint32_t>(at + field - 4, false) & HAS_MORE_WORDS)
    {
        field += 4;
    }
    if (present & HAS_TIMER)
    {
        field = AlignUp(field, 8) + 8;
    }
    const uint8_t flags = present & HAS_FLAGS ? Need<uint8_t>(at + field) : 0;
    m_fcsBytes = flags & ENDS_WITH_FCS ? 4 : m_fcsBytes;
    return AfterWifi(at + Need<uint16_t>(at + 2, false), flags & PADDED);
}

CarriedPacket
Unwrapper::AfterPpi()
{
    constexpr uint16_t WIFI_COMMON_FIELD = 2;
    const std::size_t end = std::max<std::size_t>(Need<uint16_t>(2, false), 8);
    const std::size_t alignment = Need<uint8_t>(1) & 1 ? 4 : 1;
    for (std::size_t at = 8; at + 4 <= end && !m_tooShort;
         at = AlignUp(at + 4 + Need<uint16_t>(at + 2, false), alignment))
    {
        if (Need<uint16_t>(at, false) == WIFI_COMMON_FIELD && Need<uint16_t>(at + 12, false) & 1)
        {
            m_fcsBytes = 4;
        }
    }
    return AfterLink(Need<uint32_t>(4, false), end);
}

CarriedPacket
Unwrapper::AfterWifi(std::size_t at, bool padded)
{
    constexpr uint16_t TYPE_AND_NO_BODY = 0x004c;
    constexpr uint16_t DATA = 0x0008;
    constexpr uint16_t QOS = 0x0080;
    constexpr uint16_t FOUR_ADDRESSES = 0x0300;
    constexpr uint16_t PROTECTED = 0x4000;
    constexpr uint16_t HT_CONTROL = 0x8000;
    constexpr std::size_t SNAP_BYTES = 8;
    constexpr std::size_t CCMP_BYTES = 16;
    // Radiotap also reports soundings, which have no MAC frame at all.
    const uint16_t control = at == m_record.length ? 0 : Need<uint16_t>(at, false);
    if ((control & TYPE_AND_NO_BODY) != DATA)
    {
        return {CarriedPacket::NO_PACKET, 0};
    }
    std::size_t header = (control & FOUR_ADDRESSES) == FOUR_ADDRESSES ? 30 : 24;
    bool aggregate = false;
    if (control & QOS)
    {
        aggregate = Need<uint8_t>(at + header) & 0x80;
        header += control & HT_CONTROL ? 6 : 2;
    }
    at += padded ? AlignUp(header, 4) : header;
    if (at + m_fcsBytes == m_record.length)
    {
        return {CarriedPacket::NO_PACKET, 0};
    }
    // An A-MSDU stays one frame, less the header of its first subframe.
    at += aggregate ? ETHERNET_HEADER_BYTES : 0;
    if (control & PROTECTED)
    {
        return {CarriedPacket::ENCRYPTED,
                Carry(TYPE_OTHER, at + CCMP_BYTES + SNAP_BYTES).ethernetBytes};
    }
    if (Need<uint16_t>(at) != 0xaaaa)
    {
        return Carry(TYPE_OTHER, at);
    }
    const auto type = Look<uint16_t>(at + 6);
    at += SNAP_BYTES;
    // Without radiotap or PPI nothing announces an FCS, but the IP length betrays it.
    const std::size_t ipBytes =
        type == TYPE_IPV6 ? Look<uint16_t>(at + 4) + 40 : Look<uint16_t>(at + 2);
    if ((type == TYPE_IPV4 || type == TYPE_IPV6) && at + ipBytes + 4 == m_record.length)
    {
        m_fcsBytes = 4;
    }
    return Carry(type, at);
}

} // namespace

CarriedPacket
FindPacket(const CaptureRecord& record)
{
    return Unwrapper(record).Unwrap();
}

std::string
RemoveShim(const CaptureRecord& record, const CarriedPacket::Shim& shim)
{
    if (shim.end > record.bytes.size() ||
        (record.linkType != ETHERNET && record.linkType != LINUX_COOKED &&
         record.linkType != LINUX_COOKED_V2))
    {
        return "";
    }
    std::string bytes(record.bytes);
    bytes.erase(shim.start, shim.end - shim.start);
    const std::size_t typeAt = record.linkType == LINUX_COOKED_V2 ? 0 : shim.start - 2;
    bytes[typeAt] = static_cast<char>(shim.type >> 8);
    bytes[typeAt + 1] = static_cast<char>(shim.type);
    return bytes;
}

} // namespace ns3::vacation
