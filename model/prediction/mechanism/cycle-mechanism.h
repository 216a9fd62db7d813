/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_MECHANISM_H
#define VACATION_CYCLE_MECHANISM_H

#include "model/analysis/cycle/cycle-recursion.h"
#include "model/prediction/mechanism/link-mechanism.h"

#include <set>

namespace ns3::vacation
{

/// A cycle scheduler.
class CycleMechanism : public LinkMechanism
{
  public:
    std::unique_ptr<ClassMeter> CreateMeter(uint32_t subject, QueueMeter& queue) const override;
    void Solve(uint32_t subject,
               const Arrivals& law,
               const Traffic& traffic,
               const Questions& questions,
               Forecast& forecast) const override;
    QueueMemory GetMemory(uint32_t subject,
                          const Arrivals& law,
                          const Traffic& traffic) const override;
    bool ExceedsLoad(uint32_t subject, const Arrivals& law, double most) const override;
    double GetLoad(uint32_t subject, const Arrivals& law) const override;
    std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                               DrawSource& draws) const override;
    std::unique_ptr<WorstCase> CreateWorstCase(uint32_t subject, bool withMeans) const override;
    std::optional<ShadowQueue::Service> GetControl(uint32_t subject,
                                                   const Arrivals& law) const override;
    Starts GetStarts(uint32_t subject) const override;
    void Qualify(uint32_t subject,
                 const Flow& flow,
                 bool followsRun,
                 const Questions& questions,
                 Forecast& forecast) const override;

    std::vector<CycleRule> classes; //!< The settings of each
    std::set<uint32_t> managed;     //!< The classes that queue in a disc of their own, and no FIFO
};

} // namespace ns3::vacation

#endif // VACATION_CYCLE_MECHANISM_H
