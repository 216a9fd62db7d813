/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POLLING_PROBE_H
#define VACATION_POLLING_PROBE_H

#include "helper/probe/disc-probe.h"

#include "ns3/gated-polling-queue-disc.h"

namespace ns3::vacation
{

/// Listens to a GatedPollingQueueDisc.
class PollingProbe : public DiscProbe
{
  public:
    /// Listen to @p disc.
    explicit PollingProbe(Ptr<GatedPollingQueueDisc> disc);

    uint32_t GetNSubjects() const override;
    std::string GetName(uint32_t subject) const override;

  protected:
    std::shared_ptr<LinkMechanism> ReadSettings() const override;

  private:
    void CheckRun(uint32_t subject, Measurement& measurement) override;

    /// Sink of the disc's GateSample.
    void OnGate(const GatedCycle& cycle, uint64_t cycles);

    Ptr<GatedPollingQueueDisc> m_disc; //!< The mechanism
};

} // namespace ns3::vacation

#endif // VACATION_POLLING_PROBE_H
