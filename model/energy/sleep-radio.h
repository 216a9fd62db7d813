/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_RADIO_H
#define VACATION_SLEEP_RADIO_H

#include "ns3/callback.h"
#include "ns3/list-value.h"
#include "ns3/object.h"
#include "ns3/radio-state.h"
#include "ns3/setting-text.h"
#include "ns3/traced-callback.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * The radio of a receiver that sleeps: its state, and what each state costs.
 *
 * A sleep mechanism owns one and sets its state. A SleepEnergyModel follows it.
 */
class SleepRadio : public Object
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// @return the watts that @p text lists for busy, listening, idle and asleep
    static vacation::ByRadioState ReadPower(const vacation::SettingText& text);

    /// @return the watts in each state
    vacation::ByRadioState GetPower() const;

    /// @return the state that was set last
    vacation::RadioState GetState() const;

    /// Set the state, and trace it if it changes. For the mechanism's use.
    void SetState(vacation::RadioState state);

    /// @return whether State has a listener, which needs each change at its own instant
    bool IsWatched() const;

    /// Name the function with which the mechanism hears of SetPowered. For the mechanism's use.
    void SetPowerCallback(Callback<void, bool> callback);

    /// Stop the radio, or start it again.
    void SetPowered(bool powered);

  private:
    vacation::NumberListValue m_power;                        //!< The Power attribute
    vacation::RadioState m_state{vacation::RadioState::IDLE}; //!< The state
    Callback<void, bool> m_powerCallback;                     //!< Tells the mechanism
    TracedCallback<vacation::RadioState, vacation::RadioState> m_stateTrace; //!< State
};

} // namespace ns3

#endif // VACATION_SLEEP_RADIO_H
