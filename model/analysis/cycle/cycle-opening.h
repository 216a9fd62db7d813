/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_OPENING_H
#define VACATION_CYCLE_OPENING_H

#include "model/analysis/cycle/cycle-window-walk.h"

namespace ns3::vacation
{

/// @return the stationary law of the number of packets waiting just before a window opens
CountLaw SolveCycleOpening(const CycleUnits& cycle);
} // namespace ns3::vacation

#endif // VACATION_CYCLE_OPENING_H
