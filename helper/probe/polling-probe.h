/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POLLING_PROBE_H
#define VACATION_POLLING_PROBE_H

#include "disc-probe.h"
#include "gate-meter.h"

#include "ns3/gated-polling-queue-disc.h"

namespace ns3::vacation
{

/// Joins a GatedPollingQueueDisc to PollingModel.
class PollingProbe : public DiscProbe
{
  public:
    /// Listen to @p disc.
    explicit PollingProbe(Ptr<GatedPollingQueueDisc> disc);

    uint32_t GetNSubjects() const override;
    std::string GetName(uint32_t subject) const override;
    Measurement Measure(uint32_t subject, const Questions& questions) override;
    void Predict(uint32_t subject,
                 const Traffic& traffic,
                 const Questions& questions,
                 Forecast& forecast) override;

    std::optional<ShadowQueue::Service> GetShadowService(uint32_t subject,
                                                         const Traffic& traffic) const override;

  private:
    Ptr<GatedPollingQueueDisc> m_disc;   //!< The mechanism
    GateMeter m_gates;                   //!< Its cycles
    std::optional<PollingModel> m_model; //!< Its model, once it is needed
};

} // namespace ns3::vacation

#endif // VACATION_POLLING_PROBE_H
