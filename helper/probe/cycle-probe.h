/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_PROBE_H
#define VACATION_CYCLE_PROBE_H

#include "helper/probe/disc-probe.h"
#include "model/analysis/cycle/cycle-recursion.h"

#include "ns3/cycle-queue-disc.h"

namespace ns3::vacation
{

/// Joins a CycleQueueDisc to CycleModel and its recursion.
class CycleProbe : public DiscProbe
{
  public:
    /// Listen to @p disc.
    explicit CycleProbe(Ptr<CycleQueueDisc> disc);

    uint32_t GetNSubjects() const override;

    void Predict(uint32_t subject,
                 const Arrivals& traffic,
                 const Questions& questions,
                 Forecast& forecast) override;

    std::optional<ShadowQueue::Service> GetShadowService(uint32_t subject,
                                                         const Arrivals& traffic) const override;

    std::vector<std::string> Remark(const Arrivals& traffic) const override;

  private:
    bool IsReplayed(uint32_t subject) const override;
    std::unique_ptr<LinkMeter> CreateMeter(uint32_t subject, QueueMeter& queue) const override;
    std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                               DrawSource& draws) const override;
    std::unique_ptr<WorstCase> CreateWorstCase(uint32_t subject) const override;
    std::unique_ptr<DrawSource> CreateOwnDraws(uint64_t seed) const override;
    void CheckRun(uint32_t subject, Measurement& measurement) override;
    void Advise(uint32_t subject,
                const PacketScan& scan,
                const Questions& questions,
                Forecast& forecast) const override;

    QueueMemory Sketch(uint32_t subject, const Arrivals& traffic) override;

    /// @return the share of a class's capacity that @p traffic takes
    double GetLoad(uint32_t subject, const Arrivals& traffic) const;

    /// @return the settings of a class
    CycleRule GetRule(uint32_t subject) const;
    Ptr<CycleQueueDisc> m_disc; //!< The mechanism
};

} // namespace ns3::vacation

#endif // VACATION_CYCLE_PROBE_H
