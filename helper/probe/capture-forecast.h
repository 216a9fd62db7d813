/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CAPTURE_FORECAST_H
#define VACATION_CAPTURE_FORECAST_H

#include "helper/probe/trace-replay.h"

namespace ns3::vacation
{

/**
 * Predict a subject from arrivals that have not been simulated.
 *
 * A mechanism that draws random values is replayed with draws of its own, until the mean of the
 * first metric is known to 1%. The values are then approximate, and a note gives their spread.
 *
 * @throws std::invalid_argument if the draws have an unknown law
 */
Forecast ForecastCapture(const ReplayParts& parts,
                         uint32_t subject,
                         const PacketScan& scan,
                         const Questions& questions);

} // namespace ns3::vacation

#endif // VACATION_CAPTURE_FORECAST_H
