/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PLOT_CHOICE_H
#define VACATION_PLOT_CHOICE_H

#include "ns3/vacation-report.h"

namespace ns3::vacation
{

/// Which subjects and points of a report are drawn.
class PlotChoice
{
  public:
    /// Draw the first few subjects and every curve, with tails and timelines at the first points.
    PlotChoice() = default;
    /// Draw at every point the subjects with these @p names, or all for the name "all".
    explicit PlotChoice(std::vector<std::string> names);

    /// @return whether subject number @p index of @p point is drawn over a sweep, or as a curve
    bool Draws(const Report::Point& point, std::size_t index) const;
    /// @return whether its tails and timeline are drawn too, if the point has number @p place
    bool DrawsInFull(const Report::Point& point, std::size_t index, std::size_t place) const;

    /// @return a sentence on what the default leaves out of @p report; empty if nothing
    std::string DescribeOmissions(const Report& report) const;
    /// @throws std::invalid_argument if a name is that of no subject of @p report
    void CheckNames(const Report& report) const;

  private:
    std::vector<std::string> m_names; //!< Empty for the default
};

} // namespace ns3::vacation

#endif // VACATION_PLOT_CHOICE_H
