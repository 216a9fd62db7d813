/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gate-meter.h"

#include "../../model/policy/message-text.h"

namespace ns3::vacation
{

void
GateMeter::Add(uint32_t queued, uint32_t limit, uint64_t cycles)
{
    m_limit.Add(static_cast<double>(limit) * cycles, cycles);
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
    measurement.Add("mean_limit", "packets", m_limit.GetMean(transient));
    measurement.Add("stability_margin", "packets");
    measurement.spreads.push_back({"gate_queue", "packets", &m_queued});
}

std::optional<PollingStation>
GateMeter::Predict(const PollingModel& model,
                   uint32_t station,
                   double rate,
                   double cycle,
                   Forecast& forecast)
{
    const double limit = model.GetMeanLimit(station);
    forecast.Set("mean_limit", limit);
    forecast.Set("stability_margin", limit - rate * cycle);
    if (limit == 0)
    {
        forecast.unstable = true;
        forecast.violations.push_back(
            Say("station ", station, " is unstable: its limit is always 0"));
        return std::nullopt;
    }
    if (!forecast.CheckLoad(rate * cycle / limit))
    {
        forecast.violations.back().insert(0, Say("station ", station, " is unstable: "));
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
    const PollingStation solved = model.Solve(station, rate);
    forecast.SetCounts("gate_queue", solved.GetGateQueueLaw());
    return solved;
}

} // namespace ns3::vacation
