/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POLLING_MECHANISM_H
#define VACATION_POLLING_MECHANISM_H

#include "model/analysis/polling/polling-recursion.h"
#include "model/prediction/mechanism/link-mechanism.h"

#include "ns3/polling-model.h"

namespace ns3::vacation
{

/// Gated polling on a link.
class PollingMechanism : public LinkMechanism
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
    double GetLoad(uint32_t subject, const Arrivals& law) const override;
    std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                               DrawSource& draws) const override;
    std::unique_ptr<DrawSource> CreateDraws(uint64_t seed) const override;
    std::unique_ptr<WorstCase> CreateWorstCase(uint32_t subject, bool withMeans) const override;
    std::optional<ShadowQueue::Service> GetControl(uint32_t subject,
                                                   const Arrivals& law) const override;
    Starts GetStarts(uint32_t subject) const override;

    /// @param rule the rule @param slotLength the length of a slot @param firstGate the first gate
    PollingMechanism(GatedLimits rule, Ticks slotLength, Ticks firstGate);

    /// @return the seconds of a cycle
    double GetCycle() const;

    /// @return the model, which the first call makes
    const PollingModel& GetModel() const;

    /// @return the slots that @p subject can get
    const SlotRange& GetRange(uint32_t subject) const;

    const GatedLimits limits; //!< The rule
    const Ticks slot;         //!< The length of a slot
    const Ticks start;        //!< The first gate

  private:
    mutable std::optional<PollingModel> m_model; //!< Once it is needed
    mutable std::vector<SlotRange> m_ranges;     //!< By station, once they are needed
};

} // namespace ns3::vacation

#endif // VACATION_POLLING_MECHANISM_H
