/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-energy-model.h"

#include "model/attribute/live-attribute.h"

#include "ns3/abort.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("SleepEnergyModel");

using vacation::RadioState;

NS_OBJECT_ENSURE_REGISTERED(SleepEnergyModel);

TypeId
SleepEnergyModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::SleepEnergyModel")
                            .SetParent<vacation::DeviceEnergyModel>()
                            .SetGroupName("VacationQueues")
                            .AddTraceSource("TotalEnergyConsumption",
                                            "The joules used up to the last change of state.",
                                            MakeTraceSourceAccessor(&SleepEnergyModel::m_total),
                                            "ns3::TracedValueCallback::Double");
    return tid;
}

Ptr<SleepEnergyModel>
SleepEnergyModel::Install(Ptr<SleepRadio> radio, Ptr<vacation::EnergySource> source)
{
    const auto model = CreateObject<SleepEnergyModel>();
    model->m_radio = radio;
    model->m_state = radio->GetState();
    model->m_watts = radio->GetWatts();
    model->m_since = Simulator::Now();
    model->SetEnergySource(source);
    source->AppendDeviceEnergyModel(model);
    if (Simulator::Now().IsZero())
    {
        radio->SetAttribute("Battery",
                            DoubleValue((1 - model->m_lowShare) * source->GetInitialEnergy()));
    }
    radio->TraceConnectWithoutContext("Transition",
                                      MakeCallback(&SleepEnergyModel::Surge, PeekPointer(model)));
    radio->TraceConnectWithoutContext("State",
                                      MakeCallback(&SleepEnergyModel::Follow, PeekPointer(model)));
    vacation::ChangeLog::Of(radio)->TraceConnectWithoutContext(
        "Change",
        MakeCallback(&SleepEnergyModel::FollowPower, PeekPointer(model)));
    model->m_check = Simulator::ScheduleNow(&SleepEnergyModel::WatchReserve, PeekPointer(model));
    // A source and its models hold each other, and ns-3 disposes of neither.
    Simulator::ScheduleDestroy(&SleepEnergyModel::Dispose, model);
    return model;
}

void
SleepEnergyModel::DoDispose()
{
    if (m_source)
    {
        Enter(RadioState::OFF);
        m_radio->TraceDisconnectWithoutContext("State",
                                               MakeCallback(&SleepEnergyModel::Follow, this));
        m_radio->TraceDisconnectWithoutContext("Transition",
                                               MakeCallback(&SleepEnergyModel::Surge, this));
        vacation::ChangeLog::Of(m_radio)->TraceDisconnectWithoutContext(
            "Change",
            MakeCallback(&SleepEnergyModel::FollowPower, this));
    }
    m_check.Cancel();
    m_surgeEnd.Cancel();
    m_source = nullptr;
    DeviceEnergyModel::DoDispose();
}

void
SleepEnergyModel::SetEnergySource(Ptr<vacation::EnergySource> source)
{
    NS_LOG_FUNCTION(this);
    m_source = source;
    DoubleValue threshold(0);
    source->GetAttributeFailSafe("BasicEnergyLowBatteryThreshold", threshold);
    DoubleValue recharged(1);
    source->GetAttributeFailSafe("BasicEnergyHighBatteryThreshold", recharged);
    NS_ABORT_MSG_IF(recharged.Get() < threshold.Get(),
                    "SleepEnergyModel: the source's BasicEnergyHighBatteryThreshold is below its "
                    "low one, so it would switch off and on for ever");
    m_lowShare = threshold.Get();
}

Time
SleepEnergyModel::GetTimeIn(RadioState state) const
{
    return m_timeIn.at(static_cast<int>(state)) +
           (state == m_state && m_source ? Simulator::Now() - m_since : Time(0));
}

double
SleepEnergyModel::GetTotalEnergyConsumption() const
{
    return m_total + (m_source ? m_watts * (Simulator::Now() - m_since).GetSeconds() : 0);
}

double
SleepEnergyModel::DoGetCurrentA() const
{
    const double volts = m_source ? m_source->GetSupplyVoltage() : 0;
    return volts > 0 ? m_watts / volts : 0;
}

void
SleepEnergyModel::Follow(RadioState /* from */, RadioState to)
{
    ChangeState(static_cast<int>(to));
}

void
SleepEnergyModel::FollowPower(const std::string& /* change */)
{
    ChangeState(static_cast<int>(m_state));
}

