/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_PROBE_H
#define VACATION_SLEEP_PROBE_H

#include "disc-probe.h"
#include "energy-meter.h"

#include "ns3/sleep-queue-disc.h"

namespace ns3::vacation
{

/// Joins a SleepQueueDisc to the model for continuous time or that for slots.
class SleepProbe : public DiscProbe
{
  public:
    /// Listen to @p disc.
    explicit SleepProbe(Ptr<SleepQueueDisc> disc);

    uint32_t GetNSubjects() const override;
    std::string GetName(uint32_t subject) const override;
    Measurement Measure(uint32_t subject, const Questions& questions) override;
    void Predict(uint32_t subject,
                 const Traffic& traffic,
                 const Questions& questions,
                 Forecast& forecast) override;
    bool AssumesPoisson(uint32_t subject, const Traffic& traffic) const override;

    std::optional<ShadowQueue::Service> GetShadowService(uint32_t subject,
                                                         const Traffic& traffic) const override;

  private:
    void NoteService(uint32_t subject, Time wait, Time service) override;

    /// Sink of the disc's Cycle.
    void OnCycle(const SleepQueueDisc::Cycle& cycle);

    /// @return the disc's slot, or zero
    Time GetSlot() const;

    /// Predict with SleepModel.
    void PredictContinuous(const Traffic& traffic,
                           const Questions& questions,
                           Forecast& forecast) const;

    /// Predict with SolveSlottedSleep and its expansion.
    void PredictSlotted(const Traffic& traffic, Forecast& forecast) const;

    Ptr<SleepQueueDisc> m_disc;         //!< The mechanism
    mutable std::optional<Time> m_slot; //!< Its slot, once the run has started
    mutable Time m_warmUp;              //!< Its warm-up, read with the slot
    EnergyMeter m_energy;               //!< By cycle
    MeanEstimator m_vacations;          //!< By cycle
    MeanEstimator m_idle;               //!< By cycle
    MeanEstimator m_busy;               //!< By cycle
    MeanEstimator m_backlog;            //!< By cycle
    MeanEstimator m_virtualWait;        //!< Over time
    MeanEstimator m_antennaOn;          //!< Over time
    double m_cycleBacklog{0};           //!< Queue length's integral over this cycle's vacations
    double m_cycleWork{0};              //!< What its packets add to the virtual wait's integral
    std::optional<Time> m_busySince;    //!< Start of its busy period
};

} // namespace ns3::vacation

#endif // VACATION_SLEEP_PROBE_H
