/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SCHEDULE_PLOT_H
#define VACATION_SCHEDULE_PLOT_H

#include "helper/report/plot.h"

#include "ns3/vacation-report.h"

namespace ns3::vacation
{

/// @return the windows of the cycle whose first class is subject @p index of @p point, with the
/// first packets on them; nothing for any other subject
std::optional<Plot> PlotSchedule(const Report::Point& point, std::size_t index);

/// @return the first packets of @p flow on their way, in time against hops, if one was delivered
std::optional<Plot> PlotWay(const Report::Subject& flow);

} // namespace ns3::vacation

#endif // VACATION_SCHEDULE_PLOT_H
