/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-flow.h"

#include "ns3/log.h"
#include "ns3/wimax-connection.h"
#include "ns3/wimax-frame-layout.h"
#include "ns3/wimax-mac-header.h"

#include <array>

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
