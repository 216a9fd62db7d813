/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef FIGURE_FOLDER_H
#define FIGURE_FOLDER_H

#include "helper/report/sweep-plots.h"

namespace ns3::vacation
{

/// Make @p folder. @throws std::runtime_error, naming the cause, unless figures can go there
void PrepareFigureFolder(const std::string& folder);

/// Write each plot of @p report to @p folder, as SVG and PDF with its script and its data.
/// @throws std::runtime_error
void WriteFigures(const std::string& folder,
                  const Report& report,
                  const Sweep& sweep,
                  const PlotChoice& choice = {});

} // namespace ns3::vacation

#endif // FIGURE_FOLDER_H
