/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATE_CAPACITY_H
#define VACATION_GATE_CAPACITY_H

#include "model/analysis/arrivals/arrivals.h"
#include "model/analysis/cycle/gate-table.h"
#include "model/analysis/recursion/link-recursion.h"

namespace ns3::vacation
{

/**
 * Keep one class's queue full while the others follow their laws, and count what it sends.
 *
 * @param table the classes
 * @param link the link
 * @param ticksPerSecond the unit
 * @param laws by class, its traffic or null; of @p subject only the sizes count
 * @param subject the class
 * @return the packets a second at which it overloads, with any that it cannot carry, to about 1%;
 *         zero if it sends none, and infinite if it carries none
 */
double FindGateCapacity(const std::shared_ptr<const GateTable>& table,
                        const LinkTiming& link,
                        double ticksPerSecond,
                        const std::vector<const Arrivals*>& laws,
                        uint32_t subject);

} // namespace ns3::vacation

#endif // VACATION_GATE_CAPACITY_H
