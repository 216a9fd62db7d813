/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_EEE_POLICY_H
#define VACATION_EEE_POLICY_H

#include "ns3/sleep-policy.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * The low-power idle of Energy Efficient Ethernet (IEEE 802.3az), with coalescing.
 *
 * An empty queue starts the way to sleep, which nothing cuts short. The link then sleeps until so
 * many frames wait, or the first has waited for so long, and then wakes. It draws its listening
 * power in both transitions. The default times are those of 10GBASE-T.
 */
class EeePolicy : public SleepPolicy
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    Period Next(const Situation& situation) override;
    Ptr<SleepPolicy> Fork() const override;

  private:
    Time m_toSleep;       //!< T_s
    Time m_warmUp;        //!< T_w
    uint32_t m_wakeCount; //!< The frames that end a sleep
    Time m_wakeTimeout;   //!< The wait that does, or zero
};

} // namespace ns3

#endif // VACATION_EEE_POLICY_H
