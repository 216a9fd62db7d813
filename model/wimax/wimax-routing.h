/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_ROUTING_H
#define VACATION_WIMAX_ROUTING_H

#include "ns3/mac48-address.h"
#include "ns3/packet.h"
#include "ns3/wimax-cell.h"

namespace ns3::vacation
{

/// @return the IP destination of a packet with an LLC header, or @p to if it is not IP
Address ReadDestination(Ptr<const Packet> packet, const Mac48Address& to);

/**
 * WiMAX devices use no ARP, so the base station finds the receivers from the nodes' addresses.
 * @return the station that has @p destination or is the gateway to it; all for a broadcast
 */
std::vector<uint32_t> FindReceivers(const WimaxCell& cell, const Address& destination);

} // namespace ns3::vacation

#endif // VACATION_WIMAX_ROUTING_H
