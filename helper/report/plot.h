/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef PLOT_H
#define PLOT_H

#include <array>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace ns3::vacation
{

/// A picture, before gnuplot draws it.
struct Plot
{
    /// One of its axes.
    struct Axis
    {
        std::string label;                //!< Words and a unit
        bool logarithmic{false};          //!< Whether equal ratios take equal room
        std::optional<double> low{};      //!< Its start; by default the data decide
        std::optional<double> high{};     //!< Its end
        std::vector<std::string> names{}; //!< If it has no numbers, what stands at 1, 2, ...
    };

    /// A line or a set of marks.
    struct Series
    {
        std::string title; //!< Its entry in the key, if any
        std::string look;  //!< Gnuplot's words for its columns and style
        /// The values across and up, and two more for the styles that need them
        std::vector<std::array<double, 4>> rows{};
        bool isInKey{true}; //!< Whether the key shows its title
    };

    std::string name;             //!< Words for a file's name
    std::string caption;          //!< A sentence on what it shows
    Axis across;                  //!< The horizontal axis
    Axis up;                      //!< The vertical one
    std::vector<Series> series{}; //!< In the order of drawing
};

/// @throws std::runtime_error, naming the package, unless gnuplot runs
void CheckGnuplot();

/// @return @p plot as SVG @throws std::runtime_error
std::string DrawSvg(const Plot& plot);

/// @return @p plot as a PDF as wide as a journal's column @throws std::runtime_error
std::string DrawPdf(const Plot& plot);

/// @return the numbers of @p plot, with a block for each series
std::string ToPlotData(const Plot& plot);

/// @return a gnuplot script that reads @p stem.dat, and writes @p stem.svg and @p stem.pdf
std::string ToPlotScript(const Plot& plot, const std::string& stem);

/// @return @p text without any character that gnuplot could take for a command
std::string ToPlotText(const std::string& text);

} // namespace ns3::vacation

#endif // PLOT_H
