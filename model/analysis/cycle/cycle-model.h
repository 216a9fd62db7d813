/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_MODEL_H
#define VACATION_CYCLE_MODEL_H

#include "ns3/cycle-queue.h"

#include <memory>
#include <vector>

namespace ns3::vacation
{

/**
 * The exact steady state of one class of a cycle scheduler.
 *
 * Times are in seconds. A wait ends when service starts, and covers accepted packets only.
 */
class CycleModel
{
  public:
    static constexpr uint64_t MAX_PACKETS_PER_WINDOW = 4000; //!< Largest window solved
    static constexpr uint32_t MAX_BUFFER = 1000; //!< Largest buffer that is always solved

    /**
     * @throws std::invalid_argument for bad settings, or a load of 1 or more with no buffer limit
     * @throws ModelTooLarge past a limit, which the message states
     */
    explicit CycleModel(const CycleQueue& queue);

    /// @return the mean wait
    double GetMeanWait() const;
    /// @return the probability that a packet waits longer than @p wait
    double GetWaitTail(double wait) const;
    /// @return the quantile of order @p probability of the wait
    double GetWaitQuantile(double probability) const;
    /// @return the share of time for which 0, 1, 2, ... packets wait
    const std::vector<double>& GetQueueLaw() const;
    /// @return the mean number of waiting packets
    double GetMeanQueue() const;
    /// @return the share of packets that find the buffer full; accurate down to 10^-30
    double GetLoss() const;

    /**
     * @return the smallest buffer that loses at most @p lossTarget, whatever queue.buffer is;
     *         nothing if overload loses more with any buffer
     * @throws ModelTooLarge if that buffer is too large to solve
     */
    static std::optional<uint32_t> FindSmallestBuffer(CycleQueue queue, double lossTarget);

  private:
    class Solution;
    std::shared_ptr<const Solution> m_solution; //!< Shared, so that a copy is cheap
};
} // namespace ns3::vacation

#endif // VACATION_CYCLE_MODEL_H
