/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_JITTER_PROBE_H
#define VACATION_JITTER_PROBE_H

#include "../../model/statistics/variance-estimator.h"
#include "disc-probe.h"

#include "ns3/jitter-buffer-queue-disc.h"

namespace ns3::vacation
{

/// Joins a JitterBufferQueueDisc to JitterModel. Class 1 is reported if it has traffic.
class JitterProbe : public DiscProbe
{
  public:
    /// Listen to @p disc.
    explicit JitterProbe(Ptr<JitterBufferQueueDisc> disc);

    uint32_t GetNSubjects() const override;
    Measurement Measure(uint32_t subject, const Questions& questions) override;
    void Predict(uint32_t subject,
                 const Traffic& traffic,
                 const Questions& questions,
                 Forecast& forecast) override;
    bool AssumesPoisson(uint32_t subject, const Traffic& traffic) const override;

  private:
    /// Sink of the disc's Arrival.
    void OnArrival(uint32_t subject, Ptr<const QueueDiscItem> item);
    /// Sink of the disc's Departure.
    void OnDeparture(Time gap, Time late);
    /// Sink of the disc's Overflow.
    void OnOverflow(Ptr<const QueueDiscItem> item);

    Ptr<JitterBufferQueueDisc> m_disc; //!< The mechanism
    VarianceEstimator m_gapsIn;        //!< Between arrivals
    VarianceEstimator m_gapsOut;       //!< Between departures
    DistributionEstimator m_gaps;      //!< The same
    DistributionEstimator m_seen;      //!< Packets that an arrival finds in the buffer
    std::optional<Time> m_lastArrival; //!< Of class 0
    uint64_t m_held{0};                //!< Packets in the buffer
    uint64_t m_underruns{0};           //!< Arrivals, but the first, that found it empty
    uint64_t m_late{0};                //!< Departures that waited for the link
    bool m_hasBackground{false};       //!< Whether class 1 has traffic
};

} // namespace ns3::vacation

#endif // VACATION_JITTER_PROBE_H
