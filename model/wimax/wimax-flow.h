/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_FLOW_H
#define VACATION_WIMAX_FLOW_H

#include "model/policy/ugs-account.h"

#include "ns3/ipcs-classifier-record.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/service-flow.h"
#include "ns3/wimax-flow-classifier.h"

#include <deque>

namespace ns3::vacation
{

/// The first bytes of a MAC PDU, read without the cost of a header's CRC.
struct PduStart
{
    /// Read them from @p pdu.
    explicit PduStart(Ptr<const Packet> pdu);

    bool isRequest;  //!< Whether it is a bandwidth request
    bool isFragment; //!< Whether it has a fragmentation subheader
    uint16_t cid;    //!< Its connection
    uint8_t type;    //!< Its management message type, if it is such a message
};

/// @return @p payload behind a generic MAC header
Ptr<Packet> AddMacHeader(Ptr<Packet> payload, uint16_t cid, bool fragment = false);

/// @return a copy of @p pdu without its generic MAC header
Ptr<Packet> RemoveMacHeader(Ptr<const Packet> pdu);

/// A service flow of a cell: the sender's queue, and what the base station knows of it.
struct WimaxFlow
{
    /// Bytes of a fragment's header and subheader.
    static constexpr uint32_t FRAGMENT_HEADERS = 8;

    /// The most that a bandwidth request states; ns-3's header decodes more wrongly.
    static constexpr uint32_t MAX_REQUEST = 65535;

    /// A packet with its LLC header.
    struct Sdu
    {
        Ptr<Packet> packet; //!< The packet
        Time arrival;       //!< When it was offered
        uint32_t sent;      //!< Bytes of it that have left as fragments
    };

    /// @return whether it is of type UGS or rtPS
    bool IsRealTime() const;

    /// @return whether it takes @p packet, which starts with its LLC header
    bool Matches(Ptr<const Packet> packet) const;

    /// @return the next packet or fragment as a PDU of at most @p bytes, or null
    Ptr<Packet> Take(uint32_t bytes);

    /// @return the bytes that packets from before @p gate need; with @p slotBytes, whole slots each
    uint32_t GetBacklog(Time gate, uint32_t slotBytes) const;

    /// Whether a PDU reaches the receiver's upper layers.
    enum Reception
    {
        PARTIAL,  //!< More fragments follow
        COMPLETE, //!< It ends a packet
        ORPHANED, //!< An earlier fragment was lost
        LOST      //!< The same, and it ends its packet
    };

    /// Follow the fragments at the receiver, whose @p connection gathers them.
    Reception Receive(Ptr<const Packet> pdu, Ptr<WimaxConnection> connection);

    ServiceFlow* stock;                   //!< The station's copy, which its device owns
    bool downlink;                        //!< Its direction
    ServiceFlow::SchedulingType type;     //!< Its scheduling type
    IpcsClassifierRecord classifier;      //!< Which packets it takes
    uint32_t reservedRate;                //!< Its minimum reserved bits a second
    std::optional<Ipv6Classifier> ipv6{}; //!< If set, it stands in place of the classifier
    uint16_t cid{0};                      //!< Its connection, after entry
    std::deque<Sdu> queue{};              //!< Packets that wait at the sender
    std::deque<Sdu> inFlight{};           //!< Packets whose last byte was sent in this frame
    uint32_t requested{0};                //!< The base station's view of an uplink backlog
    uint32_t granted{0};                  //!< Bytes granted in this frame
    uint8_t sentFragments{0};             //!< Sequence number of the next fragment to send
    int expectedFragment{-1};             //!< That which the receiver expects inside a packet
    UgsAccount ugs{};                     //!< What a gated scheduler owes it
};

} // namespace ns3::vacation

#endif // VACATION_WIMAX_FLOW_H
