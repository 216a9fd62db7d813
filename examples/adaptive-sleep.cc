/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// A sleep policy of one's own, written outside the library. Copy this file to try an idea.
//
//   adaptive-sleep                                  on a link
//   adaptive-sleep --frame=5ms --packets=5000       in a WiMAX cell
//   adaptive-sleep --front=initialWindow:1ms..1s:19:log --html=front.html

#include "ns3/core-module.h"
#include "ns3/sleep-policy-study.h"

using namespace ns3;

/// Growing windows, as in class I; but a sleep starts at half of the window that ended the last.
class AdaptiveSleep : public SleepPolicy
{
  public:
    static TypeId GetTypeId();

    Period Next(const Situation& situation) override
    {
        if (situation.periods == 0)
        {
            return Awake(m_idleTimer);
        }
        if (situation.last.kind == Period::SLEEP)
        {
            return situation.waiting > 0 ? WarmUp(m_warmUp) : Listen(m_listen);
        }
        const bool isFirst = situation.last.kind == Period::AWAKE;
        m_window = std::clamp(isFirst ? m_window / 2 : m_window * 2, m_initial, GetFinalWindow());
        return Sleep(m_window);
    }

    Ptr<SleepPolicy> Fork() const override
    {
        return CopyObject<AdaptiveSleep>(this);
    }

    // This one is optional. It lets a silence of days pass in one step.
    Time GetQuietCycle(const Situation& /* situation */) const override
    {
        return m_window == GetFinalWindow() ? m_window + m_listen : Time(0);
    }

  private:
    Time GetFinalWindow() const
    {
        return m_initial * (1 << m_maxExponent);
    }

    Time m_initial;
    uint32_t m_maxExponent;
    Time m_idleTimer;
    Time m_listen;
    Time m_warmUp;
    Time m_window; // The last one, which is all that the policy remembers
};

TypeId
AdaptiveSleep::GetTypeId()
{
    static TypeId tid = TypeId("AdaptiveSleep")
                            .SetParent<SleepPolicy>()
                            .AddConstructor<AdaptiveSleep>()
                            .AddAttribute("InitialWindow",
                                          "The shortest sleep window.",
                                          TimeValue(MilliSeconds(2)),
                                          MakeTimeAccessor(&AdaptiveSleep::m_initial),
                                          MakeTimeChecker(Time(1), Seconds(1000)))
                            .AddAttribute("MaxExponent",
                                          "How many times that may double.",
                                          UintegerValue(9),
                                          MakeUintegerAccessor(&AdaptiveSleep::m_maxExponent),
                                          MakeUintegerChecker<uint32_t>(0, 20))
                            .AddAttribute("IdleTimer",
                                          "The time awake after the queue empties.",
                                          TimeValue(Time(0)),
                                          MakeTimeAccessor(&AdaptiveSleep::m_idleTimer),
                                          MakeTimeChecker(Time(0)))
                            .AddAttribute("Listen",
                                          "The listening window.",
                                          TimeValue(MilliSeconds(1)),
                                          MakeTimeAccessor(&AdaptiveSleep::m_listen),
                                          MakeTimeChecker(Time(0)))
                            .AddAttribute("WarmUp",
                                          "The time from the last window to service.",
                                          TimeValue(MilliSeconds(1)),
                                          MakeTimeAccessor(&AdaptiveSleep::m_warmUp),
                                          MakeTimeChecker(Time(0)));
    return tid;
}

int
main(int argc, char* argv[])
{
    SleepPolicyStudy study("adaptive-sleep",
                           "Runs a receiver whose sleep windows adapt to its traffic.",
                           AdaptiveSleep::GetTypeId());
    return study.Run(argc, argv);
}
