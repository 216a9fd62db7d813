/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cell-starts.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <numeric>

namespace ns3::vacation
{

namespace
{

/// @return the metric that holds the greatest value of @p metric, if that is a delay
std::optional<std::string>
NameWorst(const std::string& metric)
{
    return metric.find("_delay") != std::string::npos ? std::optional("worst_" + metric)
                                                      : std::nullopt;
}

/// @return the frames after which the sleep of a quiet cell repeats, or else its longest period
uint64_t
FindSleepPeriod(const CellDescription& cell)
{
    constexpr uint64_t MAX_COMMON = 1000;
    uint64_t period = 1;
    for (const auto& station : cell.stations)
    {
        for (const auto& each : station.classes)
        {
            const uint64_t own = each.type == 3 ? 1 : each.windows.GetStages().back() + each.listen;
            const uint64_t common = std::lcm(period, own);
            period = common <= MAX_COMMON ? common : std::max(period, own);
        }
    }
    return period;
}

/// Put into @p forecast what the starts gave. The first @p even of each metric's are evenly spaced.
void
CombineStarts(const std::map<std::string, std::vector<double>>& values,
              uint64_t even,
              Forecast& forecast)
{
    constexpr double MAX_SPREAD =
        0.025; // Of any start from the mean, for a value that holds for all
    forecast.values.clear();
    forecast.errors.clear();
    for (const auto& [name, each] : values)
    {
        const auto count = std::min<uint64_t>(even, each.size());
        const double mean = std::accumulate(each.begin(), each.begin() + count, 0.0) / count;
        const auto [least, most] = std::minmax_element(each.begin(), each.end());
        const bool isSteady = std::max(*most - mean, mean - *least) <= MAX_SPREAD * std::abs(mean);
        forecast.values[name][PredictionKind::ANY_OFFSET] = mean;
        if (isSteady)
        {
            forecast.Set(name, mean);
        }
        if (const auto worst = NameWorst(name))
        {
            forecast.Set(*worst, *most);
        }
    }
    forecast.notes.push_back(Say("before a run, the traffic's start against the frames and the "
                                 "sleep is not known: any_offset is a metric's mean over ",
                                 even,
                                 " evenly spaced starts, and worst_ its greatest value at these "
                                 "and at starts that just miss a frame"));
    if (!forecast.FindMain("mean_delay"))
    {
        forecast.tails.clear(); // They are those of one start.
    }
}

} // namespace

void
AddWorstDelays(Measurement& measurement)
{
    for (std::size_t i = 0, count = measurement.entries.size(); i < count; ++i)
    {
        if (const auto worst = NameWorst(measurement.entries[i].name))
        {
            measurement.Add(*worst, "s");
        }
    }
}

std::map<uint32_t, Forecast>
ForecastOverStarts(CellDescription cell,
                   double packets,
                   double seconds,
                   const CellForecaster& predict)
{
    constexpr double WORK = 2e7; // Frames times stations, in a second or two
    constexpr double FRAMES_PER_PACKET = 4;
    const uint64_t period = FindSleepPeriod(cell);
    const double work = cell.stations.size() * (1 + FRAMES_PER_PACKET * packets +
                                                seconds / cell.frame / (cell.gated ? 1 : period));
    auto even = static_cast<uint64_t>(std::clamp(WORK / work, 5.0, 64.0));
    while (std::gcd(even, period) > 1)
    {
        ++even; // So that they also fall evenly within a frame
    }
    std::vector<Ticks> leads;
    for (uint64_t i = 0; i < even; ++i)
    {
        leads.push_back((i + 0.5) / even * period * cell.frameTicks);
    }
    // The worst starts just miss a frame, or its uplink gate.
    const uint64_t edges = std::min(period, even);
    for (uint64_t i = 0; i < edges; ++i)
    {
        leads.push_back(i * period / edges * cell.frameTicks + 1);
        leads.push_back(leads.back() + cell.uplinkTicks);
    }

    std::map<uint32_t, Forecast> forecasts;
    std::map<uint32_t, std::map<std::string, std::vector<double>>> values;
    for (const Ticks lead : leads)
    {
        cell.leadTicks = lead;
        for (const auto& [subject, forecast] : predict(cell, 1.0 / leads.size()))
        {
            forecasts.try_emplace(subject, forecast);
            for (const auto& entry : forecast.values)
            {
                values[subject][entry.first].push_back(forecast.FindMain(entry.first).value());
            }
        }
    }
    for (auto& [subject, forecast] : forecasts)
    {
        CombineStarts(values[subject], even, forecast);
    }
    return forecasts;
}

} // namespace ns3::vacation
