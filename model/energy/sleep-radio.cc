/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-radio.h"

#include "model/attribute/live-attribute.h"

#include "ns3/abort.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("SleepRadio");

NS_OBJECT_ENSURE_REGISTERED(SleepRadio);

namespace
{

std::vector<double>
ReadWatts(const vacation::SettingText& text)
{
    auto watts = text.AsNumbersIn(0, 1e9);
    if (watts.size() != 4 || watts[0] == 0)
    {
        text.Refuse("the watts when busy (above 0), listening, idle and asleep");
    }
    return watts;
}

/// @return the seconds and the joules of falling asleep and of waking, from the last four @p items
std::vector<double>
ReadTransitionItems(const std::vector<vacation::SettingText>& items)
{
    std::vector<double> values;
    for (auto item = items.end() - 4; item != items.end(); item += 2)
    {
        values.push_back(item->AsTime(vacation::SettingText::NON_NEGATIVE).GetSeconds());
        values.push_back(std::next(item)->AsNumberIn(0, 1e9));
    }
    return values;
}

std::vector<double>
ReadTransitions(const vacation::SettingText& text)
{
    const auto items = text.Split();
    if (items.size() != 4)
    {
        text.Refuse("the time and the joules of falling asleep, and those of waking");
    }
    return ReadTransitionItems(items);
}

std::vector<std::vector<double>>
ReadDeepSleep(const vacation::SettingText& text)
{
    std::vector<std::vector<double>> depths;
    for (const auto& depth : text.Split('/'))
    {
        const auto items = depth.Split();
        if (items.size() != 5 || depths.size() + 1 == vacation::RadioProfile::MAX_DEPTHS)
        {
            text.Refuse("up to three sleeps, parted by slashes, each with its watts, the time and "
                        "the joules of falling asleep, and those of waking");
        }
        auto& values = depths.emplace_back(ReadTransitionItems(items));
        values.insert(values.begin(), items[0].AsNumberIn(0, 1e9));
    }
    return depths;
}

vacation::ByRadioState
ToPower(const std::vector<double>& watts)
{
    vacation::ByRadioState power;
    std::copy(watts.begin(), watts.end(), power.values.begin());
    return power;
}

} // namespace

TypeId
SleepRadio::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::SleepRadio")
            .SetParent<Object>()
            .SetGroupName("VacationQueues")
            .AddConstructor<SleepRadio>()
            .AddAttribute("Power",
                          "The watts when busy, listening, idle and asleep.",
                          StringValue("1,0.2,0.2,0"),
                          vacation::Announced(vacation::MakeListAccessor(&SleepRadio::m_power)),
                          vacation::MakeListChecker("Power", &ReadWatts))
            .AddAttribute("SendPower",
                          "The watts while it sends data; zero for those when busy.",
                          DoubleValue(0),
                          vacation::Announced(MakeDoubleAccessor(&SleepRadio::SetSendPower,
                                                                 &SleepRadio::GetSendPower)),
                          MakeDoubleChecker<double>(0, 1e9))
            .AddAttribute("Transitions",
                          "The time and the extra joules of falling asleep, and those of waking.",
                          StringValue("0,0,0,0"),
                          vacation::Announced(MakeAccessorHelper<vacation::NumberListValue>(
                              &SleepRadio::SetTransitions,
                              &SleepRadio::GetTransitions)),
                          vacation::MakeListChecker("Transitions", &ReadTransitions))
            .AddAttribute("DeepSleep",
                          "The watts and the transitions of each deeper sleep, parted by slashes.",
                          StringValue(""),
                          vacation::Announced(MakeAccessorHelper<vacation::MatrixListValue>(
                              &SleepRadio::SetDeepSleep,
                              &SleepRadio::GetDeepSleep)),
                          vacation::MakeListChecker("DeepSleep", &ReadDeepSleep, true))
            .AddAttribute("Battery",
                          "The joules that a lifetime is reported for; SleepEnergyModel sets them.",
                          DoubleValue(0),
                          vacation::Announced(
                              MakeDoubleAccessor(&SleepRadio::SetBattery, &SleepRadio::GetBattery)),
                          MakeDoubleChecker<double>(0))
            .AddTraceSource("Transition",
                            "The radio falls asleep or wakes.",
                            MakeTraceSourceAccessor(&SleepRadio::m_transitionTrace),
                            "ns3::SleepRadio::TransitionTracedCallback")
            .AddTraceSource("State",
                            "The radio's state changes.",
                            MakeTraceSourceAccessor(&SleepRadio::m_stateTrace),
                            "ns3::vacation::RadioStateTracedCallback");
    return tid;
}

