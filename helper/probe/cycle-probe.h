/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_PROBE_H
#define VACATION_CYCLE_PROBE_H

#include "disc-probe.h"

#include "ns3/cycle-queue-disc.h"

namespace ns3::vacation
{

/// Joins a CycleQueueDisc to CycleModel.
class CycleProbe : public DiscProbe
{
  public:
    /// Listen to @p disc.
    explicit CycleProbe(Ptr<CycleQueueDisc> disc);

    uint32_t GetNSubjects() const override;
    Measurement Measure(uint32_t subject, const Questions& questions) override;
    void Predict(uint32_t subject,
                 const Traffic& traffic,
                 const Questions& questions,
                 Forecast& forecast) override;

    std::optional<ShadowQueue::Service> GetShadowService(uint32_t subject,
                                                         const Traffic& traffic) const override;

  private:
    Ptr<CycleQueueDisc> m_disc; //!< The mechanism
};

} // namespace ns3::vacation

#endif // VACATION_CYCLE_PROBE_H
