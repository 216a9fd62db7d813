/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "frame-planner.h"

#include "model/policy/uplink-rule-check.h"

#include <algorithm>
#include <numeric>

namespace ns3::vacation
{

namespace
{

using Flow = CellDescription::Flow;

constexpr uint32_t GUARD = 1;
constexpr uint32_t BROADCAST_SYMBOL_BYTES = 12;

bool
IsRealTime(const Flow& flow)
{
    return flow.type <= Flow::RTPS;
}

} // namespace

FramePlanner::FramePlanner(const CellDescription& cell, std::vector<StationState>& stations)
    : m_cell(cell),
      m_stations(stations),
      m_responses(cell.stations.size())
{
    if (cell.rule)
    {
        m_rule = ForkRule(*cell.rule);
        m_ruleFrame = OutlineFrame(cell);
    }
    for (const auto& station : cell.stations)
    {
        for (std::size_t i = 0; i < m_shares.size(); ++i)
        {
            m_shares[i].AddStation(uint64_t{station.creditFrames} *
                                   (i >= 2 ? cell.downlinkSymbols : cell.uplinkSymbols));
        }
    }
}

bool
FramePlanner::Waits(uint32_t station, uint32_t flow) const
{
    const FlowQueue& queue = m_stations[station].flows[flow];
    return m_cell.stations[station].flows[flow].downlink ? !queue.waiting.empty()
                                                         : queue.requested > 0;
}

template <typename Serve>
void
FramePlanner::TakeTurns(bool downlink, bool realTime, const Serve& serve)
{
    const auto findBacklog = [&](uint32_t station) {
        StationSleep::Flows backlog = 0;
        const auto& flows = m_cell.stations[station].flows;
        for (uint32_t flow = 0; flow < flows.size(); ++flow)
        {
            const bool counts = flows[flow].downlink == downlink &&
                                IsRealTime(flows[flow]) == realTime && Waits(station, flow);
            backlog |= StationSleep::Flows{counts} << flow;
        }
        return backlog;
    };
    FairShare& share = m_shares[2 * downlink + realTime];
    for (uint32_t station = 0; station < m_stations.size(); ++station)
    {
        const auto backlog = findBacklog(station);
        share.Note(station,
                   backlog == 0                                 ? FairShare::IDLE
                   : (backlog & ~m_stations[station].away) == 0 ? FairShare::AWAY
                                                                : FairShare::READY);
    }
    for (const uint32_t station : share.TakeOrder(m_frame))
    {
        std::array<uint32_t, 64> ready{};
        uint32_t count = 0;
        const auto backlog = findBacklog(station) & ~m_stations[station].away;
        for (uint32_t flow = 0; flow < m_stations[station].flows.size(); ++flow)
        {
            ready[count] = flow;
            count += backlog >> flow & 1;
        }
        uint32_t symbols = 0;
        for (uint32_t i = 0; i < count; ++i)
        {
            symbols += serve(station, ready[(share.GetTurns(station) + i) % count]);
        }
        share.Charge(station, symbols);
    }
}

uint32_t
FramePlanner::PlanPolls(uint32_t end)
{
    const uint32_t count = m_stations.size();
    const uint32_t firstIdle = m_nextPolled;
    uint32_t used = 0;
    for (const bool busy : {true, false})
    {
        for (uint32_t i = 0, index = (busy ? m_frame : firstIdle) % count; i < count;
             ++i, index = index + 1 < count ? index + 1 : 0)
        {
            StationState& station = m_stations[index];
            if (!station.entered || !station.sleep.IsReachable())
            {
                continue;
            }
            bool hasTraffic = false;
            for (uint32_t flow = 0; flow < station.flows.size(); ++flow)
            {
                hasTraffic = hasTraffic || (Waits(index, flow) && (station.away >> flow & 1) == 0);
            }
            if (hasTraffic != busy)
            {
                continue;
            }
            const uint32_t symbols = m_cell.stations[index].pollSymbols;
            if (used + symbols > std::min(end, m_cell.uplinkSymbols / 2) ||
                uplink.size() >= m_cell.maxAllocations / 2)
            {
                return used;
            }
            uplink.push_back({index, 0, used, 0});
            station.polled = true;
            used += symbols;
            m_nextPolled = busy ? m_nextPolled : index + 1;
        }
    }
    return used;
}

void
FramePlanner::Grant(uint32_t station,
                    uint32_t flow,
                    uint32_t start,
                    uint32_t symbols,
                    uint32_t bytes)
{
    uplink.push_back({station, flow, start, symbols});
    FlowQueue& queue = m_stations[station].flows[flow];
    queue.granted += bytes;
    queue.requested -= std::min(queue.requested, bytes);
}

void
FramePlanner::PlanGrants(const FrameRecord& record)
{
    uint32_t start = PlanPolls(record.uplinkEnd);
    uint32_t others = 0;
    for (uint32_t index = 0; index < m_stations.size(); ++index)
    {
        const auto& station = m_cell.stations[index];
        for (uint32_t flow = 0; flow < station.flows.size(); ++flow)
        {
            const uint32_t bytes = m_stations[index].flows[flow].requested;
            const bool counts = bytes > 0 && !IsRealTime(station.flows[flow]) &&
                                (m_stations[index].away >> flow & 1) == 0;
            others += counts ? station.CountSymbols(bytes) + GUARD : 0;
        }
    }
    for (const bool realTime : {true, false})
    {
        const uint32_t end =
            record.uplinkEnd -
            (realTime
                 ? std::min({others, record.uplinkEnd, m_cell.uplinkSymbols / FairShare::FLOOR})
                 : 0);
        TakeTurns(false, realTime, [&](uint32_t index, uint32_t flow) {
            if (start + GUARD >= end ||
                record.otherAllocations + uplink.size() >= m_cell.maxAllocations)
            {
                return 0U;
            }
            const auto& station = m_cell.stations[index];
            const uint32_t wanted = m_stations[index].flows[flow].requested;
            const uint32_t symbols = std::min(station.CountSymbols(wanted), end - start - GUARD);
            const uint32_t room = symbols * station.symbolBytes;
            Grant(index,
                  flow,
                  start,
                  symbols,
                  room >= wanted ? wanted : room - FlowQueue::FRAGMENT_HEADERS);
            start += symbols + GUARD;
            return symbols;
        });
    }
}

void
FramePlanner::PlanByRule(const FrameRecord& record)
{
    m_ruleFrame.number = m_frame;
    m_ruleFrame.start = PlanPolls(record.uplinkEnd);
    m_ruleFrame.end = record.uplinkEnd;
    m_ruleFrame.maxGrants = m_cell.maxAllocations - record.otherAllocations - uplink.size();
    for (uint32_t index = 0; index < m_stations.size(); ++index)
    {
        for (auto& flow : m_ruleFrame.stations[index].flows)
        {
            flow.canSend = (m_stations[index].away >> flow.number & 1) == 0;
            flow.requested = flow.canSend ? m_stations[index].flows[flow.number].requested : 0;
        }
    }
    constexpr uint32_t CUT_BYTES = 10; // What a packet grows by when it is cut in two
    for (const auto& [station, flow, start, symbols] : TakeGrants(*m_rule, m_ruleFrame))
    {
        const uint32_t wanted = m_stations[station].flows[flow].requested;
        const uint32_t room = symbols * m_cell.stations[station].symbolBytes;
        const bool justFits = wanted <= room && wanted + CUT_BYTES > room;
        Grant(station, flow, start, symbols, justFits ? wanted : room - CUT_BYTES);
    }
}

void
FramePlanner::ShareSlots(uint32_t station, bool realTime, uint32_t start, uint32_t slots)
{
    const auto& flows = m_cell.stations[station].flows;
    std::array<uint32_t, 64> order{};
    uint32_t count = 0;
    for (const auto type :
         {realTime ? Flow::UGS : Flow::NRTPS, realTime ? Flow::RTPS : Flow::BEST_EFFORT})
    {
        for (uint32_t flow = 0; flow < flows.size(); ++flow)
        {
            order[count] = flow;
            count += !flows[flow].downlink && flows[flow].type == type &&
                     (m_stations[station].away >> flow & 1) == 0;
        }
    }
    for (uint32_t i = 0; i < count; ++i)
    {
        // The last real-time flow gets what is left of the reservation, unasked.
        const uint32_t flow = order[i];
        FlowQueue& queue = m_stations[station].flows[flow];
        const uint32_t requested = queue.requested / m_cell.slotBytes;
        const uint32_t wanted = realTime && i + 1 == count   ? slots
                                : queue.ugs.CountSlots() > 0 ? queue.ugs.GetDemand(requested)
                                                             : requested;
        const uint32_t granted = std::min(slots, wanted);
        queue.ugs.Serve(granted);
        if (granted > 0)
        {
            Grant(station, flow, start, granted * m_cell.slotSymbols, granted * m_cell.slotBytes);
            start += granted * m_cell.slotSymbols + GUARD;
            slots -= granted;
        }
    }
}

void
FramePlanner::PlanGated(const FrameRecord& record)
{
    const uint32_t count = m_stations.size();
    const uint32_t reserved = std::accumulate(record.reserved.begin(), record.reserved.end(), 0U);
    uint32_t poll = 0;
    uint32_t realTimeSlot = 0;
    uint32_t otherSlot = reserved;
    for (uint32_t index = 0; index < count; ++index)
    {
        StationState& station = m_stations[index];
        station.polled = station.entered && station.sleep.IsReachable();
        if (station.polled)
        {
            uplink.push_back({index, 0, poll, 0});
        }
        for (uint32_t flow = 0; station.entered && flow < station.flows.size(); ++flow)
        {
            if ((station.away >> flow & 1) != 0)
            {
                station.flows[flow].ugs.Sleep();
            }
        }
        const uint32_t limit = m_cell.gated->GetLimit(index, reserved);
        ShareSlots(index,
                   true,
                   m_cell.overheads[index] + realTimeSlot * m_cell.slotSymbols,
                   record.reserved[index]);
        ShareSlots(index,
                   false,
                   m_cell.overheads[count + index] + otherSlot * m_cell.slotSymbols,
                   limit);
        poll += m_cell.stations[index].pollSymbols;
        realTimeSlot += record.reserved[index];
        otherSlot += limit;
    }
}

uint32_t
FramePlanner::GetRoom(uint32_t station) const
{
    const auto& rule = m_cell.stations[station];
    const uint32_t bytes = m_stations[station].burstBytes;
    return (m_free + rule.CountSymbols(bytes)) * rule.symbolBytes - bytes;
}

bool
FramePlanner::AddToBurst(uint32_t station, uint32_t bytes)
{
    if (bytes == 0 || bytes > GetRoom(station))
    {
        return false;
    }
    uint32_t& burst = m_stations[station].burstBytes;
    m_free -= m_cell.stations[station].CountSymbols(burst + bytes) -
              m_cell.stations[station].CountSymbols(burst);
    burst += bytes;
    return true;
}

void
FramePlanner::PlanData(bool realTime, uint32_t spare)
{
    spare = std::min(spare, m_free);
    m_free -= spare;
    TakeTurns(true, realTime, [this](uint32_t index, uint32_t flow) {
        StationState& station = m_stations[index];
        const uint32_t before = m_free;
        while (AddToBurst(index, station.flows[flow].Take(GetRoom(index))))
        {
            station.served |= StationSleep::Flows{1} << flow;
        }
        station.sleep.NoteAtBase(flow, false);
        return before - m_free;
    });
    m_free += spare;
}

void
FramePlanner::Plan(const FrameRecord& record)
{
    m_frame = record.number;
    uint32_t indicated = 0;
    indicates = false;
    for (uint32_t index = 0; index < m_stations.size(); ++index)
    {
        StationState& station = m_stations[index];
        std::array<StationSleep::Flows, 2> backlog{};
        for (uint32_t flow = 0; flow < station.flows.size(); ++flow)
        {
            station.flows[flow].granted = 0;
            backlog[m_cell.stations[index].flows[flow].downlink] |=
                StationSleep::Flows{Waits(index, flow)} << flow;
        }
        const auto messages = station.entered
                                  ? station.sleep.StartFrame(m_frame, backlog[1], backlog[0])
                                  : StationSleep::Messages{};
        indicates = indicates || messages.listens;
        indicated += messages.indicated;
        m_responses[index] = messages.responseBytes;
        station.radio = station.sleep.GetRadio();
        station.away = station.entered ? station.sleep.GetAway() : ~StationSleep::Flows{0};
        station.polled = false;
        station.served = station.burstBytes = 0;
    }

    uplink.clear();
    if (m_rule)
    {
        PlanByRule(record);
    }
    else
    {
        m_cell.gated ? PlanGated(record) : PlanGrants(record);
    }
    for (StationState& station : m_stations)
    {
        // A polled station that stays silent has nothing left.
        for (uint32_t flow = 0; station.polled && flow < station.flows.size(); ++flow)
        {
            station.flows[flow].requested *= station.away >> flow & 1;
        }
    }

    // An indication has seven bytes of headers, a format bit, a count, and ten bits for each id.
    auto bytes = static_cast<uint32_t>(
        m_cell.emptyMapBytes + m_cell.allocationBytes * (record.otherAllocations + uplink.size()) +
        record.descriptorBytes);
    const uint32_t indication = 7 + (9 + 10 * indicated + 7) / 8;
    indicates = indicates && bytes + indication <= m_cell.downlinkSymbols * BROADCAST_SYMBOL_BYTES;
    bytes += indicates ? indication : 0;
    broadcastSymbols = (bytes + BROADCAST_SYMBOL_BYTES - 1) / BROADCAST_SYMBOL_BYTES;
    m_free = m_cell.downlinkSymbols - std::min(m_cell.downlinkSymbols, broadcastSymbols);
    for (const auto& [station, size] : record.entryBytes)
    {
        AddToBurst(station, size);
    }
    for (uint32_t index = 0; index < m_stations.size(); ++index)
    {
        m_stations[index].getsResponse = AddToBurst(index, m_responses[index]);
    }
    const uint32_t spare = m_cell.downlinkSymbols / FairShare::FLOOR;
    PlanData(true, spare);
    const bool wasCut = m_free <= spare;
    PlanData(false, 0);
    if (wasCut)
    {
        PlanData(true, 0);
    }
}

} // namespace ns3::vacation
