/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "rule-cell-mechanism.h"

#include "model/analysis/run-length/queue-memories.h"
#include "model/policy/message-text.h"
#include "model/policy/uplink-rule-check.h"

#include <cmath>
#include <set>

namespace ns3::vacation
{

void
RuleCellMechanism::Solve(uint32_t /* subject */,
                         const Arrivals& /* law */,
                         const Traffic& /* traffic */,
                         const Questions& /* questions */,
                         Forecast& /* forecast */) const
{
    const auto mixed = FindMixedStation();
    throw Refuse(Say("no model covers ",
                     GetRuleName(*cell.rule),
                     mixed ? Say(", and only a run tells which flow a packet takes, as station ",
                                 *mixed,
                                 " has several real-time, nrtPS or best-effort uplinks")
                           : ""));
}

QueueMemory
RuleCellMechanism::GetMemory(uint32_t subject, const Arrivals& law, const Traffic& traffic) const
{
    if (IsDownlink(subject))
    {
        return CellMechanism::GetMemory(subject, law, traffic);
    }
    if (!CanRecur(subject))
    {
        throw Refuse("the load under a rule is found by the recursion");
    }
    CellTraffic all;
    std::vector<EvenTraffic> uplinks(traffic.flows.size());
    for (uint32_t i = 0; i < traffic.flows.size(); ++i)
    {
        if (const auto& each = traffic.flows[i].law; each && !IsDownlink(i))
        {
            all.Add(cell, i % cell.stations.size(), cell.uplinkSymbols, *each);
            uplinks[i] = {each->rate, static_cast<uint32_t>(std::lround(each->size.GetMean()))};
        }
    }
    if (uplinks != m_tried)
    {
        m_loads = FindUplinkLoads(cell, uplinks);
        m_tried = uplinks;
    }
    return GetCellMemory(cell,
                         subject % cell.stations.size(),
                         cell.uplinkSymbols,
                         all,
                         law,
                         m_loads.at(subject));
}

bool
RuleCellMechanism::CanRecur(uint32_t subject) const
{
    return CellMechanism::CanRecur(subject) && !FindMixedStation();
}

void
RuleCellMechanism::Qualify(uint32_t subject,
                           const Flow& flow,
                           bool followsRun,
                           const Questions& questions,
                           Forecast& forecast) const
{
    CellMechanism::Qualify(subject, flow, followsRun, questions, forecast);
    const std::string name = GetRuleName(*cell.rule);
    forecast.notes.push_back(
        Say("the recursion runs a copy of ",
            name,
            ", so a verdict checks the cell around the rule, and not the rule"));
    if (followsRun)
    {
        return;
    }
    if (!forecast.FindMain(metric::MEAN_DELAY) ||
        (forecast.packets && forecast.packets->queued > 0))
    {
        forecast.notes.push_back(
            Say("some packets get no grant from ", name, ", and have no part in the delays"));
    }
    if (flow.capture || (flow.law && flow.law->repeats))
    {
        forecast.notes.emplace_back("the starts that were tried span a frame and the sleep, and "
                                    "no longer period that the rule may have");
    }
}

std::optional<uint32_t>
RuleCellMechanism::FindMixedStation() const
{
    for (uint32_t station = 0; station < cell.stations.size(); ++station)
    {
        std::set<uint32_t> groups;
        for (const auto& flow : cell.stations[station].flows)
        {
            if (!flow.downlink && !groups.insert(CellRecursion::FindGroup(true, flow)).second)
            {
                return station;
            }
        }
    }
    return std::nullopt;
}

} // namespace ns3::vacation
