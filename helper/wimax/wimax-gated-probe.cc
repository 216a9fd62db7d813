/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-gated-probe.h"

#include "../../model/analysis/count-law.h"
#include "../../model/analysis/markov-chain.h"
#include "../../model/analysis/memory-sketch.h"
#include "../../model/analysis/reservation-process.h"
#include "../../model/wimax/wimax-cell-core.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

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

bool
WimaxGatedProbe::IsMeasured(const WimaxCell::PacketEvent& event) const
{
    return !event.downlink && event.type == ServiceFlow::SF_TYPE_NRTPS;
}

void
WimaxGatedProbe::NoteArrival(const WimaxCell::PacketEvent& event)
{
    auto& others = m_others[event.station];
    others.started = others.started || !event.downlink;
    others.chainDriven =
        others.chainDriven && (!IsRealTime(event) || (event.arrival == GetCore().frameStart &&
                                                      event.bytes == GetCore().slotBytes));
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
        others.throughput.Add(std::exchange(others.bits, 0),
                              ToSeconds(GetCore().layout.GetPeriod()));
    }
}

Measurement
WimaxGatedProbe::Measure(uint32_t subject, const Questions& questions, Transient transient)
{
    const auto& watch = GetWatch(subject);
    Measurement measurement;
    measurement.AddTimes("delay", watch.delays, questions, transient);
    measurement.Add("real_time_delay", "s", m_others[subject].realTimeDelay.GetMean(transient));
    measurement.Add("best_effort_throughput",
                    "bit/s",
                    m_others[subject].throughput.GetMean(transient));
    m_others[subject].gates.Report(measurement, transient);
    CheckRun(subject, measurement);
    if (!m_others[subject].chainDriven)
    {
        measurement.unmodelled.emplace_back("real_time_delay");
    }
    if (!GetCore().stations[subject]->classes.empty())
    {
        measurement.violations.emplace_back(
            "the station has a sleep class, and the model has none");
    }
    return measurement;
}

const PollingModel&
WimaxGatedProbe::GetModel()
{
    if (const auto& core = GetCore(); !m_model)
    {
        m_model.emplace(m_scheduler->GetLimits(),
                        ToSeconds(core.layout.symbol) * core.slotSymbols,
                        ToSeconds(core.layout.GetPeriod()));
    }
    return *m_model;
}

QueueMemory
WimaxGatedProbe::Sketch(uint32_t subject, const Arrivals& traffic)
{
    return SketchPolling(m_scheduler->GetLimits(),
                         subject,
                         GetModel().GetMeanLimit(subject),
                         ToSeconds(GetCore().layout.GetPeriod()),
                         traffic);
}

std::optional<double>
WimaxGatedProbe::PredictRealTimeDelay(uint32_t subject) const
{
    const auto& core = GetCore();
    const auto& reservations = m_scheduler->GetLimits().GetReservations();
    double symbols = m_scheduler->GetOverhead(subject, true);
    for (uint32_t earlier = 0; earlier < subject; ++earlier)
    {
        symbols += GetMeanSlots(reservations[earlier]) * core.slotSymbols;
    }
    const auto& own = reservations[subject];
    const double mean = GetMeanSlots(own);
    if (mean == 0)
    {
        return std::nullopt;
    }
    const Eigen::RowVectorXd law = SolveStationary(ToMatrix(own.chain));
    for (std::size_t phase = 0; phase < own.slots.size(); ++phase)
    {
        symbols += law[phase] * own.slots[phase] / mean *
                   FrameLayout::CountSymbols(own.slots[phase] * core.slotBytes,
                                             core.stations[subject]->modulation);
    }
    return ToSeconds(core.layout.GetUplinkTime(0)) + symbols * ToSeconds(core.layout.symbol);
}

void
WimaxGatedProbe::Predict(uint32_t subject,
                         const Arrivals& traffic,
                         const Questions& questions,
                         Forecast& forecast)
{
    const auto& core = GetCore();
    const auto hasRealTime = [](const auto& station) {
        return std::any_of(station->flows.begin(), station->flows.end(), [](const WimaxFlow& flow) {
            return !flow.downlink && flow.IsRealTime();
        });
    };
    if (m_scheduler->IsDemandDriven() &&
        std::any_of(core.stations.begin(), core.stations.end(), hasRealTime))
    {
        throw std::invalid_argument(
            "the model needs reservations from chains, and these follow the real-time flows");
    }
    const auto& sizes = traffic.size.GetAtoms();
    if (sizes.empty() || std::any_of(sizes.begin(), sizes.end(), [&core](const auto& size) {
            return size.value > core.slotBytes;
        }))
    {
        forecast.violations.emplace_back(
            "some packets take several slots, and the model gives each one");
    }

    const double frame = ToSeconds(core.layout.GetPeriod());
    const double symbol = ToSeconds(core.layout.symbol);
    const auto station = GateMeter::Predict(GetModel(), subject, traffic.rate, frame, forecast);
    forecast.kind = PredictionKind::APPROXIMATE;
    forecast.tolerance = MODEL_TOLERANCE;
    if (const auto delay = PredictRealTimeDelay(subject))
    {
        forecast.Set("real_time_delay", *delay);
    }
    if (!station)
    {
        return;
    }

    // The model's wait ends at the packet's slot, and its delay at the end of the burst.
    const auto& served = station->GetServedLaw();
    double toBurstEnd = 0;
    for (std::size_t count = 1; count < served.size(); ++count)
    {
        toBurstEnd += served[count] * count *
                      (FrameLayout::CountSymbols(std::lround(count * traffic.size.GetMean()),
                                                 core.stations[subject]->modulation) -
                       core.slotSymbols * (count - 1) / 2.0);
    }
    const double shift =
        frame + symbol * (m_scheduler->GetOverhead(subject, false) + toBurstEnd / GetMean(served));
    forecast.SetTimes(
        "delay",
        station->GetMeanWait() + shift,
        [station, shift](double delay) { return station->GetWaitTail(delay - shift); },
        questions);
}

} // namespace ns3::vacation
