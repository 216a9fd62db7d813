/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RUN_LENGTH_CHECK_H
#define VACATION_RUN_LENGTH_CHECK_H

#include "model/prediction/mechanism.h"

namespace ns3::vacation
{

/// @return how long a run of @p subject must be; with no rate, no run is long enough
QueueMemory FindMemory(const Mechanism& mechanism, const Traffic& traffic, uint32_t subject);

/**
 * Mark each estimate of @p measurement that its run was too short for.
 * @param measurement the estimates
 * @param memory the queue's memory
 * @param packets those that the run offered
 * @param forecast gives the loss to expect, if it has one
 */
void CheckRunLength(Measurement& measurement,
                    const QueueMemory& memory,
                    uint64_t packets,
                    const Forecast& forecast);

} // namespace ns3::vacation

#endif // VACATION_RUN_LENGTH_CHECK_H
