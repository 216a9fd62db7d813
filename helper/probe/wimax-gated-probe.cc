/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-gated-probe.h"

#include "model/analysis/polling/cell-uplink-model.h"
#include "model/policy/message-text.h"

#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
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
    : WimaxProbe(cell, true),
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
    Measurement measurement = MeasurePackets(subject, questions, transient);
    // Less of a backlog than this may be that of one burst, or of one sleep.
    constexpr uint64_t MANY_PACKETS = 50;
    constexpr double MANY_SHARE = 0.05;
    const auto& watch = GetWatch(subject);
    if (subject / m_others.size() != CellRecursion::DOWNLINK &&
        watch.GetQueued() > std::max<double>(MANY_PACKETS, MANY_SHARE * watch.arrivals.GetCount()))
    {
        measurement.notes.push_back(
            Say(watch.GetQueued(),
                " of ",
                watch.arrivals.GetCount(),
                " packets still wait, and have no part in the delays: they need more slots than "
                "they get. Each packet takes at least a whole slot, and only while its station is "
                "awake"));
    }
    if (subject >= m_others.size())
    {
        return measurement;
    }
    measurement.Add("real_time_delay", "s", m_others[subject].realTimeDelay.GetMean(transient));
    measurement.Add("best_effort_throughput",
                    "bit/s",
                    m_others[subject].throughput.GetMean(transient));
    m_others[subject].gates.Report(measurement, transient);

    if (!m_others[subject].chainDriven)
    {
        measurement.unmodelled.emplace_back("real_time_delay");
    }
    if (GetDescription().stations[subject].sleepClasses > 0)
    {
        measurement.unsteady.emplace_back(
            "the station has a sleep class, and the steady-state model has none");
    }
    return measurement;
}

const PollingModel&
WimaxGatedProbe::GetModel()
{
    if (const auto& cell = GetDescription(); !m_model)
    {
        m_model.emplace(m_scheduler->GetLimits(), cell.symbol * cell.slotSymbols, cell.frame);
    }
    return *m_model;
}

QueueMemory
WimaxGatedProbe::Sketch(uint32_t subject, const Arrivals& traffic)
{
    if (subject >= m_others.size())
    {
        return WimaxProbe::Sketch(subject, traffic);
    }
    return SketchPolling(m_scheduler->GetLimits(),
                         subject,
                         GetModel().GetMeanLimit(subject),
                         GetDescription().frame,
                         traffic);
}

void
WimaxGatedProbe::Predict(uint32_t subject,
                         const Arrivals& traffic,
                         const Questions& questions,
                         Forecast& forecast)
{
    const auto& cell = GetDescription();
    if (subject >= m_others.size())
    {
        throw Refuse("the steady-state model is for the nrtPS uplink alone");
    }
    const auto hasRealTime = [](const auto& station) { return station.hasRealTimeUplink; };
    if (m_scheduler->IsDemandDriven() &&
        std::any_of(cell.stations.begin(), cell.stations.end(), hasRealTime))
    {
        throw Refuse(
            "the model needs reservations from chains, and these follow the real-time flows");
    }
    const auto& sizes = traffic.size.GetAtoms();
    if (sizes.empty() || std::any_of(sizes.begin(), sizes.end(), [&cell](const auto& size) {
            return size.value > cell.slotBytes;
        }))
    {
        forecast.violations.emplace_back(
            "some packets take several slots, and the model gives each one");
    }

    const auto station = GateMeter::Predict(GetModel(), subject, traffic, cell.frame, forecast);
    forecast.kind = PredictionKind::APPROXIMATE;
    const auto allow = [&forecast](const std::string& metric, double error) {
        const double value = forecast.FindMain(metric).value();
        forecast.errors[metric] = [=](double /* risk */) {
            return Bounds{value - error, value + error};
        };
    };
    if (const auto delay = GetRealTimeDelay(cell,
                                            m_scheduler->GetLimits(),
                                            subject,
                                            m_scheduler->GetOverhead(subject, true)))
    {
        forecast.Set("real_time_delay", *delay);
        allow("real_time_delay", cell.symbol);
    }
    if (!station)
    {
        return;
    }

    const double shift = GetDelayBeyondWait(cell,
                                            subject,
                                            m_scheduler->GetOverhead(subject, false),
                                            station->GetServedLaw(),
                                            traffic.size.GetMean());
    forecast.SetTimes(
        "delay",
        station->GetMeanWait() + shift,
        [station, shift](double delay) { return station->GetWaitTail(delay - shift); },
        questions);

    // Padding is known to a symbol. A quantile takes the time to the burst's end at its mean.
    const double longest =
        m_scheduler->GetLimits().GetLimit(subject, 0) * cell.slotSymbols * cell.symbol;
    allow("mean_delay", cell.symbol);
    for (const double order : questions.quantiles)
    {
        allow(NameQuantile(order, "delay"), cell.symbol + longest / 2);
    }
}

} // namespace ns3::vacation
