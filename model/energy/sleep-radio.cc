/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-radio.h"

#include "model/attribute/live-attribute.h"

#include "ns3/log.h"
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
SleepRadio::SetState(vacation::RadioState state)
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
    return !m_stateTrace.IsEmpty();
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
    if (!m_powerCallback.IsNull())
    {
        m_powerCallback(powered);
    }
}

} // namespace ns3
