/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_OPENING_H
#define VACATION_CYCLE_OPENING_H

#include "model/analysis/cycle/cycle-window-walk.h"

namespace ns3::vacation
{

/// @return whether the windows are long, and so seldom leave a backlog that a few cycles forget it
bool DrainsInEachWindow(const CycleUnits& cycle);

/// @return the stationary law of the number of packets waiting just before a window opens
/// @throws ModelTooLarge for a large buffer that stays filled from cycle to cycle
CountLaw SolveCycleOpening(const CycleUnits& cycle);
} // namespace ns3::vacation

#endif // VACATION_CYCLE_OPENING_H
