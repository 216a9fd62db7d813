/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PORT_READER_H
#define VACATION_PORT_READER_H

#include "model/prediction/mechanism/network-mechanism.h"

#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/queue-disc.h"

namespace ns3::vacation
{

/// @return the name that a script gave @p node, or else its number
std::string NameNode(Ptr<Node> node);

/// @return the root disc of @p device, or null
Ptr<QueueDisc> FindRootDisc(Ptr<NetDevice> device);

/// @return the other end of a point-to-point link, or null for any other @p device
Ptr<NetDevice> FindPeer(Ptr<NetDevice> device);

/// What is passed over in reading a port.
enum class Leniency
{
    NONE,
    /// An error model; and a stock disc with no recursion, which becomes a FIFO with a proviso
    FOR_LINES
};

/// @return the port of @p device as it is set now, and the mechanism of its disc if that is one of
/// this module's. One that no recursion covers has an obstacle.
std::pair<NetworkPort, std::shared_ptr<const Mechanism>> ReadPort(Ptr<NetDevice> device,
                                                                  Leniency leniency);

/// @return the class of @p port, whose root is @p disc or null, in which @p item would queue
uint32_t FindPortClass(const NetworkPort& port, Ptr<QueueDisc> disc, Ptr<QueueDiscItem> item);

} // namespace ns3::vacation

#endif // VACATION_PORT_READER_H
