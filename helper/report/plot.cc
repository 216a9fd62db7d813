/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "plot.h"

#include "helper/report/child-process.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cctype>
#include <cstring>
#include <iomanip>
#include <iostream>
#include <unistd.h>

namespace ns3::vacation
{

namespace
{

// Both have letters of 8 points at a width of 3.5 inches.
constexpr const char* SVG =
    "set terminal svg size 420,330 dynamic noenhanced font 'sans-serif,13' background 'white'\n";
constexpr const char* PDF = "set terminal pdfcairo size 3.5in,2.75in noenhanced font "
                            "'sans-serif,11' linewidth 0.8\nset pointsize 0.7\n";

std::string
RunGnuplot(const std::string& script)
{
    const auto outcome =
        ChildProcess([&script] {
            FILE* input = std::tmpfile();
            if (input && std::fputs(script.c_str(), input) >= 0 && std::fflush(input) == 0 &&
                lseek(fileno(input), 0, SEEK_SET) == 0 && dup2(fileno(input), STDIN_FILENO) >= 0)
            {
                execlp("gnuplot", "gnuplot", "--default-settings", nullptr);
            }
            std::cerr << std::strerror(errno) << "; plots need the package gnuplot-nox";
            return 1;
        }).Wait();
    if (outcome.status != 0)
    {
        throw std::runtime_error("gnuplot failed: " + outcome.errors);
    }
    return outcome.output;
}

std::string
DescribeAxis(const Plot::Axis& axis, char letter)
{
    const auto end = [](std::optional<double> value) {
        return value ? Say(std::setprecision(12), *value) : "*";
    };
    std::vector<std::string> tics;
    tics.reserve(axis.names.size());
    for (const auto& name : axis.names)
    {
        constexpr std::size_t LONGEST = 16;
        tics.push_back(Say(
            "'",
            ToPlotText(name.size() > LONGEST ? ".." + name.substr(name.size() - LONGEST) : name),
            "' ",
            tics.size() + 1));
    }
    return Say("set ",
               letter,
               "label '",
               ToPlotText(axis.label),
               "'\nset ",
               letter,
               "range [",
               end(axis.low),
               ":",
               end(axis.high),
               "]\n",
               axis.logarithmic ? Say("set logscale ", letter, "\n") : "",
               tics.empty() ? Say("set format ", letter, " '%g'\n")
                            : Say("set ",
                                  letter,
                                  "tics (",
                                  Join(tics, ", "),
                                  ")",
                                  tics.size() > 3 && letter == 'x' ? " rotate by 30 right" : "",
                                  "\n"));
}

/// @return the commands that draw @p plot from the blocks of @p source
std::string
ToScript(const Plot& plot, const std::string& source)
{
    std::vector<std::string> parts;
    for (const auto& series : plot.series)
    {
        if (!series.rows.empty())
        {
            parts.push_back(Say(source,
                                " index ",
                                parts.size(),
                                " ",
                                series.look,
                                " title '",
                                series.isInKey ? ToPlotText(series.title) : "",
                                "'"));
        }
    }
    return "set grid linecolor rgb '#cccccc'\nset border 3\nset tics nomirror\nset "
           "pointintervalbox 0\n"
           "set key above Left reverse samplen 2.5\n" +
           DescribeAxis(plot.across, 'x') + DescribeAxis(plot.up, 'y') + "plot " +
           (parts.empty() ? "[0:1][0:1] NaN notitle" : Join(parts, ", \\\n     ")) + "\n";
}

std::string
Draw(const Plot& plot, const char* terminal)
{
    return RunGnuplot(terminal + ("$data << END\n" + ToPlotData(plot)) + "END\n" +
                      ToScript(plot, "$data"));
}

} // namespace

std::string
ToPlotText(const std::string& text)
{
    std::string safe = text;
    std::replace_if(
        safe.begin(),
        safe.end(),
        [](unsigned char c) {
            return c > 127 ||
                   (std::isalnum(c) == 0 && (c == 0 || !std::strchr(" _.,()/^+-=:!", c)));
        },
        '?');
    return safe;
}

void
CheckGnuplot()
{
    RunGnuplot("");
}

std::string
ToPlotData(const Plot& plot)
{
    std::string text = "# " + ToPlotText(plot.up.label + " against " + plot.across.label) + "\n";
    for (const auto& series : plot.series)
    {
        text += series.rows.empty() ? "" : "# " + ToPlotText(series.title) + "\n";
        for (const auto& row : series.rows)
        {
            text += Say(std::setprecision(10), row[0], " ", row[1], " ", row[2], " ", row[3], "\n");
        }
        text += series.rows.empty() ? "" : "\n\n";
    }
    return text;
}

std::string
ToPlotScript(const Plot& plot, const std::string& stem)
{
    return Say("# ",
               ToPlotText(plot.caption),
               "\n",
               SVG,
               "set output '",
               stem,
               ".svg'\n",
               ToScript(plot, "'" + stem + ".dat'"),
               PDF,
               "set output '",
               stem,
               ".pdf'\nreplot\n");
}

std::string
DrawSvg(const Plot& plot)
{
    const std::string svg = Draw(plot, SVG);
    return svg.substr(std::min(svg.size(), svg.find("<svg")));
}

std::string
DrawPdf(const Plot& plot)
{
    return Draw(plot, PDF);
}

} // namespace ns3::vacation
