/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_RADIO_H
#define VACATION_SLEEP_RADIO_H

#include "ns3/callback.h"
#include "ns3/list-value.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/radio-profile.h"
#include "ns3/setting-text.h"
#include "ns3/traced-callback.h"

#include <optional>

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

    /// @return what it costs besides
    const vacation::RadioProfile& GetProfile() const;
    /// @return the watts that it draws now, apart from transitions
    double GetWatts() const;
    /// @return the state that was set last
    vacation::RadioState GetState() const;

    /// Set the state, and trace it if it changes. For the mechanism's use.
    void SetState(vacation::RadioState state);

    /// Set the state BUSY, with the power of sending. For the mechanism's use.
    void Send();
    /// Start a sleep period at a @p depth of the profile. For the mechanism's use.
    void FallAsleep(int depth);
    /// @return whether it is sending
    bool IsSending() const;
    /// @return the depth of its last sleep period
    int GetDepth() const;
    /// @return when it was first stopped, if it has been
    std::optional<Time> GetStopTime() const;
    /// Signature of Transition: it starts to fall asleep or to wake, for @p joules in @p time.
    using TransitionTracedCallback = void (*)(double joules, Time time);
    /// @return whether State has a listener, which needs each change at its own instant
    bool IsWatched() const;

    /// Name the function with which the mechanism hears of SetPowered. For the mechanism's use.
    void SetPowerCallback(Callback<void, bool> callback);

    /// Stop the radio, or start it again.
    void SetPowered(bool powered);

  private:
    /// Go to @p state, and trace any change.
    void Enter(vacation::RadioState state);
    /// Trace the end of a sleep, if there is one.
    void EndSleep();
    /// Set the attribute Transitions.
    void SetTransitions(vacation::NumberListValue transitions);
    /// @return that attribute
    vacation::NumberListValue GetTransitions() const;
    /// Set the attribute DeepSleep.
    void SetDeepSleep(vacation::MatrixListValue depths);
    /// @return that attribute
    vacation::MatrixListValue GetDeepSleep() const;
    /// Set the attribute SendPower.
    void SetSendPower(double watts);
    /// @return that attribute
    double GetSendPower() const;
    /// Set the attribute Battery.
    void SetBattery(double joules);
    /// @return that attribute
    double GetBattery() const;

    vacation::NumberListValue m_transitions;        //!< The Transitions attribute
    vacation::MatrixListValue m_deepSleep;          //!< The DeepSleep attribute
    vacation::RadioProfile m_profile;               //!< What the attributes besides Power say
    bool m_hasSlept{false};                         //!< Whether it has begun a sleep period
    int m_depth{0};                                 //!< That of the last
    bool m_isSending{false};                        //!< Whether it is busy sending
    std::optional<Time> m_stopTime;                 //!< When it was first stopped
    TracedCallback<double, Time> m_transitionTrace; //!< Transition
    vacation::NumberListValue m_power;              //!< The Power attribute
    vacation::RadioState m_state{vacation::RadioState::IDLE}; //!< The state
    Callback<void, bool> m_powerCallback;                     //!< Tells the mechanism
    TracedCallback<vacation::RadioState, vacation::RadioState> m_stateTrace; //!< State
};

} // namespace ns3

#endif // VACATION_SLEEP_RADIO_H
