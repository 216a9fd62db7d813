/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ROUTE_READER_H
#define VACATION_ROUTE_READER_H

#include "ns3/address.h"
#include "ns3/application.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/queue-item.h"

#include <optional>
#include <tuple>
#include <vector>

namespace ns3::vacation
{

/// What tells the packets of one flow from all others.
struct FlowKey
{
    static constexpr int32_t ANY_PORT = -1; //!< The source port of a declared flow

    /// @return that of @p source if it is of a kind that declares UDP traffic
    static std::optional<FlowKey> Of(Ptr<Application> source);

    /// @return whether it goes before @p other in a map
    bool operator<(const FlowKey& other) const
    {
        const auto list = [](const FlowKey& key) {
            return std::tie(key.node,
                            key.port,
                            key.sourcePort,
                            key.tag,
                            key.dscp,
                            key.protocol,
                            key.destination);
        };
        return list(*this) < list(other);
    }

    /// @return its name in a report
    std::string GetName() const;
    /// @return a packet of the flow as a disc would get it, at its source or at a router
    Ptr<QueueDiscItem> MakeItem(bool atSource) const;

    uint32_t node;                //!< The source
    Address destination;          //!< An Ipv4Address or an Ipv6Address
    uint8_t protocol{0};          //!< That above IP
    uint8_t dscp{0};              //!< The mark
    uint16_t port{0};             //!< At the destination
    int32_t sourcePort{ANY_PORT}; //!< At the source
    int32_t tag{-1};              //!< The class in its TrafficClassTag, or -1
    uint8_t priority{0};          //!< Its socket's; no part of the key
};

/// One step of a way through the network.
struct RouteStep
{
    Ptr<NetDevice> device; //!< The sender
    Ptr<Node> next;        //!< The node that it sends to
};

/// @return the node that has the IP @p address, or null
Ptr<Node> FindOwner(const Address& address);

/// @return the way that the routing tables give the packets of @p key; none to the node itself
/// @throws std::invalid_argument, with the cause, if they give none or cannot be asked
std::vector<RouteStep> ReadRoute(const FlowKey& key);

} // namespace ns3::vacation

#endif // VACATION_ROUTE_READER_H
