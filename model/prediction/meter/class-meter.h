/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CLASS_METER_H
#define VACATION_CLASS_METER_H

#include "model/prediction/meter/queue-meter.h"

namespace ns3::vacation
{

class Mechanism;

/// The part of a run that a measurement covers.
struct Coverage
{
    Transient transient; //!< Whether its start is left out
    Ticks end;           //!< Its end
    bool coversSilence;  //!< Whether the time after the last packet counts towards the energy
};

/**
 * Turns what happens in a class into its metrics.
 *
 * The simulation and the recursion each feed one, so a metric has one definition for both.
 */
class ClassMeter : public QueueListener
{
  public:
    /// Keep the queue's part in @p queue.
    explicit ClassMeter(QueueMeter& queue);

    void OnArrival(Ticks now) override;
    void OnStart(Ticks now, const TracedPacket& packet) override;
    void OnDrop(Ticks now, const char* reason) override;

    /// @return the time that the model is about, for a packet that starts now; by default its wait
    virtual Ticks GetDelay(Ticks now, const TracedPacket& packet) const;

    /// @return the metrics
    virtual Measurement Measure(const Questions& questions, const Coverage& coverage) const = 0;

    /// Start from @p state as its class @p subject, and leave out what was shown as open.
    virtual void Inherit(const ServerState& state, uint32_t subject);

    /// Book what was shown as open at the old settings, and take those of @p changed, which is of
    /// the kind that made the meter.
    virtual void Follow(const Mechanism& changed);

    /// Leave what was shown as open out of the energy.
    virtual void SkipOpenEnergy();
    /// Save the memory of the quantiles' intervals. Call it before the first packet.
    virtual void ForgoIntervals();

  protected:
    /// @return a measurement with the counts of the packets, and no metric yet
    Measurement Begin() const;

    /// Add max_wait and max_queue.
    void AddMaxima(Measurement& measurement) const;

    QueueMeter& m_queue; //!< The queue's part
};

} // namespace ns3::vacation

#endif // VACATION_CLASS_METER_H
