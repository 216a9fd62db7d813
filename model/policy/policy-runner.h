/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POLICY_RUNNER_H
#define VACATION_POLICY_RUNNER_H

#include "ns3/radio-profile.h"
#include "ns3/sleep-policy.h"

#include <memory>
#include <string>

namespace ns3::vacation
{

/// @return the name of the class of @p policy, which need not have a TypeId of its own
std::string GetPolicyName(const SleepPolicy& policy);

/// Asks a copy of a SleepPolicy, and aborts by its name on nonsense. Times are in ticks.
class PolicyRunner
{
  public:
    static constexpr int64_t ENDLESS = INT64_MAX; //!< The end of a period that has none

    /// A period that has been checked.
    struct Step
    {
        /// @return whether a packet may end it
        bool EndsEarly() const
        {
            return wakeCount > 0 || timeout > 0;
        }

        SleepPolicy::Period::Kind kind{SleepPolicy::Period::AWAKE}; //!< Its kind
        int64_t end{ENDLESS};                                       //!< Its latest end
        uint32_t wakeCount{0}; //!< The waiting packets that end it, or zero
        int64_t timeout{0};    //!< The wait that ends it, or zero
    };

    /// A stretch of a long silence.
    struct Silence
    {
        int64_t length{0};   //!< Its length
        uint64_t sleeps{0};  //!< Its sleep periods
        int64_t warming{0};  //!< Its warm-ups
        ByRadioState timeIn; //!< The seconds in each state
        RadioTally tally;    //!< The rest of its cost
    };

    /// Take a copy of @p policy, for a receiver that starts at @p start.
    PolicyRunner(const SleepPolicy& policy, int64_t start);
    /// Go on from where @p other stands, with a copy of its policy.
    PolicyRunner(const PolicyRunner& other);
    PolicyRunner(PolicyRunner&&) = default;
    PolicyRunner& operator=(PolicyRunner&&) = default;

    /// Abort unless the copies of @p policy give the same answers.
    static void CheckCopies(const SleepPolicy& policy);

    /// @return the period from @p now on, with @p waiting packets of which the first came at @p
    /// first
    Step Ask(int64_t now, uint32_t waiting = 0, int64_t first = 0);

    /// A packet has come.
    void NoteArrival()
    {
        m_unchanged = 0;
        m_isStalled = false;
    }

    /// A busy period of @p packets has lasted from @p start to @p end.
    void NoteBusy(int64_t start, int64_t end, uint64_t packets);

    /// @return whether a silence has grown long enough for a call of Skip
    bool MaySkip() const
    {
        constexpr uint64_t STRIDE = 32;
        return m_situation.periods % STRIDE == 0 && m_situation.periods > 0;
    }

    /// Pass the whole quiet cycles from @p now to @p until, in which nothing waits. @return them
    Silence Skip(int64_t now, int64_t until, const RadioProfile& radio);

    /// @return whether the packets that wait will do so until another comes
    bool IsStalled() const
    {
        return m_isStalled;
    }

    /// @return the radio's state in a period of @p kind
    static RadioState GetState(SleepPolicy::Period::Kind kind)
    {
        return kind == SleepPolicy::Period::SLEEP   ? RadioState::ASLEEP
               : kind == SleepPolicy::Period::AWAKE ? RadioState::IDLE
                                                    : RadioState::LISTENING;
    }

    /// @return the depth of @p radio in the sleep @p step from @p start on
    int ChooseDepth(const Step& step, int64_t start, const RadioProfile& radio) const
    {
        // A radio cannot wake ahead of a packet, so the policy's own warm-up stands for that.
        return step.EndsEarly() ? 0 : radio.ChooseDepth((step.end - start) / m_ticksPerSecond);
    }

    /// Abort, as the policy @p does something.
    [[noreturn]] void Refuse(const std::string& does) const;

  private:
    /// @return the policy's answer to m_situation, if that period alone makes sense
    Step Take();
    /// Count @p step against the limits on periods that lead nowhere.
    void CheckProgress(const Step& step);
    /// @return whether no service follows @p step for long, if no packet comes
    bool FindStall(Step step) const;

    Ptr<SleepPolicy> m_policy;          //!< The copy
    SleepPolicy::Situation m_situation; //!< What it is told
    double m_ticksPerSecond;            //!< The unit
    int64_t m_allowance;                //!< The periods that it may still give
    uint32_t m_instant{0};              //!< Periods in a row that began at one instant
    uint64_t m_withPackets{0};          //!< Periods of this idle period that began with a packet
    uint64_t m_unchanged{0};            //!< Those since the last arrival
    bool m_isStalled{false};            //!< Whether no service is in sight
};

/// Where a disc with a policy stands, so that a recursion can start there.
struct PolicyState
{
    std::shared_ptr<const PolicyRunner> runner; //!< The policy
    PolicyRunner::Step step;                    //!< Its period, unless packets are being served
    int64_t stepStart;                          //!< Its start
    double warmUp;     //!< The seconds of the warm-up that led to service, if they are
    int depth;         //!< The radio's depth, if that is a sleep
    int64_t busyStart; //!< Start of the busy period, if they are
    uint64_t served;   //!< Its packets so far
};

} // namespace ns3::vacation

#endif // VACATION_POLICY_RUNNER_H
