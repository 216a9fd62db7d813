/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FLOW_LIMITS_H
#define VACATION_FLOW_LIMITS_H

#include "model/analysis/cycle/envelope.h"
#include "model/analysis/network/network.h"

namespace ns3::vacation
{

/// What a flow's source never exceeds.
struct FlowLimits
{
    /// @return whether its times are limited, and not only its sizes
    bool HasTimes() const
    {
        return period > 0 || capture;
    }

    uint64_t smallest{0};                      //!< Its least packet; zero if it sends none
    uint64_t largest{0};                       //!< Its greatest
    double period{0};                          //!< If above zero, the ticks between its packets
    std::vector<Ticks> starts{};               //!< If known, its first releases, which then repeat
    std::shared_ptr<const Envelope> capture{}; //!< Of a capture, with bytes in place of services
};

} // namespace ns3::vacation

#endif // VACATION_FLOW_LIMITS_H
