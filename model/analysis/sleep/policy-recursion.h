/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POLICY_RECURSION_H
#define VACATION_POLICY_RECURSION_H

#include "model/analysis/sleep/sleep-recursion.h"
#include "model/policy/policy-runner.h"

namespace ns3::vacation
{

/// A receiver that follows a SleepPolicy. It states the queue a second time, and not the policy.
class PolicyRecursion : public LinkRecursion
{
  public:
    /**
     * @param policy is copied
     * @param radio chooses the depth of each sleep
     * @param start when the policy is first asked
     * @param listener hears the results
     */
    PolicyRecursion(const SleepPolicy& policy,
                    const RadioProfile& radio,
                    Ticks start,
                    QueueListener& listener);

    bool Advance(Ticks time) override;
    bool Queue(uint32_t subject, const TracedPacket& packet) override;
    void Resume(const ServerState& state) override;
    uint64_t GetNSteps() const override;
    void ShowOpen(Ticks end) const override;

  private:
    /// Serve what is due by @p time. @return whether the busy period has ended
    bool Serve(Ticks time);
    /// Start the next period where the last ended, knowing that nothing arrives before @p time.
    void StartPeriod(Ticks time);
    /// Bring the period's end forward if the packets that wait at @p now say so.
    void EndEarly(Ticks now);
    /// Add the period, as far as @p end, to @p cycle.
    void CountPeriod(Ticks end, SleepPeriods& cycle) const;

    PolicyRunner m_runner;                                               //!< The policy
    RadioProfile m_radio;                                                //!< The radio
    double m_tick;                                                       //!< The seconds of a tick
    QueueListener& m_listener;                                           //!< Hears the results
    SleepListener* m_periods{dynamic_cast<SleepListener*>(&m_listener)}; //!< Or null
    std::deque<TracedPacket> m_queue;                                    //!< The packets that wait
    PolicyRunner::Step m_step;                                           //!< The current period
    Ticks m_stepStart;                                                   //!< Its start
    int m_depth{0};                   //!< The radio's depth, if it is a sleep
    SleepPeriods m_cycle;             //!< The cycle before it
    std::optional<Ticks> m_busyStart; //!< Start of the busy period
    Ticks m_free{0};                  //!< End of the last service
    uint64_t m_served{0};             //!< The packets of the busy period
    uint64_t m_asked{0};              //!< The periods so far
};

} // namespace ns3::vacation

#endif // VACATION_POLICY_RECURSION_H
