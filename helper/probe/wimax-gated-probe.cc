/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-gated-probe.h"

#include "helper/monitor/attribute-list.h"

#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::vacation
{

namespace
{

bool
IsRealTime(const WimaxCell::PacketEvent& event)
{
    return !event.downlink &&
           (event.type == ServiceFlow::SF_TYPE_UGS || event.type == ServiceFlow::SF_TYPE_RTPS);
}

} // namespace

WimaxGatedProbe::WimaxGatedProbe(Ptr<WimaxCell> cell)
    : WimaxProbe(cell),
      m_scheduler(DynamicCast<GatedUplinkScheduler>(cell->GetUplinkScheduler())),
      m_others(cell->GetNStations())
{
    Listen(m_scheduler, "Gate", MakeCallback(&WimaxGatedProbe::OnGate, this));
}

void
WimaxGatedProbe::NoteArrival(const WimaxCell::PacketEvent& event)
{
    auto& others = m_others[event.station];
    others.started = others.started || !event.downlink;
    if (IsRealTime(event))
    {
        m_slotBytes =
            m_slotBytes > 0 ? m_slotBytes : Read<UintegerValue>(m_scheduler, "PacketSize").Get();
        others.chainDriven = others.chainDriven && event.arrival == GetCell().GetFrameStart() &&
                             event.bytes == m_slotBytes;
    }
}

void
WimaxGatedProbe::NoteDelivery(const WimaxCell::PacketEvent& event)
{
    if (IsRealTime(event))
    {
        m_others[event.station].realTimeDelay.Add(ToSeconds(Simulator::Now() - event.arrival));
    }
    m_others[event.station].bits +=
        !event.downlink && event.type == ServiceFlow::SF_TYPE_BE ? 8 * event.bytes : 0;
}

void
WimaxGatedProbe::OnGate(const GatedCycle& cycle)
{
    if (auto& others = m_others[cycle.station]; others.started)
    {
        others.gates.Add(cycle.queued, cycle.limit, 1);
        others.throughput.Add(std::exchange(others.bits, 0), GetDescription().frame);
    }
}

Measurement
WimaxGatedProbe::Measure(uint32_t subject, const Questions& questions, Transient transient)
{
    Measurement measurement = WimaxProbe::Measure(subject, questions, transient);
    CheckBacklog(subject,
                 "they need more slots than they get. Each packet takes at least a whole slot, and "
                 "only while its station is awake",
                 measurement);
    if (subject >= m_others.size())
    {
        return measurement;
    }
    measurement.Add(metric::REAL_TIME_DELAY, m_others[subject].realTimeDelay.GetMean(transient));
    measurement.Add(metric::BEST_EFFORT_THROUGHPUT,
                    m_others[subject].throughput.GetMean(transient));
    m_others[subject].gates.Report(measurement, transient);

    if (!m_others[subject].chainDriven)
    {
        measurement.unmodelled.push_back(metric::REAL_TIME_DELAY);
    }
    if (GetDescription().stations[subject].sleepClasses > 0)
    {
        measurement.reasons.Add(
            Reason::UNSTEADY_RUN,
            "the station has a sleep class, and the steady-state model has none");
    }
    return measurement;
}

Probe::Description
WimaxGatedProbe::Describe()
{
    Description description = WimaxProbe::Describe();
    description.settings += ListAttributeValues(*m_scheduler);
    return description;
}

} // namespace ns3::vacation
