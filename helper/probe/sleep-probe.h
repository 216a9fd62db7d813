/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_PROBE_H
#define VACATION_SLEEP_PROBE_H

#include "helper/probe/disc-probe.h"
#include "model/analysis/sleep/sleep-recursion.h"

#include "ns3/sleep-queue-disc.h"

namespace ns3::vacation
{

/// Joins a SleepQueueDisc to the model for continuous time or that for slots.
class SleepProbe : public DiscProbe
{
  public:
    /// Listen to @p disc.
    explicit SleepProbe(Ptr<SleepQueueDisc> disc);

    uint32_t GetNSubjects() const override;
    std::string GetName(uint32_t subject) const override;

    void Predict(uint32_t subject,
                 const Arrivals& traffic,
                 const Questions& questions,
                 Forecast& forecast) override;
    bool AssumesPoisson(uint32_t subject, const Arrivals& traffic) const override;

    std::optional<ShadowQueue::Service> GetShadowService(uint32_t subject,
                                                         const Arrivals& traffic) const override;

    std::vector<std::string> Remark(const Arrivals& traffic) const override;
    void Start() override;

  private:
    std::unique_ptr<LinkMeter> CreateMeter(uint32_t subject, QueueMeter& queue) const override;
    std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                               DrawSource& draws) const override;
    std::unique_ptr<WorstCase> CreateWorstCase(uint32_t subject) const override;
    std::unique_ptr<DrawSource> CreateOwnDraws(uint64_t seed) const override;
    void CheckRun(uint32_t subject, Measurement& measurement) override;
    void ShowOpen() override;

    QueueMemory Sketch(uint32_t subject, const Arrivals& traffic) override;

    /// @return the settings
    SleepRule GetRule() const;

    /// Sink of the disc's Cycle.
    void OnCycle(const SleepQueueDisc::Cycle& cycle);

    /// @return the disc's slot, or zero
    Time GetSlot() const;

    /// Predict with SleepModel.
    void PredictContinuous(const Arrivals& traffic,
                           const Questions& questions,
                           Forecast& forecast) const;

    /// Predict with SolveSlottedSleep and its expansion.
    void PredictSlotted(const Arrivals& traffic, Forecast& forecast) const;

    ChangeList m_powerChanges;  //!< Of its radio, during the run
    Ptr<SleepQueueDisc> m_disc; //!< The mechanism
};

} // namespace ns3::vacation

#endif // VACATION_SLEEP_PROBE_H
