/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef PLOTS_H
#define PLOTS_H

#include "helper/report/plot-choice.h"
#include "helper/report/plot.h"

#include "ns3/vacation-report.h"

namespace ns3::vacation
{

/// The most curves that one plot can tell apart.
constexpr std::size_t MAX_PLOTTED = 6;

/// One quantity over an axis, for one setting of everything else.
struct Curve
{
    std::string title;                             //!< What tells it from the others of its family
    std::multimap<double, Report::Metric> metrics; //!< By their places on the axis
};

/// @return the look of curve number @p member, as small marks on a line
std::string JoinedMarks(std::size_t member);

/// @return whether @p places spread over so many powers of ten that ratios suit their axis
bool SuitsRatios(const std::vector<double>& places);

/// @return the simulated values of @p family with error bars, on the predicted curves
/// @param family up to MAX_PLOTTED curves, none of them empty
/// @param across the axis that they run over
/// @param quantity words for what they show
Plot PlotCurves(const std::vector<Curve>& family,
                const Plot::Axis& across,
                const std::string& quantity);

/// Subjects that are curves, each with its title.
using CurveFamily = std::vector<std::pair<std::string, const Report::Subject*>>;

/// @return the plot of @p family; a clock's wander has one of MTIE and one of TDEV
std::vector<Plot> PlotCurveSubjects(const CurveFamily& family);

/// @return the curve, tails and timeline that @p choice asks for, of one subject at one point
std::vector<Plot> PlotSubject(const Report& report,
                              std::size_t point,
                              std::size_t index,
                              const PlotChoice& choice);

} // namespace ns3::vacation

#endif // PLOTS_H
