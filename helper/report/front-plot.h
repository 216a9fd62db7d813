/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FRONT_PLOT_H
#define VACATION_FRONT_PLOT_H

#include "helper/report/plot.h"

#include "ns3/vacation-report.h"

namespace ns3::vacation
{

/// Starts the name of a subject whose metrics are powers, and whose positions are delays.
inline const std::string FRONT_PREFIX = "front of ";
/// Ends the name of the last of them, which has the points that no other beats.
inline const std::string UNBEATEN = "all: the unbeaten points";

/// @return whether @p subject is such a front
bool IsFront(const Report::Subject& subject);
/// @return one plot of all the fronts of @p point
Plot PlotFronts(const Report::Point& point);

} // namespace ns3::vacation

#endif // VACATION_FRONT_PLOT_H
