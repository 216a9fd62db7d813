/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_JITTER_PROBE_H
#define VACATION_JITTER_PROBE_H

#include "helper/probe/disc-probe.h"

#include "ns3/jitter-buffer-queue-disc.h"

namespace ns3::vacation
{

/// Listens to a JitterBufferQueueDisc. Class 1 is reported if it has traffic.
class JitterProbe : public DiscProbe
{
  public:
    /// Listen to @p disc, and report the loss of class 0 as @p loss.
    explicit JitterProbe(Ptr<JitterBufferQueueDisc> disc, Metric loss = metric::LOSS);

    uint32_t GetNSubjects() const override;

  protected:
    std::shared_ptr<LinkMechanism> ReadSettings() const override;

  private:
    void CheckRun(uint32_t subject, Measurement& measurement) override;
    uint32_t GetNClasses() const override;

    /// Sink of the disc's Arrival.
    void OnArrival(uint32_t subject, Ptr<const QueueDiscItem> item);
    /// Sink of the disc's Departure.
    void OnDeparture(Time gap, Time late);

    Ptr<JitterBufferQueueDisc> m_disc; //!< The mechanism
    Metric m_loss;                     //!< Names the loss of class 0
    bool m_hasBackground{false};       //!< Whether class 1 has traffic
};

} // namespace ns3::vacation

#endif // VACATION_JITTER_PROBE_H
