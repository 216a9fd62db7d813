/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_GATED_PROBE_H
#define VACATION_WIMAX_GATED_PROBE_H

#include "helper/probe/wimax-probe.h"
#include "model/prediction/meter/gate-meter.h"

#include "ns3/gated-uplink-scheduler.h"

namespace ns3::vacation
{

/// Listens to a WimaxCell with a GatedUplinkScheduler, and to its gates.
class WimaxGatedProbe : public WimaxProbe
{
  public:
    /// Listen to @p cell.
    explicit WimaxGatedProbe(Ptr<WimaxCell> cell);

    Measurement Measure(uint32_t subject, const Questions& questions, Transient transient) override;
    Description Describe() override;

  private:
    void NoteArrival(const WimaxCell::PacketEvent& event) override;
    void NoteDelivery(const WimaxCell::PacketEvent& event) override;

    /// Sink of the scheduler's Gate.
    void OnGate(const GatedCycle& cycle);

    /// A station's gates, and its uplink flows besides nrtPS.
    struct Others
    {
        GateMeter gates;             //!< Its cycles
        MeanEstimator realTimeDelay; //!< By packet
        MeanEstimator throughput;    //!< Of best effort, by frame
        double bits{0};              //!< Best effort delivered in this frame
        bool started{false};         //!< Whether any uplink packet was offered
        bool chainDriven{true};      //!< Whether each real-time packet came at a frame's start
    };

    Ptr<GatedUplinkScheduler> m_scheduler; //!< The scheduler

    uint32_t m_slotBytes{0};      //!< Its slot, once a real-time packet has come
    std::vector<Others> m_others; //!< By station
};

} // namespace ns3::vacation

#endif // VACATION_WIMAX_GATED_PROBE_H
