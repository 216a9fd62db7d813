/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DRX_POLICY_H
#define VACATION_DRX_POLICY_H

#include "ns3/sleep-policy.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Discontinuous reception of LTE and NR (3GPP TS 38.321, section 5.7), in continuous time.
 *
 * On-durations start on a grid from time zero, which traffic never moves. The radio is awake in
 * them, in service, and for the idle timer after each service. When that timer expires, those of
 * the short grid count too, if they start within so many short cycles.
 */
class DrxPolicy : public SleepPolicy
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    Period Next(const Situation& situation) override;
    Ptr<SleepPolicy> Fork() const override;
    Time GetQuietCycle(const Situation& situation) const override;

  private:
    /// @return the end of the time in which on-durations of the short grid start
    Time GetShortEnd(const Situation& situation) const;

    Time m_longCycle;       //!< The long grid's step
    Time m_onDuration;      //!< The time awake at each step
    Time m_idleTimer;       //!< The time awake after a service
    Time m_shortCycle;      //!< The short grid's step, or zero
    uint32_t m_shortCycles; //!< The steps for which it holds
};

} // namespace ns3

#endif // VACATION_DRX_POLICY_H
