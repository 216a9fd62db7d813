/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_START_SEARCH_H
#define VACATION_START_SEARCH_H

#include "model/prediction/trace-set.h"

namespace ns3::vacation
{

/**
 * Replay traffic whose start against the mechanism is not known from many starts.
 *
 * Each metric gets its mean over them as ANY_OFFSET, and as APPROXIMATE too if the start hardly
 * matters to it. A cost gets its greatest value as WORST_OFFSET. A search tries the same starts as
 * a report, until one breaks a limit.
 */
Forecasts SearchStarts(TraceSet& traces,
                       uint32_t subject,
                       const Mechanism::Starts& starts,
                       const Questions& questions);

} // namespace ns3::vacation

#endif // VACATION_START_SEARCH_H
