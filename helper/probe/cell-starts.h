/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CELL_STARTS_H
#define VACATION_CELL_STARTS_H

#include "helper/probe/forecast.h"
#include "model/policy/cell-description.h"

namespace ns3::vacation
{

/// Add to @p measurement the metrics of each delay's greatest value over the starts.
void AddWorstDelays(Measurement& measurement);

/// Gives forecasts by subject for a cell, with a share of the work that a report may spend.
using CellForecaster =
    std::function<std::map<uint32_t, Forecast>(const CellDescription& cell, double share)>;

/**
 * Predict traffic with fixed times, whose start against the frames and the sleep is not known.
 *
 * Each metric gets its mean over the starts as ANY_OFFSET, and as APPROXIMATE too if the start
 * hardly matters to it.
 *
 * @param cell the cell
 * @param packets those of all the traffic
 * @param seconds how long it lasts; the longer, the fewer starts are tried
 * @param predict is called for each start
 * @return the forecasts by subject
 */
std::map<uint32_t, Forecast> ForecastOverStarts(CellDescription cell,
                                                double packets,
                                                double seconds,
                                                const CellForecaster& predict);

} // namespace ns3::vacation

#endif // VACATION_CELL_STARTS_H
