/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TRACE_FORECAST_H
#define VACATION_TRACE_FORECAST_H

#include "model/prediction/replay.h"

namespace ns3::vacation
{

/// A capture keeps its limits for as long as it goes on only below this load at its mean rate. The
/// margin is for a rate that the capture's length gives no better.
constexpr double MAX_TRACE_LOAD = 0.99;

/**
 * Predict from arrivals that are known ahead of a run: a capture, or traffic that repeats.
 *
 * A mechanism that draws random values is replayed with draws of its own, and its values are
 * approximate. If the start is not known, they are the mean and the worst over the starts.
 *
 * @return the forecasts of @p subject, and of the others that had to be replayed with it
 * @throws std::invalid_argument if the draws have an unknown law
 */
std::map<uint32_t, Forecast> ForecastTraces(const Mechanism& mechanism,
                                            const Traffic& traffic,
                                            uint32_t subject,
                                            const Questions& questions);

/// Add the bounds of @p flow to @p forecast, if it is periodic and its wait has a limit.
void AddPeriodicBounds(const Mechanism& mechanism,
                       uint32_t subject,
                       const Flow& flow,
                       Forecast& forecast);

} // namespace ns3::vacation

#endif // VACATION_TRACE_FORECAST_H
