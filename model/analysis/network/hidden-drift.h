/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_HIDDEN_DRIFT_H
#define VACATION_HIDDEN_DRIFT_H

#include "model/analysis/network/flow-limits.h"

namespace ns3::vacation
{

/**
 * Adaptive clock recovery reads the source's clock from the least delay in a stretch of time. Gates
 * let packets through by the network's clock, so that delay can change with the line's place in the
 * cycle, and stand still while the two clocks drift apart.
 *
 * @param network the ports and routes
 * @param limits by flow; only the pseudowires send
 * @return by flow, how far the least delay of a second differs between places in the cycle
 */
std::vector<Ticks> FindHiddenDrifts(const std::shared_ptr<const Network>& network,
                                    const std::vector<FlowLimits>& limits);

} // namespace ns3::vacation

#endif // VACATION_HIDDEN_DRIFT_H
