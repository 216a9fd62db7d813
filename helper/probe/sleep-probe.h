/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_PROBE_H
#define VACATION_SLEEP_PROBE_H

#include "helper/probe/disc-probe.h"
#include "model/prediction/meter/sleep-meter.h"

#include "ns3/sleep-queue-disc.h"

namespace ns3::vacation
{

/// Add to @p measurement when the battery of @p radio gave out, if it has.
void ReportDeath(const SleepRadio& radio, Measurement& measurement);

/// Listens to a SleepQueueDisc.
class SleepProbe : public DiscProbe
{
  public:
    /// Listen to @p disc.
    explicit SleepProbe(Ptr<SleepQueueDisc> disc);

    uint32_t GetNSubjects() const override;
    std::string GetName(uint32_t subject) const override;
    void Start() override;

  protected:
    std::shared_ptr<LinkMechanism> ReadSettings() const override;

  private:
    void CheckRun(uint32_t subject, Measurement& measurement) override;
    void ShowOpen() override;

    /// Sink of the disc's Cycle.
    void OnCycle(const SleepQueueDisc::Cycle& cycle);

    /// @return the meter of the simulation
    SleepListener& GetListener();

    Ptr<SleepQueueDisc> m_disc; //!< The mechanism
    ChangeList m_powerChanges;  //!< Of its radio, during the run
};

} // namespace ns3::vacation

#endif // VACATION_SLEEP_PROBE_H
