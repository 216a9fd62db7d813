/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef WIMAX_FLOW_CLASSIFIER_H
#define WIMAX_FLOW_CLASSIFIER_H

#include "ns3/ipv6-address.h"

#include <optional>

namespace ns3::vacation
{

/// Picks the IPv6 packets of a flow, which ns-3's IpcsClassifierRecord cannot. Unset parts match
/// all.
struct Ipv6Classifier
{
    /// The ports from low to high.
    struct Ports
    {
        uint16_t low{0};      //!< The first
        uint16_t high{65535}; //!< The last
    };

    Ipv6Address source{Ipv6Address::GetAny()};      //!< The source's network
    uint8_t sourcePrefix{0};                        //!< The length of its prefix
    Ipv6Address destination{Ipv6Address::GetAny()}; //!< The destination's network
    uint8_t destinationPrefix{0};                   //!< The length of its prefix
    Ports sourcePorts{};                            //!< The source's ports
    Ports destinationPorts{};                       //!< The destination's ports
    std::optional<uint8_t> protocol{};              //!< The next header, such as 17 for UDP
};

} // namespace ns3::vacation

#endif // WIMAX_FLOW_CLASSIFIER_H
