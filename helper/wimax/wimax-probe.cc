/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-probe.h"

#include "../../model/policy/message-text.h"
#include "../../model/wimax/wimax-cell-core.h"

#include "ns3/cell-uplink-scheduler.h"
#include "ns3/simulator.h"

namespace ns3::vacation
{

WimaxProbe::WimaxProbe(Ptr<WimaxCell> cell)
    : m_cell(cell)
{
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
WimaxProbe::Prepare()
{
    m_cell->GetUplinkScheduler()->Prepare();
    m_traffic.clear();
}

const CellCore&
WimaxProbe::GetCore() const
{
    return m_cell->GetCore();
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

void
WimaxProbe::OnArrival(const WimaxCell::PacketEvent& event)
{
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
    if (event.station == WimaxCell::NO_STATION)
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
