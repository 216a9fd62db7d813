/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_SLEEP_PROBE_H
#define VACATION_WIMAX_SLEEP_PROBE_H

#include "helper/probe/energy-meter.h"
#include "helper/probe/wimax-probe.h"
#include "model/analysis/sleep/cell-downlink-model.h"

namespace ns3::vacation
{

/// Joins the downlink of a WimaxCell to CellDownlinkModel.
class WimaxSleepProbe : public WimaxProbe
{
  public:
    /// Listen to @p cell.
    explicit WimaxSleepProbe(Ptr<WimaxCell> cell);

    void Prepare() override;
    Measurement Measure(uint32_t subject, const Questions& questions, Transient transient) override;
    void Predict(uint32_t subject,
                 const Arrivals& traffic,
                 const Questions& questions,
                 Forecast& forecast) override;

  private:
    bool IsMeasured(const WimaxCell::PacketEvent& event) const override;
    void NoteArrival(const WimaxCell::PacketEvent& event) override;
    void NoteDelivery(const WimaxCell::PacketEvent& event) override;

    /// What a station's radio has done.
    struct Radio
    {
        EnergyMeter meter;                  //!< From its first packet to its last delivery
        ByRadioState seconds;               //!< Since the last delivery
        RadioState state{RadioState::IDLE}; //!< The current state
        Time since;                         //!< When the state was last booked
        uint64_t uplinkPackets{0};          //!< Packets that it has offered
    };

    /// Sink of a radio's State.
    static void OnState(Radio* radio, RadioState from, RadioState to);

    std::deque<Radio> m_radios;               //!< By station
    std::optional<CellDownlinkModel> m_model; //!< Once it is needed
};

} // namespace ns3::vacation

#endif // VACATION_WIMAX_SLEEP_PROBE_H
