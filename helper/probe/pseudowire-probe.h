/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PSEUDOWIRE_PROBE_H
#define VACATION_PSEUDOWIRE_PROBE_H

#include "helper/probe/jitter-probe.h"

#include "ns3/tdm-pseudowire.h"

namespace ns3::vacation
{

/// Adds a TdmPseudowire's end-to-end results to those of its jitter buffer.
class PseudowireProbe : public JitterProbe
{
  public:
    /// Listen to @p wire.
    explicit PseudowireProbe(Ptr<TdmPseudowire> wire);

    std::string GetName(uint32_t subject) const override;
    Measurement Measure(uint32_t subject, const Questions& questions, Transient transient) override;

  private:
    /// Sink of the source's Tx.
    void OnSend(Ptr<const Packet> packet);
    /// Sink of the sink's Play.
    void OnPlay(uint64_t index, bool lost);

    Ptr<TdmPseudowire> m_wire;      //!< The mechanism
    uint64_t m_first;               //!< The first packet whose sending was seen
    std::vector<Time> m_sent;       //!< By sequence number
    DistributionEstimator m_delays; //!< From the source until the sink has the packet in order
    MeanEstimator m_losses;         //!< At the sink
};

} // namespace ns3::vacation

#endif // VACATION_PSEUDOWIRE_PROBE_H
