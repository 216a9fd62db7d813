/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef WIRE_PROBE_H
#define WIRE_PROBE_H

#include "helper/flow/line-flow-probe.h"
#include "helper/flow/wander-monitor.h"

namespace ns3::vacation
{

/// @return the probe of @p wire and of its jitter buffer; it shares @p lineFlows, or makes that
std::unique_ptr<Probe> CreateWireProbe(Ptr<TdmPseudowire> wire, std::shared_ptr<Probe>& lineFlows);

/// Follows a TdmPseudowire from end to end: its delays, its losses and its clock.
class WireProbe : public Probe
{
  public:
    /// Listen to @p wire, which @p network predicts.
    WireProbe(Ptr<TdmPseudowire> wire, std::shared_ptr<LineFlowProbe> network);
    ~WireProbe() override;

    uint32_t GetNSubjects() const override;
    std::string GetName(uint32_t subject) const override;
    void Prepare() override;
    Description Describe() override;
    Measurement Measure(uint32_t subject, const Questions& questions, Transient transient) override;

    /// @return the network as it is now, and the wire's flow in it
    /// @throws std::invalid_argument if it has none
    std::pair<const LineMechanism*, uint32_t> GetLine();
    /// @return why the packets are not all played equally long after their release, or nothing
    std::string FindPlayoutMove() const;

  private:
    /// Read the settings, and listen at the gateway, as the first packet is sent.
    void Begin();
    /// Sink of the source's Tx.
    void OnSend(Ptr<const Packet> packet);
    /// The gateway's node sends @p packet on.
    void OnForward(const Packet& packet);
    /// Sink of the sink's Rx.
    void OnReceive(Ptr<const Packet> payload, Time wait);
    /// Sink of the sink's Playout.
    void OnPlayout(Ptr<const Packet> payload, Time inOrder);
    /// Hear of a @p change of a setting of the source or the sink, which is named @p end.
    void OnChange(const std::string& end, const std::string& change);
    /// Keep the time at which the simulation ended.
    void Freeze();

    /// @return the source's packets after the last that was played which are past their time
    uint64_t CountOverdue() const;

    std::shared_ptr<LineFlowProbe> m_network; //!< Predicts all pseudowires
    std::shared_ptr<LineEnds> m_ends;         //!< What it knows of this one
    Ptr<TdmPseudowire> m_wire;                //!< The mechanism
    uint64_t m_first;                         //!< The first packet whose sending was seen
    uint64_t m_next;    //!< The source's first packet that is not yet played or lost
    uint64_t m_lost{0}; //!< Packets before it that were not played
    std::optional<std::pair<uint32_t, uint64_t>>
        m_other;               //!< The same for a source that took its place
    Time m_lastSent;           //!< When the source last sent
    std::optional<Time> m_lag; //!< From the sending of the last packet that came to its playout
    Bounds m_lags{UNBOUNDED, -UNBOUNDED}; //!< The extremes of that, in seconds
    ChangeList m_changes;                 //!< Those of the two ends since the first packet
    std::set<std::string> m_changed;      //!< The attributes among them
    bool m_hasStarted{false};             //!< Whether the source has been heard
    double m_hiddenDrift{0};              //!< The seconds by which its clock can drift unseen
    std::optional<Time> m_end;            //!< The end of the simulation, once it is destroyed
    EventId m_freezeEvent;                //!< Sets that

    DistributionEstimator m_delays; //!< From the source until the sink has the packet in order
    MeanEstimator m_latencies;      //!< From a bit's entry to its playout
    MeanEstimator m_losses;         //!< One for each packet that was not played
    MeanEstimator m_lateLosses;     //!< One for each that came, but too late
    DistributionEstimator m_networkDelays; //!< From the source to the gateway
    Ticks m_shortest{FOREVER};             //!< The least of those
    Ticks m_longest{0};                    //!< The greatest
    WanderMonitor m_wander;                //!< The sink's clock
};

} // namespace ns3::vacation

#endif // WIRE_PROBE_H
