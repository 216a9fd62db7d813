/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SCRIPTED_POLICY_H
#define VACATION_SCRIPTED_POLICY_H

#include "ns3/sleep-policy.h"

#include <functional>

namespace ns3::vacation::test
{

/// A policy that is one function; what that captures by value is its state.
class ScriptedPolicy : public SleepPolicy
{
  public:
    using Rule = std::function<Period(const Situation&)>;

    explicit ScriptedPolicy(Rule rule)
        : m_rule(std::move(rule))
    {
    }

    Period Next(const Situation& situation) override
    {
        return m_rule(situation);
    }

    Ptr<SleepPolicy> Fork() const override
    {
        return CopyObject<ScriptedPolicy>(this);
    }

  private:
    Rule m_rule;
};

/// @return the policy that @p rule is
inline Ptr<SleepPolicy>
MakePolicy(const ScriptedPolicy::Rule& rule)
{
    return CreateObject<ScriptedPolicy>(rule);
}

/// @return class I as a policy, with @p pause to listen and to warm up
inline Ptr<SleepPolicy>
MakeDoubling(Time timer, Time initial, Time final, Time pause)
{
    return MakePolicy([=, window = initial](const SleepPolicy::Situation& situation) mutable {
        using Period = SleepPolicy::Period;
        if (situation.periods == 0)
        {
            return SleepPolicy::Awake(timer);
        }
        if (situation.last.kind == Period::SLEEP)
        {
            return situation.waiting > 0 ? SleepPolicy::WarmUp(pause) : SleepPolicy::Listen(pause);
        }
        window = situation.periods == 1 ? initial : std::min(window * 2, final);
        return SleepPolicy::Sleep(window);
    });
}

} // namespace ns3::vacation::test

#endif // VACATION_SCRIPTED_POLICY_H
