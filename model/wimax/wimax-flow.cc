/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-flow.h"

#include "ns3/llc-snap-header.h"
#include "ns3/log.h"
#include "ns3/wimax-connection.h"
#include "ns3/wimax-frame-layout.h"
#include "ns3/wimax-mac-header.h"

#include <array>
#include <cmath>

namespace ns3::vacation
{

NS_LOG_COMPONENT_DEFINE("WimaxFlow");

namespace
{

constexpr uint8_t FRAGMENT_TYPE = 4;

/// The fragmentation control values that ns-3's devices use.
enum Position : uint8_t
{
    FIRST = 1,
    LAST = 2,
    MIDDLE = 3
};

} // namespace

PduStart::PduStart(Ptr<const Packet> pdu)
{
    std::array<uint8_t, 7> bytes{};
    pdu->CopyData(bytes.data(), bytes.size());
    isRequest = (bytes[0] & 0x80) != 0;
    isFragment = !isRequest && (bytes[0] & FRAGMENT_TYPE) != 0;
    cid = bytes[3] << 8 | bytes[4];
    type = bytes[6];
}

Ptr<Packet>
AddMacHeader(Ptr<Packet> payload, uint16_t cid, bool fragment)
{
    GenericMacHeader header;
    header.SetCid(Cid(cid));
    header.SetType(fragment ? FRAGMENT_TYPE : 0);
    header.SetLen(payload->GetSize() + FrameLayout::MAC_HEADER);
    const auto pdu = payload->Copy();
    pdu->AddHeader(header);
    return pdu;
}

Ptr<Packet>
RemoveMacHeader(Ptr<const Packet> pdu)
{
    const auto payload = pdu->Copy();
    GenericMacHeader header;
    payload->RemoveHeader(header);
    return payload;
}

bool
WimaxFlow::IsRealTime() const
{
    return type == ServiceFlow::SF_TYPE_UGS || type == ServiceFlow::SF_TYPE_RTPS;
}

bool
WimaxFlow::Matches(Ptr<const Packet> packet) const
{
    std::array<uint8_t, LLC_SNAP_HEADER_LENGTH + 64> bytes{};
    packet->CopyData(bytes.data(), bytes.size());
    const uint8_t* ip = &bytes[LLC_SNAP_HEADER_LENGTH];
    const auto word = [](const uint8_t* at) -> uint16_t { return at[0] << 8 | at[1]; };
    const bool isIpv6 = word(ip - 2) == 0x86dd;
    if (!isIpv6 && (ipv6 || word(ip - 2) != 0x0800))
    {
        return false;
    }
    // Only a first fragment has ports. In IPv6 a header of eight bytes marks each fragment.
    constexpr uint8_t IPV6_FRAGMENT = 44;
    const bool isFragment = isIpv6 && ip[6] == IPV6_FRAGMENT;
    const uint8_t protocol = ip[isFragment ? 40 : isIpv6 ? 6 : 9];
    const bool hasPorts =
        isIpv6 ? !isFragment || word(ip + 42) >> 3 == 0 : (word(ip + 6) & 0x1fff) == 0;
    const uint8_t* ports = ip + (isFragment ? 48 : isIpv6 ? 40 : 4 * (ip[0] & 0xf));
    const uint16_t from = hasPorts ? word(ports) : 0;
    const uint16_t to = hasPorts ? word(ports + 2) : 0;
    if (!isIpv6)
    {
        return classifier.CheckMatch(Ipv4Address::Deserialize(ip + 12),
                                     Ipv4Address::Deserialize(ip + 16),
                                     from,
                                     to,
                                     protocol);
    }
    if (!ipv6)
    {
        // A record that takes every IPv4 address is about ports, and takes IPv6 too.
        return classifier.CheckMatch(Ipv4Address::GetAny(),
                                     Ipv4Address::GetAny(),
                                     from,
                                     to,
                                     protocol) &&
               classifier.CheckMatch(Ipv4Address::GetBroadcast(),
                                     Ipv4Address::GetBroadcast(),
                                     from,
                                     to,
                                     protocol);
    }
    return Ipv6Prefix(ipv6->sourcePrefix).IsMatch(ipv6->source, Ipv6Address::Deserialize(ip + 8)) &&
           Ipv6Prefix(ipv6->destinationPrefix)
               .IsMatch(ipv6->destination, Ipv6Address::Deserialize(ip + 24)) &&
           from >= ipv6->sourcePorts.low && from <= ipv6->sourcePorts.high &&
           to >= ipv6->destinationPorts.low && to <= ipv6->destinationPorts.high &&
           protocol == ipv6->protocol.value_or(protocol);
}

Ptr<Packet>
WimaxFlow::Take(uint32_t bytes)
{
    NS_LOG_FUNCTION(this << bytes);
    if (queue.empty())
    {
        return nullptr;
    }
    Sdu& sdu = queue.front();
    const uint32_t left = sdu.packet->GetSize() - sdu.sent;
    Ptr<Packet> pdu;
    if (sdu.sent == 0 && left + FrameLayout::MAC_HEADER <= bytes)
    {
        pdu = AddMacHeader(sdu.packet, cid);
        sdu.sent = left;
    }
    else if (bytes > FRAGMENT_HEADERS)
    {
        const uint32_t size = std::min(left, bytes - FRAGMENT_HEADERS);
        FragmentationSubheader subheader;
        subheader.SetFc(sdu.sent == 0 ? FIRST : size == left ? LAST : MIDDLE);
        subheader.SetFsn(sentFragments++);
        const auto fragment = sdu.packet->CreateFragment(sdu.sent, size);
        fragment->AddHeader(subheader);
        pdu = AddMacHeader(fragment, cid, true);
        sdu.sent += size;
    }
    if (sdu.sent == sdu.packet->GetSize())
    {
        inFlight.push_back(sdu);
        queue.pop_front();
    }
    return pdu;
}

uint32_t
WimaxFlow::GetBacklog(Time gate, uint32_t slotBytes) const
{
    uint32_t total = 0;
    for (auto sdu = queue.begin(); sdu != queue.end() && sdu->arrival < gate && total < MAX_REQUEST;
         ++sdu)
    {
        const uint32_t left = sdu->packet->GetSize() - sdu->sent;
        const uint32_t whole = left + (sdu->sent == 0 ? FrameLayout::MAC_HEADER : FRAGMENT_HEADERS);
        const uint32_t inFragment = slotBytes - FRAGMENT_HEADERS;
        total += slotBytes == 0       ? whole
                 : whole <= slotBytes ? slotBytes
                                      : (left + inFragment - 1) / inFragment * slotBytes;
    }
    return std::min(total, MAX_REQUEST - (slotBytes == 0 ? 0 : MAX_REQUEST % slotBytes));
}

WimaxFlow::Reception
WimaxFlow::Receive(Ptr<const Packet> pdu, Ptr<WimaxConnection> connection)
{
    if (!PduStart(pdu).isFragment)
    {
        return COMPLETE;
    }
    // ns-3's devices join whatever fragments they get.
    FragmentationSubheader subheader;
    RemoveMacHeader(pdu)->PeekHeader(subheader);
    const bool last = subheader.GetFc() == LAST;
    if (subheader.GetFc() == FIRST)
    {
        connection->ClearFragmentsQueue();
    }
    else if (subheader.GetFsn() != expectedFragment)
    {
        expectedFragment = -1;
        return last ? LOST : ORPHANED;
    }
    expectedFragment = last ? -1 : (subheader.GetFsn() + 1) % 256;
    return last ? COMPLETE : PARTIAL;
}

} // namespace ns3::vacation
