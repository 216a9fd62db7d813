/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_SLEEP_PROBE_H
#define VACATION_WIMAX_SLEEP_PROBE_H

#include "../probe/energy-meter.h"
#include "wimax-probe.h"

namespace ns3::vacation
{

/// Joins the downlink of a WimaxCell to FrameSleepModel.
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

    /// What a station adds to a frame, on average.
    struct Load
    {
        double awake{0};       //!< The probability that it can be polled
        double listening{0};   //!< That it listens for a traffic indication
        double indicated{0};   //!< That it gets a positive one
        double dataSymbols{0}; //!< Symbols of its burst
    };

    /// Sink of a radio's State.
    static void OnState(Radio* radio, RadioState from, RadioState to);

    /// @return the mean symbols before the burst of @p subject, which may be @p indicated
    double CountSymbolsBefore(uint32_t subject, bool indicated);

    std::deque<Radio> m_radios; //!< By station
    std::vector<Load> m_loads;  //!< By station; empty until it is needed
};

} // namespace ns3::vacation

#endif // VACATION_WIMAX_SLEEP_PROBE_H
