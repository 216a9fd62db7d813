/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_HTML_WRITER_H
#define VACATION_HTML_WRITER_H

#include "helper/report/sweep-plots.h"

#include "ns3/vacation-report.h"

#include <stdexcept>

namespace ns3::vacation
{

/// @return @p report as one page that needs no other file
/// @throws std::runtime_error if gnuplot fails
std::string ToHtml(const Report& report, const Sweep& sweep, const PlotChoice& choice = {});

} // namespace ns3::vacation

#endif // VACATION_HTML_WRITER_H
