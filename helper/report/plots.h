/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PLOTS_H
#define VACATION_PLOTS_H

#include "ns3/vacation-report.h"

#include <stdexcept>

namespace ns3::vacation
{

// Each of these returns a picture in SVG, drawn by gnuplot, or throws std::runtime_error.

/// @throws std::runtime_error, naming the package, unless gnuplot runs
void CheckGnuplot();

/// @return the simulated and the predicted tail
std::string PlotDistribution(const Report::Distribution& distribution);

/// @return the simulated @p metrics with error bars, on the predicted curves, at @p positions
std::string PlotCurve(const std::string& axis,
                      const std::string& quantity,
                      const std::vector<double>& positions,
                      const std::vector<const Report::Metric*>& metrics);

/// @return the first packets of @p subject: when each came, waited and was served
std::string PlotTimeline(const Report::Subject& subject);

/// @return @p text without any character that gnuplot could take for a command
std::string ToPlotText(const std::string& text);

} // namespace ns3::vacation

#endif // VACATION_PLOTS_H
