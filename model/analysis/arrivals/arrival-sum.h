/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ARRIVAL_SUM_H
#define VACATION_ARRIVAL_SUM_H

#include "model/analysis/arrivals/arrivals.h"

namespace ns3::vacation
{

/// @return the traffic of the independent, declared @p parts together; each has a list of sizes
Arrivals AddUp(const std::vector<Arrivals>& parts);

} // namespace ns3::vacation

#endif // VACATION_ARRIVAL_SUM_H
