/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-sleep-probe.h"

#include "model/policy/message-text.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <iomanip>

namespace ns3::vacation
{

WimaxSleepProbe::WimaxSleepProbe(Ptr<WimaxCell> cell)
    : WimaxProbe(cell),
      m_radios(cell->GetNStations())
{
    for (uint32_t i = 0; i < m_radios.size(); ++i)
    {
        m_radios[i].state = cell->GetSsSleepManager(i)->GetRadio()->GetState();
        Listen(cell->GetSsSleepManager(i)->GetRadio(),
               "State",
               MakeBoundCallback(&WimaxSleepProbe::OnState, &m_radios[i]));
    }
}

void
WimaxSleepProbe::Prepare()
{
    WimaxProbe::Prepare();
    m_model.reset();
}

void
WimaxSleepProbe::OnState(Radio* radio, RadioState /* from */, RadioState to)
{
    const Time now = Simulator::Now();
    radio->seconds[std::exchange(radio->state, to)] +=
        ToSeconds(now - std::exchange(radio->since, now));
}

bool
WimaxSleepProbe::IsMeasured(const WimaxCell::PacketEvent& event) const
{
    return event.downlink;
}

void
WimaxSleepProbe::NoteArrival(const WimaxCell::PacketEvent& event)
{
    auto& radio = m_radios[event.station];
    radio.uplinkPackets += !event.downlink;
    if (event.downlink && GetWatch(event.station).arrivals.GetCount() == 1)
    {
        radio.seconds = {};
        radio.since = event.arrival;
    }
}

void
WimaxSleepProbe::NoteDelivery(const WimaxCell::PacketEvent& event)
{
    auto& radio = m_radios[event.station];
    if (!event.downlink)
    {
        return;
    }
    OnState(&radio, radio.state, radio.state);
    radio.meter.Add(std::exchange(radio.seconds, {}),
                    GetCell().GetSsSleepManager(event.station)->GetRadio()->GetPower());
}

Measurement
WimaxSleepProbe::Measure(uint32_t subject, const Questions& questions, Transient transient)
{
    const auto& watch = GetWatch(subject);
    const auto manager = GetCell().GetSsSleepManager(subject);
    const bool sleeps = GetDescription().stations[subject].sleepClasses > 0;
    Measurement measurement;
    measurement.AddTimes("delay", watch.delays, questions, transient);
    Radio radio = m_radios[subject];
    if (watch.arrivals.GetCount() > 0 && (!watch.HasFinished() || watch.GetQueued() > 0))
    {
        radio.seconds[radio.state] +=
            ToSeconds(std::max<Ticks>(0, GetEnd() - radio.since.GetTimeStep()));
        radio.meter.Add(radio.seconds, manager->GetRadio()->GetPower());
    }
    radio.meter.Report(measurement, transient);
    CheckRun(subject, measurement);
    for (const auto& silence :
         FindSilence(subject, watch.firstArrival, GetEnd(), MODEL_TOLERANCE / 4))
    {
        measurement.notes.push_back(silence + ", so they have no prediction");
        Append(measurement.unmodelled, {"energy_gain", "energy_rate", "asleep_fraction"});
    }
    if (m_radios[subject].uplinkPackets > 0 && sleeps)
    {
        measurement.violations.push_back(Say("the station sent ",
                                             m_radios[subject].uplinkPackets,
                                             " uplink packets, and the model has none"));
    }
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
WimaxSleepProbe::Predict(uint32_t subject,
                         const Arrivals& traffic,
                         const Questions& questions,
                         Forecast& forecast)
{
    constexpr double MAX_OVERFLOW = 0.002;
    const auto& station = GetDescription().stations[subject];
    if (station.sleepClasses > 1 || (station.sleepClasses == 1 && !station.coversAllFlows))
    {
        throw std::invalid_argument(
            "the model is for one sleep class that covers all of a station's flows");
    }
    if (!m_model)
    {
        m_model.emplace(GetDescription(), GetAllTraffic());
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
    forecast.tolerance = MODEL_TOLERANCE;
    forecast.SetTimes(
        "delay",
        downlink.GetMeanDelay(),
        [downlink](double delay) { return downlink.GetDelayTail(delay); },
        questions);
    const ByRadioState power = GetCell().GetSsSleepManager(subject)->GetRadio()->GetPower();
    EnergyMeter::Predict(downlink.shares, power, forecast);
    if (station.sleepType != 0)
    {
        const SleepModel paper = m_model->SolveContinuous(subject, traffic, power);
        forecast.Publish("mean_delay", paper.GetMeanSojourn());
        forecast.Publish("asleep_fraction", paper.GetShares()[RadioState::ASLEEP]);
        forecast.Publish("energy_gain", paper.GetEnergyGain());
    }
}

} // namespace ns3::vacation
