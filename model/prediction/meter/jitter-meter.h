/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_JITTER_METER_H
#define VACATION_JITTER_METER_H

#include "model/analysis/jitter/jitter-recursion.h"
#include "model/prediction/meter/class-meter.h"
#include "model/statistics/variance-estimator.h"

namespace ns3::vacation
{

/// The metrics of a class of a jitter buffer.
class JitterMeter : public ClassMeter, public ReleaseListener
{
  public:
    /// @param queue keeps the queue's part @param smoothed whether it is class 0 @param loss names
    /// its loss
    JitterMeter(QueueMeter& queue, bool smoothed, Metric loss);

    void OnArrival(Ticks now) override;
    void OnDrop(Ticks now, const char* reason) override;
    void OnRelease(Ticks gap, Ticks late) override;
    void Inherit(const ServerState& state, uint32_t subject) override;
    void ForgoIntervals() override;
    Measurement Measure(const Questions& questions, const Coverage& coverage) const override;

  private:
    bool m_smoothed;                    //!< Whether it is class 0
    Metric m_loss;                      //!< Names its loss
    VarianceEstimator m_gapsIn;         //!< Between arrivals
    VarianceEstimator m_gapsOut;        //!< Between departures
    DistributionEstimator m_gaps;       //!< The same
    DistributionEstimator m_seen;       //!< Packets that an arrival finds in the buffer
    std::optional<Ticks> m_lastArrival; //!< The last arrival
    uint64_t m_held{0};                 //!< Packets in the buffer
    uint64_t m_underruns{0};            //!< Arrivals, but the first, that found it empty
    uint64_t m_late{0};                 //!< Departures that waited for the link
};

} // namespace ns3::vacation

#endif // VACATION_JITTER_METER_H
