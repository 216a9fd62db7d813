/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LINK_LAYER_H
#define VACATION_LINK_LAYER_H

#include "model/traffic/capture-records.h"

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

    Kind kind;              //!< How well the size is known
    uint32_t ethernetBytes; //!< Its size on Ethernet
    bool isTcp{false};      //!< Whether it is seen to be TCP
};

/// @return the packet in @p record
CarriedPacket FindPacket(const CaptureRecord& record);

} // namespace ns3::vacation

#endif // VACATION_LINK_LAYER_H
