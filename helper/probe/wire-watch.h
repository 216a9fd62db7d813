/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef WIRE_WATCH_H
#define WIRE_WATCH_H

#include "helper/probe/path-watch.h"
#include "model/statistics/wander-meter.h"

namespace ns3::vacation
{

/// Follows a TdmPseudowire from end to end: its delays, its losses and its clock.
class WireWatch
{
  public:
    /// @param probe connects the listeners @param wire the pseudowire
    WireWatch(Probe& probe, Ptr<TdmPseudowire> wire);
    WireWatch(const WireWatch&) = delete;
    WireWatch& operator=(const WireWatch&) = delete;
    ~WireWatch();

    /// @return the estimates
    Measurement Measure(const Questions& questions);

    /// Add the metrics, counts and warnings to @p result, with each verdict at @p risk.
    void Amend(const Questions& questions, Halves halves, double risk, Report::Subject& result);

    /// @return the MTIE against the observation interval, if the run holds any
    std::vector<Report::Subject> ListCurves() const;

    PathWatch path; //!< The way to the sink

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

    /// @return the seconds that a packet may wait in @p route and still be played; if that is not
    /// fixed, nothing and a note
    std::optional<double> FindSlack(const PathWatch::Description& route,
                                    std::vector<std::string>& notes) const;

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

#endif // WIRE_WATCH_H
