/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PHASED_CYCLE_MODEL_H
#define VACATION_PHASED_CYCLE_MODEL_H

#include "ns3/arrival-law.h"
#include "ns3/cycle-queue.h"

#include <memory>

namespace ns3::vacation
{

/// CycleModel for Markovian arrivals.
class PhasedCycleModel
{
  public:
    /**
     * @param queue the class, with its mean arrival rate
     * @param law the arrivals
     * @param withTail false to skip the work that only GetWaitTail needs
     * @throws std::invalid_argument or ModelTooLarge, as CycleModel does
     */
    PhasedCycleModel(const CycleQueue& queue, const ArrivalLaw& law, bool withTail = true);

    /// @return the mean wait
    double GetMeanWait() const;
    /// @return the probability that a packet waits longer than @p wait
    double GetWaitTail(double wait) const;
    /// @return the share of arrivals that find 0, 1, 2, ... packets waiting
    const std::vector<double>& GetSeenLaw() const;
    /// @return the mean number of waiting packets, over time
    double GetMeanQueue() const;
    /// @return the share of packets that find the buffer full
    double GetLoss() const;

    /// @return the smallest buffer, as for CycleModel @throws ModelTooLarge
    static std::optional<uint32_t> FindSmallestBuffer(CycleQueue queue,
                                                      const ArrivalLaw& law,
                                                      double lossTarget);

  private:
    struct Solution;
    std::shared_ptr<const Solution> m_solution; //!< Shared, so that a copy is cheap
};

} // namespace ns3::vacation

#endif // VACATION_PHASED_CYCLE_MODEL_H
