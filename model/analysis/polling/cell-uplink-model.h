/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CELL_UPLINK_MODEL_H
#define VACATION_CELL_UPLINK_MODEL_H

// What the frames of a WiMAX cell add to the model of gated polling.

#include "model/analysis/numerics/count-law.h"
#include "model/policy/cell-description.h"

#include "ns3/gated-limits.h"

#include <optional>

namespace ns3::vacation
{

/**
 * @param cell the cell
 * @param limits its gated rule
 * @param station the station
 * @param overhead the symbols of polls and guards before its real-time slots
 * @return the mean delay of packets that fill its reserved slots and come at the start of their
 *         frame; nothing if it reserves none
 */
std::optional<double> GetRealTimeDelay(const CellDescription& cell,
                                       const GatedLimits& limits,
                                       uint32_t station,
                                       uint32_t overhead);

/**
 * @param cell the cell
 * @param station the station
 * @param overhead the symbols of polls and guards before its other slots
 * @param served the law of the packets that it sends in a frame
 * @param bytes their mean size
 * @return the mean by which an nrtPS packet's delay exceeds its wait in PollingModel: the frame
 *         from request to grant, the overhead, and the time from its slot to the end of its burst
 */
double GetDelayBeyondWait(const CellDescription& cell,
                          uint32_t station,
                          uint32_t overhead,
                          const CountLaw& served,
                          double bytes);

} // namespace ns3::vacation

#endif // VACATION_CELL_UPLINK_MODEL_H
