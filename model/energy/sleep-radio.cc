/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-radio.h"

#include "../live-attribute.h"

#include "ns3/fatal-error.h"
#include "ns3/string.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(SleepRadio);

TypeId
SleepRadio::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::SleepRadio")
            .SetParent<Object>()
            .SetGroupName("VacationQueues")
            .AddConstructor<SleepRadio>()
            .AddAttribute(
                "Power",
                "The watts when busy, listening, idle and asleep.",
                StringValue("1,0.2,0.2,0"),
                vacation::MakeRuledAccessor(
                    MakeStringAccessor(&SleepRadio::SetPowerText, &SleepRadio::GetPowerText),
                    {[](Object& radio) {
                        return static_cast<bool>(radio.GetObject<vacation::ChangeLog>());
                    }}),
                MakeStringChecker())
            .AddTraceSource("State",
                            "The radio's state changes.",
                            MakeTraceSourceAccessor(&SleepRadio::m_stateTrace),
                            "ns3::vacation::RadioStateTracedCallback");
    return tid;
}

vacation::ByRadioState
SleepRadio::ReadPower(const vacation::SettingText& text)
{
    const auto watts = text.AsNumbersIn(0, 1e9);
    if (watts.size() != 4 || watts[0] == 0)
    {
        text.Refuse("the watts when busy (above 0), listening, idle and asleep");
    }
    vacation::ByRadioState power;
    std::copy(watts.begin(), watts.end(), power.values.begin());
    return power;
}

void
SleepRadio::SetPowerText(std::string text)
{
    try
    {
        m_power = ReadPower({"Power", text});
    }
    catch (const std::invalid_argument& error)
    {
        NS_FATAL_ERROR("ns3::SleepRadio: " << error.what());
    }
    m_powerText = std::move(text);
}

std::string
SleepRadio::GetPowerText() const
{
    return m_powerText;
}

vacation::ByRadioState
SleepRadio::GetPower() const
{
    return m_power;
}

vacation::RadioState
SleepRadio::GetState() const
{
    return m_state;
}

void
SleepRadio::SetState(vacation::RadioState state)
{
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
    if (!m_powerCallback.IsNull())
    {
        m_powerCallback(powered);
    }
}

} // namespace ns3
