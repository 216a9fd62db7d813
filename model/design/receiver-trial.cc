/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "receiver-trial.h"

#include "model/prediction/mechanism/policy-mechanism.h"
#include "model/prediction/mechanism/sleep-mechanism.h"

namespace ns3::vacation
{

ReceiverTrial::ReceiverTrial(const SleepQueue& queue,
                             const ArrivalLaw& law,
                             const std::shared_ptr<const ArrivalTrace>& trace)
    : m_radio{queue.power, queue.radio}
{
    ReadResolution();
    m_traffic = {{trace ? ToFlow(trace) : ToFlow(law, queue.arrivalRate, ToSizes(queue.service))}};
    m_link = ToLink(trace);
}

Forecast
ReceiverTrial::Try(const SleepQueue& settings, const Questions& questions) const
{
    SleepMechanism mechanism;
    mechanism.settings = {settings.windows,
                          {1, settings.exponentialWindows},
                          ToTicks(settings.listen),
                          ToTicks(settings.warmUp),
                          0,
                          ToTicks(settings.idleTimer)};
    return Complete(mechanism, questions);
}

Forecast
ReceiverTrial::Try(Ptr<const SleepPolicy> policy, const Questions& questions) const
{
    PolicyMechanism mechanism;
    mechanism.policy = policy;
    return Complete(mechanism, questions);
}

Forecast
ReceiverTrial::Complete(ReceiverMechanism& mechanism, Questions questions) const
{
    mechanism.link = m_link;
    mechanism.radio = m_radio;
    // Otherwise the silence before a late start would flatter the longest windows.
    questions.fromFirstPacket = true;
    return Predict(mechanism, m_traffic, questions)[0];
}

} // namespace ns3::vacation
