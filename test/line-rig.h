/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LINE_RIG_H
#define VACATION_LINE_RIG_H

#include "ns3/application-container.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

namespace ns3::vacation::test
{

/// Routers on point-to-point links of 8 Mbit/s and 1 ms, with no discs, and a sink on each.
class LineRig
{
  public:
    /// The port of the sinks; each flow has the next.
    static constexpr uint16_t FIRST_PORT = 1000;

    /// @param links how many @param isIpv6 which IP @param isRing whether the last leads to the
    /// first node
    explicit LineRig(uint32_t links, bool isIpv6 = false, bool isRing = false);

    /// @return a new source of @p type on node @p from that sends to node @p to for the first ten
    /// seconds
    Ptr<Application> AddSource(uint32_t from, uint32_t to, ObjectFactory type);
    /// @return the same for packets of 200 or 1000 bytes by @p law, in class @p trafficClass
    Ptr<Application> AddSource(uint32_t from,
                               uint32_t to,
                               double rate,
                               const std::string& law = "poisson",
                               int trafficClass = -1);

    NodeContainer nodes;        //!< In order
    NetDeviceContainer devices; //!< The sender of each link

  private:
    std::vector<Address> m_addresses; //!< Of each node, on the link that leads to it
    uint16_t m_flows{0};              //!< So far
};

} // namespace ns3::vacation::test

#endif // VACATION_LINE_RIG_H
