/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_ENERGY_MODEL_H
#define VACATION_SLEEP_ENERGY_MODEL_H

#include "ns3/device-energy-model.h"
#include "ns3/energy-source.h"
#include "ns3/event-id.h"
#include "ns3/nstime.h"
#include "ns3/sleep-radio.h"
#include "ns3/traced-value.h"
#include "ns3/vacation-queues-compat.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Drains an energy source by the power of a SleepRadio's state.
 *
 * When the source reports depletion or is empty, the radio stops. A recharge starts it again.
 */
class SleepEnergyModel : public vacation::DeviceEnergyModel
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// @return a model that follows @p radio and drains @p source, which keeps the model alive
    static Ptr<SleepEnergyModel> Install(Ptr<SleepRadio> radio, Ptr<vacation::EnergySource> source);

    /// @return the time spent in @p state so far
    Time GetTimeIn(vacation::RadioState state) const;

    /// Draw on @p source.
    void SetEnergySource(Ptr<vacation::EnergySource> source) override;
    double GetTotalEnergyConsumption() const override;
    void ChangeState(int newState) override;
    void HandleEnergyDepletion() override;
    void HandleEnergyRecharged() override;
    void HandleEnergyChanged() override;

  protected:
    void DoDispose() override;

  private:
    double DoGetCurrentA() const override;

    /// Sink of the radio's State.
    void Follow(vacation::RadioState from, vacation::RadioState to);

    /// Sink of the radio's changes of power.
    void FollowPower(const std::string& change);

    /// Sink of the radio's Transition.
    void Surge(double joules, Time time);
    /// Stop paying for transitions.
    void EndSurge();
    /// Start the radio if the source has filled again, as one that never saw itself empty is
    /// silent.
    void WatchRecharge();

    /// Book the time in the current state, and go to @p state.
    void Enter(vacation::RadioState state);

    /// Have the source updated at the instant when it would run out, as it would notice late.
    void WatchReserve();

    Ptr<SleepRadio> m_radio;              //!< The radio
    Ptr<vacation::EnergySource> m_source; //!< The battery
    double m_lowShare{0};                 //!< The share of it at which it is depleted
    double m_watts{0};                    //!< The power being paid for
    vacation::RadioState m_state{vacation::RadioState::IDLE}; //!< The state being paid for
    Time m_since;                                             //!< Start of that state
    std::array<Time, 5> m_timeIn;                             //!< Time in each state before that
    bool m_depleted{false};                                   //!< Whether the radio must stop
    double m_surgeWatts{0};      //!< The part of the power that is for transitions
    EventId m_surgeEnd;          //!< Ends that part
    EventId m_check;             //!< The next WatchReserve or WatchRecharge
    TracedValue<double> m_total; //!< Joules at the last change
};

} // namespace ns3

#endif // VACATION_SLEEP_ENERGY_MODEL_H
