/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "policy-runner.h"

#include "model/policy/message-text.h"
#include "model/policy/untracked-time.h"

#include "ns3/fatal-error.h"

#include <boost/core/demangle.hpp>
#include <typeinfo>

namespace ns3::vacation
{

namespace
{

using Period = SleepPolicy::Period;

// A policy may give so many periods, which take seconds, and so many more for each packet.
constexpr int64_t FIRST_ALLOWANCE = 50000000;
constexpr int64_t PACKET_ALLOWANCE = 10000;

Ptr<SleepPolicy>
ForkPolicy(const SleepPolicy& policy)
{
    const Ptr<SleepPolicy> copy = policy.Fork();
    const SleepPolicy* made = PeekPointer(copy);
    if (!made || made == &policy || typeid(*made) != typeid(policy))
    {
        NS_FATAL_ERROR("the sleep policy "
                       << GetPolicyName(policy)
                       << " must override Fork to return a new copy of its own class");
    }
    return copy;
}

} // namespace

std::string
GetPolicyName(const SleepPolicy& policy)
{
    const std::string name = boost::core::demangle(typeid(policy).name());
    const std::size_t colons = name.rfind("::", name.find('<'));
    return colons == std::string::npos ? name : name.substr(colons + 2);
}

PolicyRunner::PolicyRunner(const SleepPolicy& policy, int64_t start)
    : m_policy(ForkPolicy(policy)),
      m_ticksPerSecond(Seconds(1).GetDouble()),
      m_allowance(FIRST_ALLOWANCE)
{
    StopTrackingTimes();
    m_situation.idleSince = Time(start);
}

PolicyRunner::PolicyRunner(const PolicyRunner& other)
    : m_policy(ForkPolicy(*other.m_policy)),
      m_situation(other.m_situation),
      m_ticksPerSecond(other.m_ticksPerSecond),
      m_allowance(other.m_allowance),
      m_instant(other.m_instant),
      m_withPackets(other.m_withPackets),
      m_unchanged(other.m_unchanged),
      m_isStalled(other.m_isStalled)
{
}

void
PolicyRunner::CheckCopies(const SleepPolicy& policy)
{
    constexpr int PERIODS = 200;
    PolicyRunner first(policy, 0);
    PolicyRunner second(policy, 0);
    int64_t now = 0;
    for (int i = 0; i < PERIODS; ++i)
    {
        const Step step = first.Ask(now);
        const Step other = second.Ask(now);
        if (step.kind != other.kind || step.end != other.end || step.timeout != other.timeout ||
            step.wakeCount != other.wakeCount)
        {
            first.Refuse("has copies that give different answers; they must share no variable, so "
                         "draw from a member such as a std::mt19937");
        }
        // A policy whose windows grow for ever is not followed to the end of Time.
        if (step.end > Hours(1).GetTimeStep())
        {
            return;
        }
        now = step.end;
    }
}

void
PolicyRunner::Refuse(const std::string& does) const
{
    NS_FATAL_ERROR("at " << m_situation.now.GetSeconds() << " s the sleep policy "
                         << GetPolicyName(*m_policy) << " " << does);
}

PolicyRunner::Step
PolicyRunner::Take()
{
    const Period period = m_policy->Next(m_situation);
    const int64_t length = period.length.GetTimeStep();
    const int64_t timeout = period.timeout.GetTimeStep();
    const bool isAwake = period.kind == Period::AWAKE;
    const Step step{period.kind,
                    length > ENDLESS / 4 ? ENDLESS : m_situation.now.GetTimeStep() + length,
                    isAwake ? 1 : period.wakeCount,
                    isAwake || timeout > ENDLESS / 4 ? 0 : timeout};
    if (length < 0 || timeout < 0)
    {
        Refuse("gives a period with a negative length or timeout");
    }
    if (step.end == ENDLESS && !step.EndsEarly())
    {
        Refuse("gives a period that nothing ends");
    }
    m_situation.last = period;
    ++m_situation.periods;
    return step;
}

PolicyRunner::Step
PolicyRunner::Ask(int64_t now, uint32_t waiting, int64_t first)
{
    m_instant = now == m_situation.now.GetTimeStep() ? m_instant + 1 : 0;
    m_situation.now = Time(now);
    m_situation.waiting = waiting;
    m_situation.firstArrival = Time(first);
    const Step step = Take();
    CheckProgress(step);
    return step;
}

void
PolicyRunner::CheckProgress(const Step& step)
{
    constexpr uint32_t MAX_INSTANT = 1000;
    if (m_instant > MAX_INSTANT)
    {
        Refuse(Say("gives over ", MAX_INSTANT, " periods in a row that take no time"));
    }
    if (--m_allowance < 0)
    {
        Refuse(Say("has given over ",
                   PACKET_ALLOWANCE,
                   " periods for each packet; make them longer, or override GetQuietCycle so that "
                   "a silence passes in one step"));
    }
    if (m_situation.waiting == 0)
    {
        return;
    }

    constexpr uint32_t MAX_NEGLECTED = 100000;
    constexpr uint64_t LONG_WAIT = 10000; // Periods
    const bool serves = step.kind >= Period::WARM_UP;
    if (++m_withPackets > LONG_WAIT / 10 && m_situation.waiting > MAX_NEGLECTED && !serves)
    {
        Refuse(Say("leaves over ", MAX_NEGLECTED, " packets waiting; answer WarmUp or Awake"));
    }
    if (m_isStalled && serves)
    {
        Refuse(Say("serves after ",
                   m_unchanged,
                   " periods with no arrival, when it was taken to wait for one; use Until"));
    }
    if (++m_unchanged == LONG_WAIT)
    {
        m_isStalled = FindStall(step);
    }
}

bool
PolicyRunner::FindStall(Step step) const
{
    constexpr uint64_t LOOK_AHEAD = 200000;
    PolicyRunner ahead(*this);
    const uint32_t waiting = m_situation.waiting;
    for (uint64_t i = 0; i < LOOK_AHEAD && step.end < ENDLESS / 2; ++i)
    {
        if (step.kind >= Period::WARM_UP || step.timeout > 0 ||
            (step.wakeCount > 0 && step.wakeCount <= waiting))
        {
            return false;
        }
        ahead.m_situation.now = Time(step.end);
        step = ahead.Take();
    }
    return step.kind < Period::WARM_UP;
}

void
PolicyRunner::NoteBusy(int64_t start, int64_t end, uint64_t packets)
{
    m_situation.lastIdle = Time(start) - m_situation.idleSince;
    m_situation.lastBusy = Time(end - start);
    m_situation.lastPackets = packets;
    m_situation.idleSince = Time(end);
    m_situation.periods = m_withPackets = m_unchanged = 0;
    m_isStalled = false;
    m_allowance += PACKET_ALLOWANCE * packets;
}

PolicyRunner::Silence
PolicyRunner::Skip(int64_t now, int64_t until, const RadioProfile& radio)
{
    m_situation.now = Time(now);
    m_situation.waiting = 0;
    const int64_t cycle = m_policy->GetQuietCycle(m_situation).GetTimeStep();
    const int64_t count = cycle > 0 ? (until - now) / cycle : 0;
    Silence silence;
    if (count < 2)
    {
        return silence;
    }
    PolicyRunner ahead(*this);
    int64_t time = now;
    while (time < now + cycle)
    {
        const Step step = ahead.Ask(time);
        if (step.end > now + cycle)
        {
            Refuse("gives periods that do not add up to its GetQuietCycle");
        }
        const double seconds = (step.end - time) / m_ticksPerSecond * count;
        silence.timeIn[GetState(step.kind)] += seconds;
        silence.warming += step.kind == Period::WARM_UP ? (step.end - time) * count : 0;
        if (step.kind == Period::SLEEP && step.end > time)
        {
            silence.sleeps += count;
            radio.Count(silence.tally, ChooseDepth(step, time, radio), count, seconds);
        }
        time = step.end;
    }
    m_situation.periods += count * (ahead.m_situation.periods - m_situation.periods);
    silence.length = count * cycle;
    return silence;
}

} // namespace ns3::vacation
