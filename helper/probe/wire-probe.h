/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef WIRE_PROBE_H
#define WIRE_PROBE_H

#include "helper/probe/path-monitor.h"
#include "model/statistics/wander-meter.h"

namespace ns3::vacation
{

/// Follows a TdmPseudowire from end to end: its delays, its losses and its clock.
class WireProbe : public Probe
{
  public:
    /// Listen to @p wire.
    explicit WireProbe(Ptr<TdmPseudowire> wire);
    ~WireProbe() override;

    uint32_t GetNSubjects() const override;
    std::string GetName(uint32_t subject) const override;
    void Prepare() override;
    Description Describe() override;
    Measurement Measure(uint32_t subject, const Questions& questions, Transient transient) override;

  private:
    /// Sink of the source's Tx.
    void OnSend(Ptr<const Packet> packet);
    /// Sink of the sink's Rx.
    void OnReceive(Ptr<const Packet> payload, Time wait);
    /// Sink of the sink's Playout.
    void OnPlayout(Ptr<const Packet> payload, Time inOrder);
    /// Sink of the wire's TimeError.
    void OnBeat(Time due, double timeError);
    /// Hear of a @p change of a setting of the source or the sink, which is named @p end.
    void OnChange(const std::string& end, const std::string& change);
    /// Keep the time at which the simulation ended.
    void Freeze();

    /// @return the source's packets after the last that was played which are past their time
    uint64_t CountOverdue() const;

    /// Give @p route the time that a packet may wait in it and still be played, or else a note.
    void FindSlack(PathMechanism& route) const;

    /// Add the clock's metrics and its MTIE against the observation interval to @p measurement.
    void MeasureClock(Measurement& measurement) const;

    PathMonitor m_path;        //!< The way to the sink
    Ptr<TdmPseudowire> m_wire; //!< The mechanism
    uint64_t m_first;          //!< The first packet whose sending was seen
    uint64_t m_next;           //!< The source's first packet that is not yet played or lost
    uint64_t m_lost{0};        //!< Packets before it that were not played
    std::optional<std::pair<uint32_t, uint64_t>>
        m_other;               //!< The same for a source that took its place
    Time m_lastSent;           //!< When the source last sent
    std::optional<Time> m_lag; //!< From the sending of the last packet that came to its playout
    Bounds m_lags{UNBOUNDED, -UNBOUNDED}; //!< The extremes of that, in seconds
    ChangeList m_changes;                 //!< Those of the two ends since the first packet
    bool m_delayChanged{false};           //!< Whether PlayoutDelay has changed since the lock
    bool m_offsetChanged{false};          //!< Whether ClockOffset is among the changes
    std::optional<Time> m_end;            //!< The end of the simulation, once it is destroyed
    EventId m_freezeEvent;                //!< Sets that

    DistributionEstimator m_delays;      //!< From the source until the sink has the packet in order
    MeanEstimator m_latencies;           //!< From a bit's entry to its playout
    MeanEstimator m_losses;              //!< One for each packet that was not played
    MeanEstimator m_lateLosses;          //!< One for each that came, but too late
    std::optional<WanderMeter> m_wander; //!< From the first beat on
};

} // namespace ns3::vacation

#endif // WIRE_PROBE_H
