/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POLLING_PROBE_H
#define VACATION_POLLING_PROBE_H

#include "helper/probe/disc-probe.h"
#include "helper/probe/gate-meter.h"
#include "model/analysis/polling/polling-recursion.h"

#include "ns3/gated-polling-queue-disc.h"

namespace ns3::vacation
{

/// Joins a GatedPollingQueueDisc to PollingModel and its recursion.
class PollingProbe : public DiscProbe
{
  public:
    /// Listen to @p disc.
    explicit PollingProbe(Ptr<GatedPollingQueueDisc> disc);

    uint32_t GetNSubjects() const override;
    std::string GetName(uint32_t subject) const override;

    void Predict(uint32_t subject,
                 const Arrivals& traffic,
                 const Questions& questions,
                 Forecast& forecast) override;

    std::optional<ShadowQueue::Service> GetShadowService(uint32_t subject,
                                                         const Arrivals& traffic) const override;

  private:
    std::unique_ptr<LinkMeter> CreateMeter(uint32_t subject, QueueMeter& queue) const override;
    std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                               DrawSource& draws) const override;
    std::unique_ptr<WorstCase> CreateWorstCase(uint32_t subject) const override;
    std::unique_ptr<DrawSource> CreateOwnDraws(uint64_t seed) const override;
    void CheckRun(uint32_t subject, Measurement& measurement) override;

    bool SamplesTogether() const override;
    void Forget() override;
    QueueMemory Sketch(uint32_t subject, const Arrivals& traffic) override;

    /// @return the seconds of a cycle
    double GetCycle() const;

    /// @return the model of the settings
    const PollingModel& GetModel();

    /// Sink of the disc's GateSample.
    void OnGate(const GatedCycle& cycle, uint64_t cycles);

    /// @return the length of a slot
    Ticks GetSlot() const;
    Ptr<GatedPollingQueueDisc> m_disc;       //!< The mechanism
    mutable std::vector<SlotRange> m_ranges; //!< By station, once they are needed
    GatedLimits m_limits;                    //!< Its rule, read with the model
    std::optional<PollingModel> m_model;     //!< Its model, once it is needed
};

} // namespace ns3::vacation

#endif // VACATION_POLLING_PROBE_H
