/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_MECHANISM_H
#define VACATION_SLEEP_MECHANISM_H

#include "model/analysis/sleep/sleep-recursion.h"
#include "model/prediction/mechanism/receiver-mechanism.h"

namespace ns3::vacation
{

/// The settings of a sleeping receiver.
struct SleepSettings
{
    SleepWindows windows; //!< In seconds
    RandomSetting scale;  //!< Multiplies each window
    Ticks listen{0};      //!< The listening window
    Ticks warmUp{0};      //!< The warm-up
    Ticks slot{0};        //!< The slot, or zero for continuous time
    Ticks idleTimer{0};   //!< The time awake after the queue empties
};

/// A receiver with a power saving class, in continuous or slotted time.
class SleepMechanism : public ReceiverMechanism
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
    std::unique_ptr<DrawSource> CreateDraws(uint64_t seed) const override;
    std::unique_ptr<WorstCase> CreateWorstCase(uint32_t subject, bool withMeans) const override;
    Starts GetStarts(uint32_t subject) const override;

    /// @return the rule as the recursion takes it
    SleepRule GetRule() const;

    SleepSettings settings; //!< The settings

  private:
    /// @return whether @p law has phases, on the receiver's slots
    bool HasPhasesOnSlots(const Arrivals& law) const;

    /// Solve SleepModel, or the model with phases.
    void SolveContinuous(const Arrivals& law, const Questions& questions, Forecast& forecast) const;

    /// Solve the slotted model and its expansion.
    void SolveSlotted(const Arrivals& law, const Questions& questions, Forecast& forecast) const;
};

} // namespace ns3::vacation

#endif // VACATION_SLEEP_MECHANISM_H
