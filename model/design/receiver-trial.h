/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RECEIVER_TRIAL_H
#define VACATION_RECEIVER_TRIAL_H

#include "model/design/design-flow.h"
#include "model/prediction/mechanism/receiver-mechanism.h"

#include "ns3/sleep-model.h"
#include "ns3/sleep-policy.h"

namespace ns3::vacation
{

/// Tries sleep classes and policies on one link, with one radio and the same traffic.
class ReceiverTrial
{
  public:
    /**
     * @param queue the rate, the service and the radio
     * @param law the shape of the arrivals
     * @param trace recorded traffic in place of those, or null
     */
    ReceiverTrial(const SleepQueue& queue,
                  const ArrivalLaw& law,
                  const std::shared_ptr<const ArrivalTrace>& trace);

    /// @return the forecast with the class whose windows, pauses and timer @p settings has
    Forecast Try(const SleepQueue& settings, const Questions& questions) const;
    /// @return the forecast with @p policy
    Forecast Try(Ptr<const SleepPolicy> policy, const Questions& questions) const;

  private:
    /// @return the forecast of @p mechanism on this link
    Forecast Complete(ReceiverMechanism& mechanism, Questions questions) const;

    Traffic m_traffic;  //!< The traffic
    LinkTiming m_link;  //!< The link
    RadioCosts m_radio; //!< The radio
};

} // namespace ns3::vacation

#endif // VACATION_RECEIVER_TRIAL_H
