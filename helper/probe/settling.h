/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SETTLING_H
#define VACATION_SETTLING_H

#include "helper/probe/forecast.h"
#include "model/analysis/run-length/run-length.h"

namespace ns3::vacation
{

/**
 * Mark each estimate of @p measurement that its run was too short for.
 * @param memory the queue's memory
 * @param packets those that the run offered
 * @param forecast gives the loss to expect, if it has one
 */
void Settle(Measurement& measurement,
            const QueueMemory& memory,
            uint64_t packets,
            const Forecast& forecast);

} // namespace ns3::vacation

#endif // VACATION_SETTLING_H
