/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gate-meter.h"

#include "model/policy/message-text.h"

#include <algorithm>

namespace ns3::vacation
{

void
GateMeter::Add(uint32_t queued, uint32_t limit, uint64_t cycles)
{
    // At full weight, the few gates of a long silence would decide the mean from within one batch,
    // where no interval sees their error. A longer silence says no more about the chains.
    constexpr uint64_t MAX_WEIGHT = 16;
    const double weight = std::min(cycles, MAX_WEIGHT);
    m_limit.Add(limit * weight, weight);
    m_queued.Add(queued, cycles);
}

void
GateMeter::ForgoIntervals()
{
    m_queued.ForgoIntervals();
}

void
GateMeter::Report(Measurement& measurement, Transient transient) const
{
    measurement.Add(metric::MEAN_LIMIT, m_limit.GetMean(transient));
    measurement.Add(metric::STABILITY_MARGIN);
    measurement.spreads.push_back({metric::GATE_QUEUE, &m_queued});
}

std::optional<PollingStation>
GateMeter::Predict(const PollingModel& model,
                   uint32_t station,
                   const Arrivals& traffic,
                   double cycle,
                   const Questions& questions,
                   Forecast& forecast)
{
    const double rate = traffic.rate;
    const double limit = model.GetMeanLimit(station);
    forecast.Set(metric::MEAN_LIMIT, limit);
    forecast.Set(metric::STABILITY_MARGIN, limit - rate * cycle);
    if (limit == 0)
    {
        forecast.reasons.Add(Reason::OVERLOAD,
                             Say("station ", station, " is unstable: its limit is always 0"));
        return std::nullopt;
    }
    if (!forecast.CheckLoad(rate * cycle / limit, questions))
    {
        forecast.reasons.back().detail.insert(0, Say("station ", station, " is unstable: "));
        return std::nullopt;
    }
    if (model.IsApproximate())
    {
        forecast.kind = PredictionKind::APPROXIMATE;
        forecast.notes.push_back(
            Say("the chains have over ",
                PollingModel::MAX_STATES,
                " states together, so the reserved sum is taken as Markov; with slow and fast "
                "chains mixed, the waits can then be far too low"));
    }
    const PollingStation solved = model.Solve(station, rate, traffic.law, !questions.IsSearch());
    forecast.SetCounts(metric::GATE_QUEUE, solved.GetGateQueueLaw());
    return solved;
}

void
PollingMeter::OnGate(uint32_t queued, uint32_t limit, uint64_t cycles)
{
    m_gates.Add(queued, limit, cycles);
}

void
PollingMeter::ForgoIntervals()
{
    ClassMeter::ForgoIntervals();
    m_gates.ForgoIntervals();
}

Measurement
PollingMeter::Measure(const Questions& questions, const Coverage& coverage) const
{
    Measurement measurement = Begin();
    measurement.AddTimes(metric::WAIT, m_queue.delays, questions, coverage.transient);
    measurement.Add(metric::MEAN_QUEUE, m_queue.GetMeanQueue(coverage.end, coverage.transient));
    m_gates.Report(measurement, coverage.transient);
    AddMaxima(measurement);
    return measurement;
}

} // namespace ns3::vacation
