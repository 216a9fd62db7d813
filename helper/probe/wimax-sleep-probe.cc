/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-sleep-probe.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <iomanip>

namespace ns3::vacation
{

WimaxSleepProbe::WimaxSleepProbe(Ptr<WimaxCell> cell)
    : WimaxProbe(cell, false)
{
}

void
WimaxSleepProbe::Prepare()
{
    WimaxProbe::Prepare();
    m_model.reset();
}

Measurement
WimaxSleepProbe::Measure(uint32_t subject, const Questions& questions, Transient transient)
{
    const auto& watch = GetWatch(subject);
    const uint32_t station = subject % GetCell().GetNStations();
    const auto manager = GetCell().GetSsSleepManager(station);
    const bool sleeps = GetDescription().stations[station].sleepClasses > 0;
    Measurement measurement = MeasurePackets(subject, questions, transient);
    Append(measurement.unsteady, FindSilence(subject, watch.firstArrival, GetEnd(), 0));
    if (const auto lost =
            manager->GetNLostMessages() + GetCell().GetBsSleepManager()->GetNLostMessages();
        lost > 0 && sleeps)
    {
        measurement.violations.push_back(Say(lost,
                                             " sleep messages were lost at this station or the "
                                             "base station, and the model loses none"));
    }
    return measurement;
}

void
WimaxSleepProbe::CheckSteady(uint32_t subject, bool aside)
{
    const auto& surveys = GetSurveys();
    const auto& stations = GetDescription().stations;
    const auto& station = stations[subject % stations.size()];
    // Where no recursion can take over, the uplink of others, or of a station that stays awake, is
    // let pass.
    const bool isStrict = FindObstacle().empty();
    for (std::size_t i = 0; i < surveys.size(); ++i)
    {
        const TrafficSurvey& survey = surveys[i];
        const bool isOwn = i % stations.size() == subject;
        if (i >= stations.size() && (survey.traffic || survey.packets > 0) &&
            (isStrict || i == subject || (isOwn && station.sleepClasses > 0)))
        {
            throw Refuse("the steady-state model has no uplink packets");
        }
        if (isStrict && !aside && !isOwn &&
            (!survey.notPoisson.empty() || survey.replay ||
             (survey.traffic && !survey.traffic->shape.empty())))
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

void
WimaxSleepProbe::Predict(uint32_t subject,
                         const Arrivals& traffic,
                         const Questions& questions,
                         Forecast& forecast)
{
    constexpr double MAX_OVERFLOW = 0.002;
    CheckSteady(subject, forecast.aside);
    const auto& station = GetDescription().stations[subject];
    if (!m_model)
    {
        std::vector<std::optional<Arrivals>> all;
        for (const auto& survey : GetSurveys())
        {
            all.push_back(survey.traffic);
        }
        m_model.emplace(GetDescription(), all);
    }
    if (!forecast.CheckLoad(m_model->GetLoad(subject)))
    {
        return;
    }

    const StationDownlink downlink = m_model->Solve(subject, traffic);
    if (downlink.overflow > MAX_OVERFLOW)
    {
        forecast.violations.push_back(Say("the model empties the queue in one frame, and about ",
                                          std::setprecision(2),
                                          100 * downlink.overflow,
                                          "% of the packets meet a frame too full for that"));
    }

    forecast.kind = PredictionKind::APPROXIMATE;

    forecast.SetTimes(
        "delay",
        downlink.GetMeanDelay(),
        [downlink](double delay) { return downlink.GetDelayTail(delay); },
        questions);
    const ByRadioState power = GetCell().GetSsSleepManager(subject)->GetRadio()->GetPower();
    EnergyMeter::Predict(downlink.shares, power, forecast);

    Forecast worst;
    ByRadioState shares = downlink.shares;
    shares[RadioState::BUSY] += downlink.shareError;
    shares[RadioState::ASLEEP] -= std::min(shares[RadioState::ASLEEP], downlink.shareError);
    EnergyMeter::Predict(shares, power, worst);
    for (const auto& entry : forecast.values)
    {
        const double value = entry.second.begin()->second;
        const auto other = worst.FindMain(entry.first);
        const double error = other                         ? std::abs(*other - value)
                             : entry.first == "mean_delay" ? downlink.meanError
                                                           : downlink.quantileError;
        forecast.errors[entry.first] = [=](double /* risk */) {
            return Bounds{value - error, value + error};
        };
    }
    if (station.sleepType != 0)
    {
        const SleepModel paper = m_model->SolveContinuous(subject, traffic, power);
        forecast.Publish("mean_delay", paper.GetMeanSojourn());
        forecast.Publish("asleep_fraction", paper.GetShares()[RadioState::ASLEEP]);
        forecast.Publish("energy_gain", paper.GetEnergyGain());
    }
}

} // namespace ns3::vacation
