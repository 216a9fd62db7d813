/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_MECHANISM_H
#define VACATION_SLEEP_MECHANISM_H

#include "model/analysis/sleep/sleep-recursion.h"
#include "model/prediction/mechanism/link-mechanism.h"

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
    ByRadioState power;   //!< Watts in each state
};

/// A sleeping receiver, in continuous or slotted time.
class SleepMechanism : public LinkMechanism
{
  public:
    std::unique_ptr<ClassMeter> CreateMeter(uint32_t subject, QueueMeter& queue) const override;
    void Solve(uint32_t subject,
               const Arrivals& law,
               const Traffic& traffic,
               const Questions& questions,
               Forecast& forecast) const override;
    bool TakesShape(const Arrivals& law) const override;
    QueueMemory GetMemory(uint32_t subject,
                          const Arrivals& law,
                          const Traffic& traffic) const override;
    double GetLoad(uint32_t subject, const Arrivals& law) const override;
    std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                               DrawSource& draws) const override;
    std::unique_ptr<DrawSource> CreateDraws(uint64_t seed) const override;
    std::unique_ptr<WorstCase> CreateWorstCase(uint32_t subject, bool withMeans) const override;
    std::optional<ShadowQueue::Service> GetControl(uint32_t subject,
                                                   const Arrivals& law) const override;
    Starts GetStarts(uint32_t subject) const override;

    /// @return the rule as the recursion takes it
    SleepRule GetRule() const;

    SleepSettings settings; //!< The settings
    Ticks start{0};         //!< When it first falls asleep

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
