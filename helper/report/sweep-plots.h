/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef SWEEP_PLOTS_H
#define SWEEP_PLOTS_H

#include "helper/report/plot-choice.h"
#include "helper/report/plot.h"

#include "ns3/vacation-report.h"

namespace ns3::vacation
{

/// What a study adds to its report, for the plots of a sweep.
struct Sweep
{
    std::vector<std::string> flags; //!< The first runs along the axis, and the others give families
    std::vector<Report::Point> theory{}; //!< Predictions between the report's points
};

/// @return a plot for each metric that changes over @p sweep, and for each subject that is a curve
std::vector<Plot> PlotSweep(const Report& report, const Sweep& sweep, const PlotChoice& choice);

} // namespace ns3::vacation

#endif // SWEEP_PLOTS_H
