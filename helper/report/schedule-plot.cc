/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "schedule-plot.h"

#include "helper/report/flow-tables.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

constexpr const char* GATE_LOOK =
    "using 1:2:3:4 with boxxyerror fillstyle solid noborder linecolor rgb '#dddddd'";
constexpr const char* SERVICE_LOOK = "using 1:2:3:4 with boxxyerror fillstyle solid border rgb "
                                     "'#003a5c' linewidth 0.3 linecolor rgb '#0072b2'";

} // namespace

std::optional<Plot>
PlotSchedule(const Report::Point& point, std::size_t index)
{
    constexpr std::size_t MAX_ROWS = 16;
    const std::string first = "class 0";
    const std::string& name = point.subjects.at(index).name;
    if (name.size() < first.size() || name.substr(name.size() - first.size()) != first)
    {
        return std::nullopt;
    }
    std::vector<const Report::Subject*> rows;
    const std::string prefix = name.substr(0, name.size() - first.size());
    for (std::size_t i = index; i < point.subjects.size() && rows.size() < MAX_ROWS &&
                                point.subjects[i].name == Say(prefix, "class ", rows.size());
         ++i)
    {
        rows.push_back(&point.subjects[i]);
    }

    // The picture ends where the first class runs out of the windows that were kept.
    double start = HUGE_VAL;
    double end = 0;
    std::size_t most = 0;
    for (const auto* row : rows)
    {
        most = std::max(most, row->windows.size());
        start = std::min(start, row->windows.empty() ? start : row->windows.front()[0]);
        end = std::max(end, row->windows.empty() ? end : row->windows.back()[1]);
    }
    if (most == 0)
    {
        return std::nullopt;
    }
    for (const auto* row : rows)
    {
        end =
            row->windows.size() == most && most > 10 ? std::min(end, row->windows.back()[1]) : end;
    }

    const double unit = end - start < 3e-4 ? 1e6 : 1e3;
    Plot plot{
        "schedule",
        "The windows of each class, with its first packets",
        {unit == 1e6 ? "time (us)" : "time (ms)", false, start * unit, end * unit},
        {"", false, 0.4, rows.size() + 0.6},
        {{"gate open", GATE_LOOK},
         {"in service", SERVICE_LOOK},
         {"arrival", "using 1:2 with points pointtype 11 pointsize 0.5 linecolor rgb '#d55e00'"}}};
    for (const auto* row : rows)
    {
        plot.up.names.push_back(row->name.substr(prefix.size()));
        const double height = plot.up.names.size();
        const auto addBox = [&](std::size_t series, double from, double to, double half) {
            to = std::min(to, end);
            if (from < end)
            {
                plot.series[series].rows.push_back(
                    {(from + to) / 2 * unit, height, (to - from) / 2 * unit, half});
            }
        };
        for (const auto& [open, close] : row->windows)
        {
            addBox(0, open, close, 0.4);
        }
        for (const auto& [arrival, begin, finish] : row->timeline)
        {
            addBox(1, begin, finish, 0.15);
            if (arrival < end)
            {
                plot.series[2].rows.push_back({arrival * unit, height + 0.28, 0, 0});
            }
        }
    }
    return plot;
}

std::optional<Plot>
PlotWay(const Report::Subject& flow)
{
    if (flow.hops.empty() || flow.hops.front().passages.empty() ||
        flow.hops.back().passages.empty())
    {
        return std::nullopt;
    }
    const double start = flow.hops.front().passages[0][0];
    const double span = PICTURED_DELAYS * (flow.hops.back().passages[0][2] - start);
    const double unit = span < 3e-4 ? 1e6 : 1e3;
    Plot plot{
        "way",
        "The first packets of the flow, and its windows at each port",
        {Say("time since the first release (", unit == 1e6 ? "us" : "ms", ")"),
         false,
         0,
         span * unit},
        {"", false, 0.4, flow.hops.size() + 0.6},
        {{"gate open", GATE_LOOK},
         {"waiting", "using 1:2:3:4 with vectors nohead linewidth 1.5 linecolor rgb '#e69f00'"},
         {"in service", SERVICE_LOOK}}};
    for (const auto& hop : flow.hops)
    {
        // A plot's text may not hold the sign between a port's nodes.
        std::string& name = plot.up.names.emplace_back(hop.name);
        if (const auto sign = name.find('>'); sign != std::string::npos)
        {
            name.replace(sign, 1, " to ");
        }
        const double height = plot.up.names.size();
        const auto toBox = [&](double from, double to, double half) {
            return std::array{((from + to) / 2 - start) * unit,
                              height,
                              (to - from) / 2 * unit,
                              half};
        };
        for (const auto& [open, close] : hop.windows)
        {
            plot.series[0].rows.push_back(toBox(open, close, 0.4));
        }
        double lift = 0;
        for (const auto& [arrival, begin, finish] : hop.passages)
        {
            if (finish <= start + span)
            {
                // Each wait has a line of its own.
                plot.series[1].rows.push_back(
                    {(arrival - start) * unit, height - 0.14 + lift, (begin - arrival) * unit, 0});
                plot.series[2].rows.push_back(toBox(begin, finish, 0.15));
                lift += 0.04;
            }
        }
    }
    return plot;
}

} // namespace ns3::vacation
