/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATE_WORST_CASE_H
#define VACATION_GATE_WORST_CASE_H

#include "model/analysis/cycle/gate-table.h"
#include "model/analysis/recursion/worst-case.h"

namespace ns3::vacation
{

/**
 * @param table the classes
 * @param unknown a bit for each class whose packets will not be added
 * @param withMeans whether the means over the offsets are wanted
 * @return the worst case of each class. They share all packets, which are added in order of time;
 *         if one is destroyed, those that depend on its class have no bound.
 */
std::vector<std::unique_ptr<WorstCase>> CreateGateWorstCases(std::shared_ptr<const GateTable> table,
                                                             uint32_t unknown,
                                                             bool withMeans);

} // namespace ns3::vacation

#endif // VACATION_GATE_WORST_CASE_H
