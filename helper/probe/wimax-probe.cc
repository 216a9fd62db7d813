/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-probe.h"

#include "model/policy/message-text.h"

#include "ns3/cell-uplink-scheduler.h"
#include "ns3/simulator.h"

namespace ns3::vacation
{

WimaxProbe::WimaxProbe(Ptr<WimaxCell> cell)
    : m_start(Simulator::Now()),
      m_cell(cell)
{
    Listen(cell, "Frame", MakeCallback(&WimaxProbe::OnFrame, this));
    Listen(cell, "Arrival", MakeCallback(&WimaxProbe::OnArrival, this));
    Listen(cell, "Delivery", MakeCallback(&WimaxProbe::OnDeparture, this));
    Listen(cell, "Drop", MakeCallback(&WimaxProbe::OnDeparture, this));
}

uint32_t
WimaxProbe::GetNSubjects() const
{
    return m_cell->GetNStations();
}

std::string
WimaxProbe::GetName(uint32_t subject) const
{
    return Say("station ", subject);
}

void
WimaxProbe::Start()
{
    const auto hear = [this](const std::string& change) {
        if (Simulator::Now().IsStrictlyPositive())
        {
            m_changes.Add(change);
        }
    };
    ListenToChanges(m_cell, hear);
    ListenToChanges(m_cell->GetBsSleepManager(), hear);
    for (uint32_t i = 0; i < GetNSubjects(); ++i)
    {
        ListenToChanges(m_cell->GetSsSleepManager(i), hear);
        ListenToChanges(m_cell->GetSsSleepManager(i)->GetRadio(), hear);
    }
}

void
WimaxProbe::OnFrame(uint64_t /* frame */)
{
    m_end = Simulator::Now().GetTimeStep();
}

Ticks
WimaxProbe::GetEnd() const
{
    return m_end;
}

void
WimaxProbe::CheckRun(uint32_t subject, Measurement& measurement)
{
    CheckDrops(subject, {}, measurement);
    Append(measurement.violations, m_changes.Get());
}

void
WimaxProbe::Prepare()
{
    m_cell->GetUplinkScheduler()->Prepare();
    m_traffic.clear();
    m_description.reset();
}

const WimaxCell&
WimaxProbe::GetCell() const
{
    return *m_cell;
}

const CellDescription&
WimaxProbe::GetDescription()
{
    if (!m_description)
    {
        m_cell->Describe(m_description.emplace());
    }
    return *m_description;
}

const std::vector<std::optional<Arrivals>>&
WimaxProbe::GetAllTraffic()
{
    while (m_traffic.size() < GetNSubjects())
    {
        m_traffic.push_back(TrafficSurvey(GetWatch(m_traffic.size())).traffic);
    }
    return m_traffic;
}

bool
WimaxProbe::IsEarly(const WimaxCell::PacketEvent& event) const
{
    // One of the installation's very instant may have come before it.
    return m_start.IsStrictlyPositive() && event.arrival <= m_start;
}

void
WimaxProbe::OnArrival(const WimaxCell::PacketEvent& event)
{
    if (IsEarly(event))
    {
        return;
    }
    if (IsMeasured(event))
    {
        GetWatch(event.station).NoteArrival(event.arrival.GetTimeStep());
        GetWatch(event.station).Survey(event.arrival.GetTimeStep(), event.bytes);
    }
    NoteArrival(event);
}

void
WimaxProbe::OnDeparture(const WimaxCell::PacketEvent& event)
{
    if (event.station == WimaxCell::NO_STATION || IsEarly(event))
    {
        return;
    }
    const Time now = Simulator::Now();
    if (IsMeasured(event))
    {
        auto& watch = GetWatch(event.station);
        const PacketRecord record{event.arrival, event.start, now, event.bytes, event.dropped};
        if (event.dropped)
        {
            watch.NoteDrop(now.GetTimeStep(), event.dropped);
        }
        else
        {
            const Ticks delay = (now - event.arrival).GetTimeStep();
            watch.NoteDelivery(now.GetTimeStep(),
                               (event.start - event.arrival).GetTimeStep(),
                               delay);
            watch.Follow(record, delay);
        }
        if (onPacket)
        {
            onPacket(event.station, record);
        }
    }
    if (!event.dropped)
    {
        NoteDelivery(event);
    }
}

} // namespace ns3::vacation
