/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_JITTER_PROBE_H
#define VACATION_JITTER_PROBE_H

#include "helper/probe/disc-probe.h"

#include "ns3/jitter-buffer-queue-disc.h"
#include "ns3/jitter-model.h"

namespace ns3::vacation
{

/// Joins a JitterBufferQueueDisc to JitterModel. Class 1 is reported if it has traffic.
class JitterProbe : public DiscProbe
{
  public:
    /// Listen to @p disc, and report the loss of class 0 as @p lossName.
    explicit JitterProbe(Ptr<JitterBufferQueueDisc> disc, std::string lossName = "loss");

    uint32_t GetNSubjects() const override;
    bool CanSample(uint32_t subject) const override;

    void Predict(uint32_t subject,
                 const Arrivals& traffic,
                 const Questions& questions,
                 Forecast& forecast) override;

  private:
    uint32_t GetNClasses() const override;
    std::unique_ptr<LinkMeter> CreateMeter(uint32_t subject, QueueMeter& queue) const override;
    std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                               DrawSource& draws) const override;
    std::unique_ptr<WorstCase> CreateWorstCase(uint32_t subject) const override;
    std::unique_ptr<DrawSource> CreateOwnDraws(uint64_t seed) const override;
    void CheckRun(uint32_t subject, Measurement& measurement) override;
    QueueMemory Sketch(uint32_t subject, const Arrivals& traffic) override;

    /// @return class 0 as its model takes it @throws std::invalid_argument if it does not
    JitterQueue Describe(uint32_t subject, const Arrivals& traffic) const;

    /// Sink of the disc's Arrival.
    void OnArrival(uint32_t subject, Ptr<const QueueDiscItem> item);
    /// Sink of the disc's Departure.
    void OnDeparture(Time gap, Time late);
    Ptr<JitterBufferQueueDisc> m_disc; //!< The mechanism
    std::string m_lossName;            //!< The key of the loss of class 0
    bool m_hasBackground{false};       //!< Whether class 1 has traffic
};

} // namespace ns3::vacation

#endif // VACATION_JITTER_PROBE_H
