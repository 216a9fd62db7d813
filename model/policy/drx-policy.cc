/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "drx-policy.h"

#include "ns3/abort.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(DrxPolicy);

TypeId
DrxPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::DrxPolicy")
            .SetParent<SleepPolicy>()
            .SetGroupName("VacationQueues")
            .AddConstructor<DrxPolicy>()
            .AddAttribute("LongCycle",
                          "The time from one on-duration to the next.",
                          TimeValue(MilliSeconds(160)),
                          MakeTimeAccessor(&DrxPolicy::m_longCycle),
                          MakeTimeChecker(Time(1)))
            .AddAttribute("OnDuration",
                          "The time awake at the start of each cycle.",
                          TimeValue(MilliSeconds(8)),
                          MakeTimeAccessor(&DrxPolicy::m_onDuration),
                          MakeTimeChecker(Time(1)))
            .AddAttribute("IdleTimer",
                          "The inactivity timer: the time awake after each service.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&DrxPolicy::m_idleTimer),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("ShortCycle",
                          "The cycle after that timer expires; zero for none.",
                          TimeValue(Time(0)),
                          MakeTimeAccessor(&DrxPolicy::m_shortCycle),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("ShortCycles",
                          "For how many short cycles those hold.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&DrxPolicy::m_shortCycles),
                          MakeUintegerChecker<uint32_t>(0, 1000));
    return tid;
}

Ptr<SleepPolicy>
DrxPolicy::Fork() const
{
    NS_ABORT_MSG_IF(m_shortCycle > m_longCycle, "DrxPolicy: ShortCycle must not exceed LongCycle");
    NS_ABORT_MSG_IF(m_onDuration > m_longCycle, "DrxPolicy: OnDuration must not exceed LongCycle");
    return CopyObject<DrxPolicy>(this);
}

Time
DrxPolicy::GetShortEnd(const Situation& situation) const
{
    return situation.lastPackets == 0
               ? Time(0)
               : situation.idleSince + m_idleTimer + m_shortCycle * m_shortCycles;
}

SleepPolicy::Period
DrxPolicy::Next(const Situation& situation)
{
    const Time& now = situation.now;
    const Time expiry = situation.lastPackets == 0 ? Time(0) : situation.idleSince + m_idleTimer;
    const Time longStart = now - now % m_longCycle;
    Time awakeUntil = std::max(expiry, longStart + m_onDuration);
    Time nextStart = longStart + m_longCycle;
    if (m_shortCycle.IsStrictlyPositive())
    {
        const Time shortEnd = GetShortEnd(situation);
        const Time latest = std::min(now, shortEnd - Time(1));
        const Time shortStart = latest - latest % m_shortCycle;
        if (shortStart >= expiry && shortStart < shortEnd)
        {
            awakeUntil = std::max(awakeUntil, shortStart + m_onDuration);
        }
        if (shortStart + m_shortCycle < shortEnd)
        {
            nextStart = std::min(nextStart, shortStart + m_shortCycle);
        }
    }
    return awakeUntil > now ? Awake(awakeUntil - now) : Sleep(nextStart - now);
}

Time
DrxPolicy::GetQuietCycle(const Situation& situation) const
{
    return situation.now > GetShortEnd(situation) + m_onDuration + m_longCycle ? m_longCycle
                                                                               : Time(0);
}

} // namespace ns3
