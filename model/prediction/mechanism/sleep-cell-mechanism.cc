/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-cell-mechanism.h"

#include "model/analysis/sleep/cell-downlink-model.h"
#include "model/policy/message-text.h"
#include "model/policy/policy-runner.h"
#include "model/prediction/meter/energy-meter.h"

#include <iomanip>

namespace ns3::vacation
{

void
SleepCellMechanism::Solve(uint32_t subject,
                          const Arrivals& law,
                          const Traffic& traffic,
                          const Questions& questions,
                          Forecast& forecast) const
{
    constexpr double MAX_OVERFLOW = 0.002;
    CheckModel(subject, traffic, questions);
    std::vector<std::optional<Arrivals>> all;
    for (const Flow& flow : traffic.flows)
    {
        all.push_back(flow.law);
    }
    const CellDownlinkModel model(cell, all);
    if (!forecast.CheckLoad(model.GetLoad(subject), questions))
    {
        return;
    }
    const StationDownlink downlink = model.Solve(subject, law);
    if (downlink.overflow > MAX_OVERFLOW)
    {
        forecast.reasons.Add(Reason::OUTSIDE_MODEL,
                             Say("the model empties the queue in one frame, and about ",
                                 std::setprecision(2),
                                 100 * downlink.overflow,
                                 "% of the packets meet a frame too full for that"));
    }

    forecast.kind = PredictionKind::APPROXIMATE;
    forecast.SetTimes(
        metric::DELAY,
        downlink.GetMeanDelay(),
        [downlink](double delay) { return downlink.GetDelayTail(delay); },
        questions);
    const RadioCosts radio = getRadio(subject);
    RadioTally tally = model.GetTally(subject, law, radio.profile);
    EnergyMeter::Predict(downlink.shares, tally, radio, forecast);

    Forecast worst;
    ByRadioState shares = downlink.shares;
    shares[RadioState::BUSY] += downlink.shareError;
    shares[RadioState::ASLEEP] -= std::min(shares[RadioState::ASLEEP], downlink.shareError);
    // Each frame in another state may bring a wake-up.
    radio.profile.Count(tally, 0, tally.wakeUps > 0 ? downlink.shareError / cell.frame : 0, 0);
    EnergyMeter::Predict(shares, tally, radio, worst);
    for (const auto& [metric, kinds] : forecast.values)
    {
        const auto* other = worst.FindMain(metric);
        forecast.SetError(metric,
                          other ? std::abs(other->number - kinds.begin()->second.number)
                          : metric.order > 0 ? downlink.quantileError
                                             : downlink.meanError);
    }
    if (questions.IsSearch())
    {
        // A limit on a quantile is held against the tail, which then carries the error.
        forecast.tails[metric::DELAY.name].above = [downlink](double delay) {
            return downlink.GetDelayTail(delay - downlink.quantileError);
        };
    }
    else if (cell.stations[subject].sleepType != 0 && cell.stations[subject].classes[0].idle == 0)
    {
        const SleepModel paper = model.SolveContinuous(subject, law, radio.power);
        forecast.Set(metric::MEAN_DELAY, PredictionKind::PUBLISHED, paper.GetMeanSojourn());
        forecast.Set(metric::ASLEEP_FRACTION,
                     PredictionKind::PUBLISHED,
                     paper.GetShares()[RadioState::ASLEEP]);
        forecast.Set(metric::ENERGY_GAIN, PredictionKind::PUBLISHED, paper.GetEnergyGain());
    }
}

void
SleepCellMechanism::CheckModel(uint32_t subject,
                               const Traffic& traffic,
                               const Questions& questions) const
{
    const std::size_t stations = cell.stations.size();
    const auto& station = cell.stations[subject % stations];
    // Where no recursion can take over, the uplink of others, or of a station that stays awake, is
    // let pass.
    const bool isStrict = obstacle.empty();
    for (std::size_t i = 0; i < traffic.flows.size(); ++i)
    {
        const Flow& flow = traffic.flows[i];
        const bool isOwn = i % stations == subject;
        if (i >= stations && (flow.law || flow.packets > 0) &&
            (isStrict || i == subject || (isOwn && station.sleepClasses > 0)))
        {
            throw Refuse("the steady-state model has no uplink packets");
        }
        if (const auto& classes = cell.stations[i % stations].classes;
            !classes.empty() && classes[0].policy && (isStrict || isOwn))
        {
            throw Refuse("there is no model of the policy " + GetPolicyName(*classes[0].policy));
        }
        if (isStrict && questions.scope != Questions::BASELINE && !isOwn &&
            (flow.reasons.Has({Reason::NOT_POISSON}) || flow.isRecorded ||
             (flow.law && !flow.law->shape.empty())))
        {
            throw Refuse("the steady-state model needs Poisson traffic at every station");
        }
    }
    if (station.sleepClasses > 1 || (station.sleepClasses == 1 && !station.coversAllFlows))
    {
        throw Refuse("the model is for one sleep class that covers all of a station's flows");
    }
    if (station.sleepType == 1 && !station.classes[0].endsOnTraffic)
    {
        throw Refuse("the steady-state model of class I needs traffic-triggered wakening");
    }
}

} // namespace ns3::vacation
