/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cell-mechanism.h"

#include "model/analysis/run-length/queue-memories.h"
#include "model/policy/message-text.h"
#include "model/prediction/mechanism/gated-cell-mechanism.h"
#include "model/prediction/mechanism/policy-mechanism.h"
#include "model/prediction/mechanism/rule-cell-mechanism.h"
#include "model/prediction/mechanism/sleep-cell-mechanism.h"
#include "model/prediction/meter/cell-meter.h"

#include <iomanip>
#include <numeric>
#include <sstream>

namespace ns3::vacation
{

namespace
{

/// @return the frames after which the sleep of a quiet cell repeats, or else its longest period
/// @param cell the cell @param lasting whether to leave out the classes that traffic restarts
uint64_t
FindSleepPeriod(const CellDescription& cell, bool lasting)
{
    constexpr uint64_t MAX_COMMON = 1000;
    uint64_t period = 1;
    for (const auto& station : cell.stations)
    {
        for (const auto& each : station.classes)
        {
            const uint64_t own = each.type == 3 || (lasting && each.endsOnTraffic && !each.policy)
                                     ? 1
                                     : each.windows.GetStages().back() + each.listen;
            const uint64_t common = std::lcm(period, own);
            period = common <= MAX_COMMON ? common : std::max(period, own);
        }
    }
    return period;
}

} // namespace

std::unique_ptr<ClassMeter>
CellMechanism::CreateMeter(uint32_t subject, QueueMeter& queue) const
{
    // With no run, a gated cell lacks the other flows that keep a radio busy.
    const uint32_t station = subject % cell.stations.size();
    return std::make_unique<CellMeter>(
        queue,
        cell.gated && !frames ? nullptr
                              : std::function([get = getRadio, station] { return get(station); }));
}

QueueMemory
CellMechanism::GetMemory(uint32_t subject, const Arrivals& law, const Traffic& traffic) const
{
    const uint32_t symbols = IsDownlink(subject) ? cell.downlinkSymbols : cell.uplinkSymbols;
    CellTraffic all;
    for (uint32_t i = 0; i < traffic.flows.size(); ++i)
    {
        if (traffic.flows[i].law && IsDownlink(i) == IsDownlink(subject))
        {
            all.Add(cell, i % cell.stations.size(), symbols, *traffic.flows[i].law);
        }
    }
    return GetCellMemory(cell, subject % cell.stations.size(), symbols, all, law);
}

double
CellMechanism::GetLoad(uint32_t subject, const Arrivals& law) const
{
    Traffic alone{std::vector<Flow>(subject + 1)};
    alone.flows[subject].law = law;
    return std::isinf(GetMemory(subject, law, alone).queueing) ? 1 : 0;
}

bool
CellMechanism::CanRecur(uint32_t subject) const
{
    // In a gated cell, only an nrtPS flow that never sleeps is free of the other flows.
    return obstacle.empty() &&
           (!cell.gated || (subject < cell.stations.size() &&
                            cell.stations[subject].sleepClasses == 0 && !followsDemand));
}

std::unique_ptr<Recursion>
CellMechanism::CreateRecursion(const std::vector<QueueListener*>& listeners,
                               DrawSource& draws) const
{
    return std::make_unique<CellRecursion>(cell, listeners, frames, cell.gated ? &draws : nullptr);
}

Mechanism::Starts
CellMechanism::GetStarts(uint32_t /* subject */) const
{
    // The worst starts just miss a frame, or its uplink gate.
    const auto getSpan = [this](bool lasting) -> Ticks {
        return FindSleepPeriod(cell, lasting) * cell.frameTicks;
    };
    return {getSpan(false), false, cell.frameTicks, {1, cell.uplinkTicks + 1}, getSpan(true)};
}

void
CellMechanism::Qualify(uint32_t subject,
                       const Flow& flow,
                       bool followsRun,
                       const Questions& /* questions */,
                       Forecast& forecast) const
{
    forecast.MarkApproximate();
    for (const auto& each : cell.stations[subject % cell.stations.size()].classes)
    {
        if (each.policy && flow.hasRun)
        {
            forecast.notes.push_back(DescribePolicyCheck(*each.policy));
        }
    }
    if (!followsRun)
    {
        if (flow.capture)
        {
            forecast.notes.emplace_back(
                "before a run, the stations have entered, and any traffic that is not declared is "
                "left out; after a run the prediction uses the arrivals that came");
        }
        return;
    }
    for (const auto& [metric, kinds] : forecast.values)
    {
        // The PHY places a burst to within a symbol, and a quantile is known to its bin.
        const double value = kinds.begin()->second.number;
        forecast.SetError(metric,
                          metric.unit == "s" && metric.kind != Metric::PLAIN
                              ? cell.symbol + (metric.order > 0 ? 0.004 * value : 0)
                              : cell.symbol / cell.frame * std::abs(value) + 1e-9);
    }
    forecast.notes.push_back(Say("the recursion places each burst to within a symbol, ",
                                 std::setprecision(3),
                                 1e6 * cell.symbol,
                                 " us",
                                 cell.hasPositions
                                     ? ", and has no propagation delay; a channel that has one can "
                                       "make an uplink packet miss a frame"
                                     : ""));
}

std::shared_ptr<CellMechanism>
CellMechanism::Create(CellDescription description)
{
    std::shared_ptr<CellMechanism> mechanism = std::make_shared<SleepCellMechanism>();
    mechanism = description.gated ? std::make_shared<GatedCellMechanism>() : mechanism;
    mechanism = description.rule ? std::make_shared<RuleCellMechanism>() : mechanism;
    // Only behind a gate does an overloaded station leave the others as they are.
    mechanism->coupling = description.gated ? WEAK : STRONG;
    for (auto& station : description.stations)
    {
        for (auto& each : station.classes)
        {
            // The run's length and the starts go by these. The recursion asks the policy itself.
            each.windows =
                each.policy ? SketchWindows(*each.policy, description.frame) : each.windows;
        }
    }
    mechanism->cell = std::move(description);
    return mechanism;
}

bool
CellMechanism::IsDownlink(uint32_t subject) const
{
    return subject / cell.stations.size() ==
           CellRecursion::FindGroup(cell.SplitsUplinks(),
                                    {true, CellDescription::Flow::BEST_EFFORT});
}

std::string
CellMechanism::ListSettings() const
{
    std::ostringstream text;
    const auto list = [&text](const auto& values) {
        for (const auto& value : values)
        {
            text << std::hexfloat << value << ' ';
        }
        text << '\n';
    };
    text << obstacle << followsDemand << cell.approves;
    list(std::array{cell.bufferLimit,
                    cell.retryDelay,
                    cell.slotBytes,
                    cell.downlinkSymbols,
                    cell.uplinkSymbols});
    list(cell.overheads);
    text << ruleSettings;
    for (uint32_t i = 0; i < cell.stations.size(); ++i)
    {
        const auto& station = cell.stations[i];
        const auto [power, profile] = getRadio(i);
        list(power.values);
        list(std::array{profile.sendWatts, profile.batteryJoules, 1.0 * profile.depthCount});
        for (const auto& [watts, fallTime, fallJoules, wakeTime, wakeJoules] : profile.depths)
        {
            list(std::array{watts, fallTime, fallJoules, wakeTime, wakeJoules});
        }
        list(std::array<std::size_t, 4>{station.symbolBytes,
                                        station.timeout,
                                        station.creditFrames,
                                        station.flows.size()});
        for (const auto& [type,
                          windows,
                          listen,
                          flows,
                          baseStationStarts,
                          endsOnTraffic,
                          idle,
                          policy] : station.classes)
        {
            text << type << baseStationStarts << endsOnTraffic << listen << ' ' << idle << ' '
                 << PeekPointer(policy);
            list(windows.GetStages());
            list(flows);
        }
    }
    return text.str();
}

std::invalid_argument
CellMechanism::Refuse(const std::string& lacking) const
{
    return std::invalid_argument(
        lacking + (obstacle.empty() ? "" : ", and the recursion does not cover " + obstacle));
}

} // namespace ns3::vacation
