/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "eee-policy.h"

#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(EeePolicy);

TypeId
EeePolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::EeePolicy")
            .SetParent<SleepPolicy>()
            .SetGroupName("VacationQueues")
            .AddConstructor<EeePolicy>()
            .AddAttribute("ToSleep",
                          "The time from an empty queue to sleep.",
                          TimeValue(NanoSeconds(2880)),
                          MakeTimeAccessor(&EeePolicy::m_toSleep),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("WarmUp",
                          "The time from sleep to service.",
                          TimeValue(NanoSeconds(4480)),
                          MakeTimeAccessor(&EeePolicy::m_warmUp),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("WakeCount",
                          "The waiting frames that end a sleep.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&EeePolicy::m_wakeCount),
                          MakeUintegerChecker<uint32_t>(1, 100000))
            .AddAttribute("WakeTimeout",
                          "The wait of the first frame that ends a sleep; zero for none.",
                          TimeValue(Time(0)),
                          MakeTimeAccessor(&EeePolicy::m_wakeTimeout),
                          MakeTimeChecker(Time(0)));
    return tid;
}

Ptr<SleepPolicy>
EeePolicy::Fork() const
{
    return CopyObject<EeePolicy>(this);
}

SleepPolicy::Period
EeePolicy::Next(const Situation& situation)
{
    if (situation.periods == 0)
    {
        return Listen(m_toSleep);
    }
    return situation.last.kind == Period::LISTEN
               ? Sleep(Time::Max()).Until(m_wakeCount, m_wakeTimeout)
               : WarmUp(m_warmUp);
}

} // namespace ns3
