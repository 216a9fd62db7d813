/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/wimax/wimax-cell-core.h"

#include "ns3/boolean.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::vacation
{

void
CellCore::Describe(CellDescription& cell, bool stockPhy) const
{
    const auto toSeconds = [](Time time) { return time.GetDouble() / Seconds(1).GetDouble(); };
    const auto& layout = GetLayout();
    cell = {toSeconds(layout.GetPeriod()),
            toSeconds(layout.symbol),
            toSeconds(layout.GetUplinkTime(0)),
            layout.downlinkSymbols,
            layout.uplinkSymbols,
            layout.GetMaxAllocations(),
            FrameLayout::GetMapBytes(0),
            FrameLayout::GetMapBytes(1) - FrameLayout::GetMapBytes(0),
            GetSlotBytes(),
            GetSlotSymbols(),
            {}};
    BooleanValue approves;
    GetSleepManager()->GetAttribute("Approve", approves);
    UintegerValue count;
    GetSleepManager()->GetAttribute("RetryDelay", count);
    cell.retryDelay = count.Get();
    cell.approves = approves.Get();
    cell.frameTicks = layout.GetPeriod().GetTimeStep();
    cell.symbolTicks = layout.symbol.GetTimeStep();
    cell.uplinkTicks = layout.GetUplinkTime(0).GetTimeStep();
    cell.broadcastTicks = m_blocks[WimaxPhy::MODULATION_TYPE_BPSK_12].GetTimeStep();
    cell.pauseTicks = m_pause.GetTimeStep();
    cell.hasExactPhy = !stockPhy;
    cell.hasPositions = m_hasPositions;
    for (const auto& station : GetStations())
    {
        auto& described = cell.stations.emplace_back();
        described.symbolBytes = FrameLayout::GetSymbolBytes(station->GetModulation());
        described.pollSymbols = FrameLayout::GetPollSymbols(station->GetModulation());
        described.sleepClasses = station->GetClasses().size();
        described.coversAllFlows = station->AreAllFlowsCovered();
        described.hasRealTimeUplink =
            std::any_of(station->GetFlows().begin(),
                        station->GetFlows().end(),
                        [](const auto& flow) { return !flow.downlink && flow.IsRealTime(); });
        if (described.sleepClasses > 0 && approves.Get())
        {
            described.sleepType = station->GetClasses()[0].type;
            described.windows = station->GetClasses()[0].GetWindows();
            described.listen = station->GetClasses()[0].listen;
        }
        station->GetSleepManager()->GetAttribute("Timeout", count);
        described.radio = station->GetSleepManager()->GetRadio()->GetProfile();
        described.timeout = count.Get();
        described.creditFrames = station->GetCreditFrames();
        described.blockTicks = m_blocks[station->GetModulation()].GetTimeStep();
        for (const auto& flow : station->GetFlows())
        {
            using Flow = CellDescription::Flow;
            const Flow::Type type = flow.type == ServiceFlow::SF_TYPE_UGS     ? Flow::UGS
                                    : flow.type == ServiceFlow::SF_TYPE_RTPS  ? Flow::RTPS
                                    : flow.type == ServiceFlow::SF_TYPE_NRTPS ? Flow::NRTPS
                                                                              : Flow::BEST_EFFORT;
            described.flows.push_back(
                {flow.downlink, type, station->OpenAccount(flow), flow.reservedRate});
        }
        for (const auto& each : station->GetClasses())
        {
            described.classes.push_back({each.type,
                                         each.GetWindows(),
                                         each.listen,
                                         each.flows,
                                         each.baseStationStarts,
                                         each.EndsOnTraffic(),
                                         each.idleFrames,
                                         each.policy});
        }
    }
}

} // namespace ns3::vacation
