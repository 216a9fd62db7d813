/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gated-cell-mechanism.h"

#include "model/analysis/polling/cell-uplink-model.h"
#include "model/analysis/recursion/own-draws.h"
#include "model/analysis/run-length/queue-memories.h"
#include "model/prediction/meter/gate-meter.h"

namespace ns3::vacation
{

void
GatedCellMechanism::Solve(uint32_t subject,
                          const Arrivals& law,
                          const Traffic& /* traffic */,
                          const Questions& questions,
                          Forecast& forecast) const
{
    const std::size_t stations = cell.stations.size();
    if (subject >= stations)
    {
        throw Refuse("the steady-state model is for the nrtPS uplink alone");
    }
    if (followsDemand)
    {
        throw Refuse(
            "the model needs reservations from chains, and these follow the real-time flows");
    }
    if (law.size.GetGreatest() > cell.slotBytes)
    {
        forecast.reasons.Add(Reason::OUTSIDE_MODEL,
                             "some packets take several slots, and the model gives each one");
    }

    const auto station =
        GateMeter::Predict(GetModel(), subject, law, cell.frame, questions, forecast);
    forecast.kind = PredictionKind::APPROXIMATE;
    if (const auto delay = GetRealTimeDelay(cell, *cell.gated, subject, cell.overheads.at(subject)))
    {
        forecast.Set(metric::REAL_TIME_DELAY, *delay);
        forecast.SetError(metric::REAL_TIME_DELAY, cell.symbol);
    }
    if (!station)
    {
        return;
    }
    const double shift = GetDelayBeyondWait(cell,
                                            subject,
                                            cell.overheads.at(stations + subject),
                                            station->GetServedLaw(),
                                            law.size.GetMean());
    forecast.SetTimes(
        metric::DELAY,
        station->GetMeanWait() + shift,
        [station, shift](double delay) { return station->GetWaitTail(delay - shift); },
        questions);

    // Padding is known to a symbol. A quantile takes the time to the burst's end at its mean.
    const double longest = cell.gated->GetLimit(subject, 0) * cell.slotSymbols * cell.symbol;
    for (const auto& [metric, kinds] : forecast.values)
    {
        if (metric.order > 0 || metric == metric::MEAN_DELAY)
        {
            forecast.SetError(metric, cell.symbol + (metric.order > 0 ? longest / 2 : 0));
        }
    }
}

QueueMemory
GatedCellMechanism::GetMemory(uint32_t subject, const Arrivals& law, const Traffic& traffic) const
{
    return subject < cell.stations.size() ? GetPollingMemory(*cell.gated,
                                                             subject,
                                                             GetModel().GetMeanLimit(subject),
                                                             cell.frame,
                                                             law)
                                          : CellMechanism::GetMemory(subject, law, traffic);
}

std::unique_ptr<DrawSource>
GatedCellMechanism::CreateDraws(uint64_t seed) const
{
    return std::make_unique<ReservationDraws>(*cell.gated, seed, true);
}

const PollingModel&
GatedCellMechanism::GetModel() const
{
    return m_model ? *m_model
                   : m_model.emplace(*cell.gated, cell.symbol * cell.slotSymbols, cell.frame);
}

} // namespace ns3::vacation
