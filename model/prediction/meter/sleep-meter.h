/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_METER_H
#define VACATION_SLEEP_METER_H

#include "model/analysis/sleep/sleep-recursion.h"
#include "model/prediction/meter/class-meter.h"
#include "model/prediction/meter/energy-meter.h"

namespace ns3::vacation
{

/// The metrics of a sleeping receiver, in continuous or slotted time.
class SleepMeter : public ClassMeter, public SleepListener
{
  public:
    /// @param queue keeps the queue's part @param mechanism gives the settings
    SleepMeter(QueueMeter& queue, const Mechanism& mechanism);

    void Inherit(const ServerState& state, uint32_t subject) override;
    void Follow(const Mechanism& changed) override;

    void SkipOpenEnergy() override;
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

    /// Take the settings of @p mechanism, which is a ReceiverMechanism.
    void Take(const Mechanism& mechanism);

    /// Add the current cycle, with the totals @p shown, to @p cycles.
    void Add(const SleepPeriods& shown, Cycles& cycles) const;

    RadioCosts m_radio;               //!< What the radio costs
    SleepPeriods m_before;            //!< The part of the current cycle before the meter started
    SleepPeriods m_paid;              //!< The part whose energy is booked or left out
    Ticks m_start{0};                 //!< When the meter started
    Ticks m_slot{0};                  //!< The slot, or zero
    std::optional<Ticks> m_warmUp;    //!< The warm-up, unless a policy gives it
    Cycles m_cycles;                  //!< The finished ones
    SleepPeriods m_open;              //!< The unfinished one, as it was last shown
    std::vector<Ticks> m_early;       //!< The arrivals before its busy period that have been served
    double m_cycleWork{0};            //!< What its packets add to the virtual wait's integral
    std::optional<Ticks> m_busySince; //!< Start of its busy period
};

} // namespace ns3::vacation

#endif // VACATION_SLEEP_METER_H
