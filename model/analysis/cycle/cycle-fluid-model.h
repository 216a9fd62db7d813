/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_FLUID_MODEL_H
#define VACATION_CYCLE_FLUID_MODEL_H

#include "ns3/cycle-model.h"

namespace ns3::vacation
{

/**
 * CycleModel for windows of thousands of packets that always drain the queue.
 *
 * The backlog of the closed time drains at a steady rate, and an M/D/1 queue follows. What this
 * leaves out is of the order of one service.
 */
class CycleFluidModel
{
  public:
    /// @return whether the model holds for @p queue, whose buffer must then never fill
    static bool Fits(const CycleQueue& queue);

    /// Solve @p queue, which fits.
    explicit CycleFluidModel(const CycleQueue& queue);

    /// @return the mean wait
    double GetMeanWait() const;
    /// @return the probability that a packet waits longer than @p wait
    double GetWaitTail(double wait) const;
    /// @return the probability that more than @p count packets wait
    double GetQueueTail(double count) const;
    /// @return the relative error that two services make in the mean
    double GetError() const;
    /// @return the buffer that cuts off the share @p lossTarget of a cycle's arrivals
    uint64_t FindSmallestBuffer(double lossTarget) const;

  private:
    /// @return the mean by which the packets at the opening exceed @p count
    double GetExcess(double count) const;

    CycleQueue m_queue;  //!< The settings
    CycleModel m_plain;  //!< The link with no closed time
    double m_closed;     //!< The time in which no packet starts
    double m_backlogged; //!< The share of time from the closing until its backlog is gone
};

} // namespace ns3::vacation

#endif // VACATION_CYCLE_FLUID_MODEL_H
