/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_METER_H
#define VACATION_SLEEP_METER_H

#include "energy-meter.h"
#include "link-meter.h"

#include "ns3/sleep-radio.h"

namespace ns3::vacation
{

/// The metrics of a sleeping receiver, in continuous or slotted time.
class SleepMeter : public LinkMeter
{
  public:
    /// @param queue keeps the queue's part @param radio gives the power @param slot the slot, or
    /// zero @param warmUp the warm-up
    SleepMeter(QueueMeter& queue, Ptr<SleepRadio> radio, Ticks slot, Ticks warmUp);

    void OnStart(Ticks now, const TracedPacket& packet) override;
    void OnSleepCycle(const SleepPeriods& periods) override;
    void OnOpenCycle(const SleepPeriods& periods) override;
    Ticks GetDelay(Ticks now, const TracedPacket& packet) const override;
    Measurement Measure(const Questions& questions, const Coverage& coverage) const override;

  private:
    /// The estimates that get an observation from each cycle.
    struct Cycles
    {
        EnergyMeter energy;        //!< Over time
        MeanEstimator vacations;   //!< By cycle
        MeanEstimator idle;        //!< By cycle
        MeanEstimator busy;        //!< By busy period
        MeanEstimator backlog;     //!< By busy period
        MeanEstimator virtualWait; //!< Over time
        MeanEstimator antennaOn;   //!< Over time
    };

    /// Add the current cycle, with @p periods, to @p cycles.
    void Add(const SleepPeriods& periods, Cycles& cycles) const;

    Ptr<SleepRadio> m_radio;          //!< Gives the power
    Ticks m_slot;                     //!< The slot, or zero
    Ticks m_warmUp;                   //!< The warm-up
    Cycles m_cycles;                  //!< The finished ones
    SleepPeriods m_open;              //!< The unfinished one, as it was last shown
    double m_cycleBacklog{0};         //!< Queue length's integral over its vacations
    double m_cycleWork{0};            //!< What its packets add to the virtual wait's integral
    std::optional<Ticks> m_busySince; //!< Start of its busy period
};

} // namespace ns3::vacation

#endif // VACATION_SLEEP_METER_H
