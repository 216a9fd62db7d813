/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CELL_METER_H
#define CELL_METER_H

#include "model/analysis/cell/cell-recursion.h"
#include "model/prediction/meter/class-meter.h"
#include "model/prediction/meter/energy-meter.h"

namespace ns3::vacation
{

/// The delays of one direction of a station, and its energy from that direction's first packet on.
class CellMeter : public ClassMeter, public RadioListener
{
  public:
    /// @param queue keeps the queue's part @param getRadio gives its costs, or is empty for no
    /// energy
    CellMeter(QueueMeter& queue, std::function<RadioCosts()> getRadio);

    void OnArrival(Ticks now) override;
    void OnStart(Ticks now, const TracedPacket& packet) override;
    void OnRadio(Ticks now, RadioState state, bool sending, int depth) override;
    Measurement Measure(const Questions& questions, const Coverage& coverage) const override;

  private:
    /// Add the time in the current state up to @p now to @p seconds and @p tally.
    void Book(Ticks now, ByRadioState& seconds, RadioTally& tally) const;

    std::function<RadioCosts()> m_getRadio; //!< The costs of the station's radio, if it is set
    EnergyMeter m_energy;                   //!< From the first packet to the last delivery
    ByRadioState m_seconds;                 //!< Since that delivery
    RadioTally m_tally;                     //!< The same
    bool m_isSending{false};                //!< Whether the radio sends
    RadioProfile m_profile;                 //!< As of the last sleep
    int m_depth{0};                         //!< That sleep's
    RadioState m_state{RadioState::IDLE};   //!< The current state
    Ticks m_since{0};                       //!< When the state was last booked
    bool m_started{false};                  //!< Whether a packet has come
};

} // namespace ns3::vacation

#endif // CELL_METER_H
