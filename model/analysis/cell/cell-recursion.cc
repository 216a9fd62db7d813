/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cell-recursion.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ns3::vacation
{

namespace
{

constexpr uint32_t CONTENTION_SLOTS = 4;
constexpr uint32_t CONTENTION_SYMBOLS = 8;

} // namespace

CellRecursion::CellRecursion(CellDescription cell,
                             std::vector<QueueListener*> listeners,
                             Frames frames,
                             DrawSource* draws)
    : m_cell(std::move(cell)),
      m_listeners(std::move(listeners)),
      m_frames(std::move(frames)),
      m_draws(draws),
      m_shown(m_cell.stations.size(), RadioState::IDLE),
      m_planner(m_cell, m_stations)
{
    for (uint32_t i = 0; i < m_cell.stations.size(); ++i)
    {
        m_stations.push_back({StationSleep(m_cell, i),
                              std::vector<FlowQueue>(m_cell.stations[i].flows.size()),
                              !m_frames});
        for (uint32_t flow = 0; flow < m_stations[i].flows.size(); ++flow)
        {
            m_stations[i].flows[flow].ugs = m_cell.stations[i].flows[flow].ugs;
        }
    }
    for (QueueListener* listener : m_listeners)
    {
        m_radios.push_back(dynamic_cast<RadioListener*>(listener));
    }
    m_own.otherAllocations = 1;
    m_own.uplinkEnd = m_cell.uplinkSymbols - CONTENTION_SYMBOLS;
    m_own.hasContention = true;
    m_own.reserved.resize(m_stations.size());
}

uint32_t
CellRecursion::CountGroups(bool gated)
{
    return gated ? BEST_EFFORT + 1 : 2;
}

uint32_t
CellRecursion::FindGroup(bool gated, const CellDescription::Flow& flow)
{
    if (!gated)
    {
        return flow.downlink ? 0 : 1;
    }
    return flow.downlink                                     ? DOWNLINK
           : flow.type == CellDescription::Flow::NRTPS       ? POLLED
           : flow.type == CellDescription::Flow::BEST_EFFORT ? BEST_EFFORT
                                                             : REAL_TIME;
}

uint32_t
CellRecursion::FindSubject(uint32_t station, uint32_t flow) const
{
    return station + m_stations.size() *
                         FindGroup(m_cell.SplitsUplinks(), m_cell.stations[station].flows[flow]);
}

QueueListener&
CellRecursion::GetListener(uint32_t subject)
{
    return subject < m_listeners.size() ? *m_listeners[subject] : m_nobody;
}

StationSleep::Flows
CellRecursion::GetBacklog(uint32_t station) const
{
    StationSleep::Flows backlog = 0;
    const auto& flows = m_stations[station].flows;
    for (uint32_t flow = 0; flow < flows.size(); ++flow)
    {
        backlog |= StationSleep::Flows{!m_cell.stations[station].flows[flow].downlink &&
                                       !flows[flow].waiting.empty()}
                   << flow;
    }
    return backlog;
}

bool
CellRecursion::Offer(uint32_t subject, const FlowPacket& packet)
{
    Advance(packet.arrival);
    const uint32_t index = subject % m_stations.size();
    StationState& station = m_stations[index];
    uint32_t flow = packet.flow;
    if (flow == FlowPacket::ANY_FLOW)
    {
        for (flow = 0; flow < station.flows.size() && FindSubject(index, flow) != subject; ++flow)
        {
        }
    }
    if (flow >= station.flows.size())
    {
        throw std::invalid_argument("the station has no flow for the declared traffic");
    }

    QueueListener& listener = GetListener(FindSubject(index, flow));
    listener.OnArrival(packet.arrival);
    if (station.flows[flow].waiting.size() >= m_cell.bufferLimit)
    {
        listener.OnDrop(packet.arrival, "Buffer full");
        return true;
    }
    if (!m_cell.stations[index].flows[flow].downlink && station.entered)
    {
        station.sleep.NoteAtStation(flow);
    }
    station.flows[flow].waiting.push_back({packet.arrival, 0, packet.bytes, flow});
    ++m_queued;
    m_lastDelivery = m_frame;
    return true;
}

const FrameRecord*
CellRecursion::FindNextFrame(Ticks time)
{
    if (m_frames)
    {
        const FrameRecord* record = m_frames(m_frame + 1);
        return record && record->isScheduled && record->start <= time ? record : nullptr;
    }
    // The frames in which nothing waits and no window ends are passed over. A user's rule may
    // count them, so it sees each.
    uint64_t number = m_frame + 1;
    if (m_queued == 0 && !m_cell.gated && !m_cell.rule && m_frame > 0 && time > 0)
    {
        uint64_t change = (time - 1) / m_cell.frameTicks + 1;
        for (const StationState& station : m_stations)
        {
            change = std::min(change, station.sleep.GetNextChange());
        }
        number = std::max(number, change);
    }
    m_own.number = number;
    m_own.start = CheckTicks((number - 1) * m_cell.frameTicks);
    if (m_own.start >= time)
    {
        return nullptr;
    }
    // Only the sum of the reservations moves an nrtPS packet.
    m_own.reserved[0] = m_draws ? m_draws->Next(1, 0)->value : 0;
    return &m_own;
}

bool
CellRecursion::Advance(Ticks time)
{
    // A flow that is never served is given up after the longest possible sleep window.
    constexpr uint64_t PATIENCE = 140000;
    for (;;)
    {
        while (m_taken < m_steps.size() && m_steps[m_taken].time <= time)
        {
            Take(Step(m_steps[m_taken++]));
        }
        const bool isDone =
            m_taken < m_steps.size() ||
            (time == FOREVER && (m_queued == 0 || m_frame > m_lastDelivery + PATIENCE));
        const FrameRecord* record = isDone ? nullptr : FindNextFrame(time);
        if (!record)
        {
            return true;
        }
        EndFrame(record->heard);
        BeginFrame(*record);
    }
}

void
CellRecursion::EndFrame(const std::vector<uint32_t>& heard)
{
    uint32_t taken = 0;
    for (uint32_t index = 0; index < m_stations.size(); ++index)
    {
        StationState& station = m_stations[index];
        if (!std::exchange(station.contends, false))
        {
            continue;
        }
        // After a try that brought no poll, a station sits out half of the frames. In one slot, the
        // first is heard.
        const uint32_t slot =
            m_frames ? 0 : m_backoff() % (CONTENTION_SLOTS * (station.contended ? 2 : 1));
        if (slot < CONTENTION_SLOTS)
        {
            const bool isHeard = m_frames ? std::count(heard.begin(), heard.end(), index) > 0
                                          : (taken >> slot & 1) == 0;
            station.contended = Request(index, 2, isHeard);
            taken |= uint32_t{station.contended} << slot;
        }
    }
}

void
CellRecursion::BeginFrame(const FrameRecord& record)
{
    m_frame = record.number;
    m_start = record.start;
    m_hasContention = record.hasContention;
    ++m_planned;
    for (const uint32_t index : record.entered)
    {
        m_stations[index].entered = true;
    }
    m_planner.Plan(record);

    m_steps.clear();
    m_taken = 0;
    const uint32_t count = m_stations.size();
    Ticks time = m_start + m_planner.broadcastSymbols * m_cell.broadcastTicks;
    for (uint32_t index = 0; index < count; ++index)
    {
        SetRadio(index, m_start, m_stations[index].radio);
        if (m_stations[index].entered && m_stations[index].radio != RadioState::ASLEEP)
        {
            m_steps.push_back({time, Step::READ_MAPS, index});
        }
    }
    for (uint32_t i = 0, index = m_frame % count; i < count;
         ++i, index = index + 1 < count ? index + 1 : 0)
    {
        if (const uint32_t bytes = m_stations[index].burstBytes; bytes > 0)
        {
            time += m_cell.pauseTicks;
            m_steps.push_back({time, Step::BURST_BEGINS, index});
            time += m_cell.stations[index].CountSymbols(bytes) * m_cell.stations[index].blockTicks;
            m_steps.push_back({time, Step::BURST_ENDS, index});
        }
    }
    const std::size_t downlink = m_steps.size();
    for (const auto& [station, flow, start, symbols] : m_planner.uplink)
    {
        m_steps.push_back({m_start + m_cell.uplinkTicks + start * m_cell.symbolTicks,
                           symbols == 0 ? Step::POLL : Step::GRANT,
                           station,
                           flow,
                           symbols});
    }
    std::sort(m_steps.begin() + downlink, m_steps.end(), [](const Step& a, const Step& b) {
        return a.time < b.time;
    });
}

void
CellRecursion::Take(const Step& step)
{
    StationState& station = m_stations[step.station];
    switch (step.kind)
    {
    case Step::READ_MAPS:
        if (m_planner.indicates)
        {
            station.sleep.HearIndication();
        }
        station.contends = m_hasContention && !station.polled && GetBacklog(step.station) != 0;
        break;
    case Step::BURST_BEGINS:
        SetRadio(step.station, step.time, station.served != 0 ? RadioState::BUSY : station.radio);
        break;
    case Step::BURST_ENDS:
        SetRadio(step.station, step.time, station.radio);
        if (station.getsResponse)
        {
            station.sleep.HearResponse(GetBacklog(step.station));
        }
        for (uint32_t flow = 0; station.served >> flow != 0; ++flow)
        {
            if ((station.served >> flow & 1) != 0)
            {
                station.sleep.NoteAtStation(flow);
                Deliver(step.station, flow, step.time);
            }
        }
        break;
    case Step::POLL:
        station.contended = false;
        station.sleep.AnswerPoll(GetBacklog(step.station));
        Request(step.station, UINT32_MAX, true);
        break;
    case Step::GRANT:
        SendData(step);
        break;
    case Step::GRANT_ENDS:
        SetRadio(step.station, step.time, station.radio);
        Deliver(step.station, step.flow, step.time);
        break;
    }
}

bool
CellRecursion::Request(uint32_t index, uint32_t most, bool heard)
{
    StationState& station = m_stations[index];
    const StationSleep::Flows asking = GetBacklog(index) & ~station.sleep.GetSilent();
    uint32_t sent = 0;
    for (uint32_t flow = 0; asking >> flow != 0 && sent < most; ++flow)
    {
        FlowQueue& queue = station.flows[flow];
        const uint32_t bytes =
            (asking >> flow & 1) != 0
                ? queue.GetRequest(m_start + m_cell.uplinkTicks, m_cell.slotBytes)
                : 0;
        sent += bytes > 0;
        if (bytes > 0 && heard)
        {
            queue.requested = bytes - std::min(bytes, queue.granted);
            station.sleep.NoteAtBase(flow, true);
        }
    }
    return sent > 0;
}

void
CellRecursion::SendData(const Step& step)
{
    const auto& rule = m_cell.stations[step.station];
    FlowQueue& queue = m_stations[step.station].flows[step.flow];
    uint32_t bytes = 0;
    for (uint32_t slots = m_cell.gated ? step.symbols / m_cell.slotSymbols : UINT32_MAX, pdu = 1;
         slots > 0 && pdu > 0;
         --slots)
    {
        pdu = queue.Take(m_cell.gated ? m_cell.slotBytes : step.symbols * rule.symbolBytes - bytes);
        bytes += pdu;
    }
    if (bytes > 0)
    {
        // A guard symbol keeps the burst's end before the next step.
        SetRadio(step.station, step.time, RadioState::BUSY, true);
        m_steps[--m_taken] = {step.time + rule.CountSymbols(bytes) * rule.blockTicks,
                              Step::GRANT_ENDS,
                              step.station,
                              step.flow};
    }
}

void
CellRecursion::Deliver(uint32_t station, uint32_t flow, Ticks now)
{
    auto& onAir = m_stations[station].flows[flow].onAir;
    for (const TracedPacket& packet : onAir)
    {
        QueueListener& listener = GetListener(FindSubject(station, flow));
        listener.OnStart(now, packet);
        listener.OnDeparture(packet.Depart(now));
        m_lastDelivery = m_frame;
    }
    m_queued -= onAir.size();
    onAir.clear();
}

void
CellRecursion::SetRadio(uint32_t station, Ticks now, RadioState state, bool sending)
{
    if (std::exchange(m_shown[station], state) != state)
    {
        const int depth = state == RadioState::ASLEEP
                              ? m_cell.stations[station].radio.ChooseDepth(
                                    m_stations[station].sleep.CountSleepFrames() * m_cell.frame)
                              : 0;
        for (uint32_t subject = station; subject < m_listeners.size(); subject += m_stations.size())
        {
            if (m_radios[subject])
            {
                m_radios[subject]->OnRadio(now, state, sending, depth);
            }
        }
    }
}

void
CellRecursion::Resume(const ServerState& /* state */)
{
    throw std::invalid_argument("the recursion of a cell starts with the cell");
}

uint64_t
CellRecursion::GetNSteps() const
{
    uint64_t steps = m_planned;
    for (const StationState& station : m_stations)
    {
        steps += station.sleep.GetNAsked();
    }
    return steps;
}

} // namespace ns3::vacation