vacation::ByRadioState
SleepRadio::ReadPower(const vacation::SettingText& text)
{
    return ToPower(ReadWatts(text));
}

vacation::ByRadioState
SleepRadio::GetPower() const
{
    return ToPower(m_power.Get());
}

vacation::RadioState
SleepRadio::GetState() const
{
    return m_state;
}

void
SleepRadio::SetTransitions(vacation::NumberListValue transitions)
{
    NS_ABORT_MSG_IF(m_hasSlept, "SleepRadio: Transitions must be set before the start");
    const auto& values = transitions.Get();
    m_profile.depths[0] = {0, values[0], values[1], values[2], values[3]};
    m_transitions = transitions;
}

vacation::NumberListValue
SleepRadio::GetTransitions() const
{
    return m_transitions;
}

void
SleepRadio::SetDeepSleep(vacation::MatrixListValue depths)
{
    NS_ABORT_MSG_IF(m_hasSlept, "SleepRadio: DeepSleep must be set before the start");
    m_profile.depthCount = 1;
    for (const auto& values : depths.Get())
    {
        m_profile.depths.at(
            m_profile.depthCount++) = {values[0], values[1], values[2], values[3], values[4]};
    }
    m_deepSleep = depths;
}

vacation::MatrixListValue
SleepRadio::GetDeepSleep() const
{
    return m_deepSleep;
}

void
SleepRadio::SetSendPower(double watts)
{
    m_profile.sendWatts = watts;
}

double
SleepRadio::GetSendPower() const
{
    return m_profile.sendWatts;
}

void
SleepRadio::SetBattery(double joules)
{
    m_profile.batteryJoules = joules;
}

double
SleepRadio::GetBattery() const
{
    return m_profile.batteryJoules;
}

const vacation::RadioProfile&
SleepRadio::GetProfile() const
{
    return m_profile;
}

double
SleepRadio::GetWatts() const
{
    using vacation::RadioState;
    if (m_state == RadioState::ASLEEP && m_depth != 0)
    {
        return m_depth > 0 ? m_profile.depths.at(m_depth).watts : GetPower()[RadioState::IDLE];
    }
    return m_isSending && m_profile.sendWatts > 0 ? m_profile.sendWatts : GetPower()[m_state];
}

bool
SleepRadio::IsSending() const
{
    return m_isSending;
}

int
SleepRadio::GetDepth() const
{
    return m_depth;
}

std::optional<Time>
SleepRadio::GetStopTime() const
{
    return m_stopTime;
}

void
SleepRadio::EndSleep()
{
    if (m_state == vacation::RadioState::ASLEEP && m_depth >= 0 && !m_transitionTrace.IsEmpty())
    {
        const auto& depth = m_profile.depths.at(m_depth);
        m_transitionTrace(depth.wakeJoules, Seconds(depth.wakeSeconds));
    }
}

void
SleepRadio::FallAsleep(int depth)
{
    EndSleep();
    m_hasSlept = true;
    m_depth = depth;
    m_isSending = false;
    Enter(vacation::RadioState::ASLEEP);
    if (!m_transitionTrace.IsEmpty())
    {
        // One that is too short is traced too, as the power may change with no change of state.
        const auto taken =
            depth >= 0 ? m_profile.depths.at(depth) : vacation::RadioProfile::Depth{};
        m_transitionTrace(taken.fallJoules, Seconds(taken.fallSeconds));
    }
}

void
SleepRadio::Send()
{
    EndSleep();
    m_isSending = true;
    Enter(vacation::RadioState::BUSY);
}

void
SleepRadio::SetState(vacation::RadioState state)
{
    if (state != m_state && state != vacation::RadioState::OFF)
    {
        EndSleep();
    }
    m_isSending = false;
    Enter(state);
}

void
SleepRadio::Enter(vacation::RadioState state)
{
    NS_LOG_FUNCTION(this << static_cast<int>(state));
    if (state != m_state)
    {
        m_stateTrace(std::exchange(m_state, state), state);
    }
}

bool
SleepRadio::IsWatched() const
{
    return !m_stateTrace.IsEmpty() || !m_transitionTrace.IsEmpty();
}

void
SleepRadio::SetPowerCallback(Callback<void, bool> callback)
{
    m_powerCallback = callback;
}

void
SleepRadio::SetPowered(bool powered)
{
    NS_LOG_FUNCTION(this << powered);
    if (!powered && !m_stopTime)
    {
        m_stopTime = Simulator::Now();
    }
    if (!m_powerCallback.IsNull())
    {
        m_powerCallback(powered);
    }
}

} // namespace ns3
