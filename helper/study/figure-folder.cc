/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "figure-folder.h"

#include "helper/report/plots.h"
#include "helper/study/atomic-file.h"
#include "model/policy/message-text.h"

#include <cctype>
#include <filesystem>

namespace ns3::vacation
{

namespace
{

/// @return @p words in small letters, digits and hyphens
std::string
ToFileStem(const std::string& words)
{
    std::string stem;
    for (const unsigned char c : words.substr(0, 120))
    {
        const bool isPlain = c < 128 && std::isalnum(c) != 0;
        stem += isPlain ? std::string(1, static_cast<char>(std::tolower(c)))
                : stem.empty() || stem.back() == '-' ? ""
                                                     : "-";
    }
    return stem.empty() ? "figure" : stem.substr(0, stem.find_last_not_of('-') + 1);
}

} // namespace

void
PrepareFigureFolder(const std::string& folder)
{
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error)
    {
        throw std::runtime_error("cannot make the folder " + folder + ": " + error.message());
    }
    CheckWritable(folder + "/figure.svg");
    CheckGnuplot();
}

void
WriteFigures(const std::string& folder,
             const Report& report,
             const Sweep& sweep,
             const PlotChoice& choice)
{
    std::vector<Plot> plots = PlotSweep(report, sweep, choice);
    for (std::size_t i = 0; i < report.points.size(); ++i)
    {
        const auto& subjects = report.points[i].subjects;
        for (std::size_t j = 0; j < subjects.size(); ++j)
        {
            for (const auto& plot : PlotSubject(report, i, j, choice))
            {
                plots.emplace_back(plot).name =
                    Say(sweep.flags.empty() ? "" : Say("point ", i, " "),
                        subjects[j].name,
                        " ",
                        plot.name);
            }
        }
    }
    std::map<std::string, int> uses;
    for (const auto& plot : plots)
    {
        std::string stem = ToFileStem(plot.name);
        const int use = ++uses[stem];
        stem += use == 1 ? "" : Say("_", use);
        const std::string path = Say(folder, "/", stem);
        WriteAtomically(path + ".dat", ToPlotData(plot));
        WriteAtomically(path + ".plt", ToPlotScript(plot, stem));
        WriteAtomically(path + ".svg", DrawSvg(plot));
        WriteAtomically(path + ".pdf", DrawPdf(plot));
    }
}

} // namespace ns3::vacation
