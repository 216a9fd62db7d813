/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LINK_LAYER_H
#define VACATION_LINK_LAYER_H

#include "model/trace/capture-records.h"

#include <optional>

namespace ns3::vacation
{

/// What is left of a captured frame without the headers of its link and of the capture.
struct CarriedPacket
{
    /// How well the size is known.
    enum Kind
    {
        PLAIN,        //!< Exactly
        ENCRYPTED,    //!< On the assumption that an 802.11 frame uses CCMP
        NO_PACKET,    //!< The frame serves only its own link, like a beacon
        TOO_SHORT,    //!< Too little was captured to tell, so the size is the frame's own
        UNKNOWN_LINK, //!< The link type is unknown, so the size is the frame's own
    };

    /// Tags or labels between the link's header and the packet, which hide it from a filter.
    struct Shim
    {
        std::string keywords{}; //!< What a filter needs to pass them, such as "vlan and "
        std::size_t start{0};   //!< Their offset in the frame
        std::size_t end{0};     //!< That of the packet
        uint16_t type{0};       //!< The packet's EtherType
    };

    Kind kind;                             //!< How well the size is known
    uint32_t ethernetBytes;                //!< Its size on Ethernet
    bool isTcp{false};                     //!< Whether it is seen to be TCP
    Shim shim{};                           //!< What stands before it
    std::optional<int64_t> trailerBytes{}; //!< Bytes of the frame past the length that IP states
    std::string_view ipv4Start{};          //!< Its first 20 to 36 bytes, if it is IPv4
};

/// @return the packet in @p record
CarriedPacket FindPacket(const CaptureRecord& record);

/// @return the bytes of @p record without @p shim; none if its link has no EtherType
std::string RemoveShim(const CaptureRecord& record, const CarriedPacket::Shim& shim);

} // namespace ns3::vacation

#endif // VACATION_LINK_LAYER_H
