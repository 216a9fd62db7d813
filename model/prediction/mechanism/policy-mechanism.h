/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POLICY_MECHANISM_H
#define VACATION_POLICY_MECHANISM_H

#include "model/prediction/mechanism/receiver-mechanism.h"

#include "ns3/sleep-policy.h"
#include "ns3/sleep-windows.h"

namespace ns3::vacation
{

/// A receiver that follows a SleepPolicy. Only EeePolicy has a model.
class PolicyMechanism : public ReceiverMechanism
{
  public:
    void Solve(uint32_t subject,
               const Arrivals& law,
               const Traffic& traffic,
               const Questions& questions,
               Forecast& forecast) const override;
    bool TakesShape(const Arrivals& law) const override;
    QueueMemory GetMemory(uint32_t subject,
                          const Arrivals& law,
                          const Traffic& traffic) const override;
    std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                               DrawSource& draws) const override;
    Starts GetStarts(uint32_t subject) const override;
    void Qualify(uint32_t subject,
                 const Flow& flow,
                 bool followsRun,
                 const Questions& questions,
                 Forecast& forecast) const override;

    Ptr<const SleepPolicy> policy; //!< It is only copied
};

/// @return the first sleeps of @p policy in a silence, up to the longest, in frames of @p frame s
SleepWindows SketchWindows(const SleepPolicy& policy, double frame);

/// @return what a reader must know of a verdict on a run of @p policy
std::string DescribePolicyCheck(const SleepPolicy& policy);

} // namespace ns3::vacation

#endif // VACATION_POLICY_MECHANISM_H
