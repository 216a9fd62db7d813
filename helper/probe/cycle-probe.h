/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_PROBE_H
#define VACATION_CYCLE_PROBE_H

#include "helper/probe/disc-probe.h"

#include "ns3/cycle-queue-disc.h"

namespace ns3::vacation
{

/// Listens to a CycleQueueDisc.
class CycleProbe : public DiscProbe
{
  public:
    /// Listen to @p disc.
    explicit CycleProbe(Ptr<CycleQueueDisc> disc);

    uint32_t GetNSubjects() const override;

    Description Describe() override;

  protected:
    std::shared_ptr<LinkMechanism> ReadSettings() const override;

  private:
    void CheckRun(uint32_t subject, Measurement& measurement) override;
    bool IsReplayed(uint32_t subject) const override;

    /// @return the seconds at which the first windows of a class open and close
    std::vector<std::array<double, 2>> ListFirstWindows(uint32_t subject);

    Ptr<CycleQueueDisc> m_disc; //!< The mechanism
};

} // namespace ns3::vacation

#endif // VACATION_CYCLE_PROBE_H
