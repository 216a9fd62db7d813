/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_PROBE_H
#define VACATION_CYCLE_PROBE_H

#include "helper/probe/disc-probe.h"
#include "model/analysis/cycle/gate-table.h"

#include "ns3/cycle-queue-disc.h"

namespace ns3::vacation
{

/// @return the windows and limits of @p disc, which is initialized and has up to 16 classes
std::shared_ptr<const GateTable> ReadGateTable(const CycleQueueDisc& disc);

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