void
SleepEnergyModel::Surge(double joules, Time time)
{
    // A source takes a current and no lump, so a transition that takes no time is spread a little.
    if (joules > 0)
    {
        const Time left = Simulator::GetDelayLeft(m_surgeEnd);
        const Time length = std::max({time, left, MicroSeconds(10)});
        m_surgeWatts = (joules + m_surgeWatts * left.GetSeconds()) / length.GetSeconds();
        Simulator::Remove(m_surgeEnd);
        m_surgeEnd = Simulator::Schedule(length, &SleepEnergyModel::EndSurge, this);
    }
    if (joules > 0 || m_watts != m_surgeWatts + m_radio->GetWatts())
    {
        ChangeState(static_cast<int>(m_state));
    }
}

void
SleepEnergyModel::EndSurge()
{
    m_surgeWatts = 0;
    ChangeState(static_cast<int>(m_state));
}

void
SleepEnergyModel::Enter(RadioState state)
{
    NS_LOG_FUNCTION(this << static_cast<int>(state));
    const double total = GetTotalEnergyConsumption();
    m_timeIn.at(static_cast<int>(m_state)) += Simulator::Now() - m_since;
    m_since = Simulator::Now();
    m_state = state;
    m_surgeWatts = state == RadioState::OFF ? 0 : m_surgeWatts;
    m_watts = m_surgeWatts +
              (state == m_radio->GetState() ? m_radio->GetWatts() : m_radio->GetPower()[state]);
    m_total = total;
}

void
SleepEnergyModel::ChangeState(int newState)
{
    m_source->UpdateEnergySource(); // It charges the time so far at the old state's current.
    Enter(m_depleted ? RadioState::OFF : static_cast<RadioState>(newState));
    WatchReserve();
}

void
SleepEnergyModel::WatchReserve()
{
    const double remaining = m_source->GetRemainingEnergy();
    const double reserve = m_lowShare * m_source->GetInitialEnergy();
    if (m_depleted || m_watts == 0)
    {
        return;
    }
    // The source rounds each charge to a nanojoule, and must never go below zero.
    constexpr double MARGIN = 2e-9;
    const double joules = reserve > 10 * MARGIN ? remaining - reserve + MARGIN : remaining - MARGIN;
    const Time left = Seconds(std::min(joules / m_watts, 1e6));
    if (!left.IsStrictlyPositive() || joules < MARGIN)
    {
        HandleEnergyDepletion();
        WatchRecharge();
    }
    else if (m_check.IsExpired() || left < Simulator::GetDelayLeft(m_check))
    {
        Simulator::Remove(m_check);
        m_check = Simulator::Schedule(left, &SleepEnergyModel::WatchReserve, this);
    }
}

void
SleepEnergyModel::WatchRecharge()
{
    // These are the defaults of BasicEnergySource, for a source that lacks the attributes.
    DoubleValue share(0.15);
    TimeValue interval(Seconds(1));
    m_source->GetAttributeFailSafe("BasicEnergyHighBatteryThreshold", share);
    m_source->GetAttributeFailSafe("PeriodicEnergyUpdateInterval", interval);

    constexpr double LEAST_JOULES = 1e-6;
    const bool filled = m_source->GetRemainingEnergy() >
                        std::max(LEAST_JOULES, share.Get() * m_source->GetInitialEnergy());
    if (m_depleted && filled)
    {
        HandleEnergyRecharged();
    }
    else if (m_depleted)
    {
        Simulator::Remove(m_check);
        m_check = Simulator::Schedule(interval.Get(), &SleepEnergyModel::WatchRecharge, this);
    }
}

void
SleepEnergyModel::HandleEnergyDepletion()
{
    NS_LOG_FUNCTION(this);
    m_depleted = true;
    Enter(RadioState::OFF);
    // This may be inside the mechanism's own change of state.
    Simulator::ScheduleNow(&SleepRadio::SetPowered, m_radio, false);
}

void
SleepEnergyModel::HandleEnergyRecharged()
{
    NS_LOG_FUNCTION(this);
    m_depleted = false;
    Simulator::Remove(m_check);
    Simulator::ScheduleNow(&SleepRadio::SetPowered, m_radio, true);
}

void
SleepEnergyModel::HandleEnergyChanged()
{
}

} // namespace ns3
