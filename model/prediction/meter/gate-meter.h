/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATE_METER_H
#define VACATION_GATE_METER_H

#include "model/analysis/arrivals/arrivals.h"
#include "model/analysis/polling/polling-recursion.h"
#include "model/prediction/forecast.h"
#include "model/prediction/meter/class-meter.h"

#include "ns3/polling-model.h"

namespace ns3::vacation
{

/// One station's gates, on a link or in a cell.
class GateMeter
{
  public:
    /// Add a gate that stands for @p cycles.
    void Add(uint32_t queued, uint32_t limit, uint64_t cycles);

    /// Save the memory of the intervals. Call it before the first gate.
    void ForgoIntervals();

    /// Add mean_limit, stability_margin and the queue at the gate to @p measurement.
    void Report(Measurement& measurement, Transient transient) const;

    /// Set those metrics. @return the station's steady state, unless it is unstable
    static std::optional<PollingStation> Predict(const PollingModel& model,
                                                 uint32_t station,
                                                 const Arrivals& traffic,
                                                 double cycle,
                                                 const Questions& questions,
                                                 Forecast& forecast);

  private:
    MeanEstimator m_limit;          //!< Its limits
    DistributionEstimator m_queued; //!< Its queue at the gate
};

/// The metrics of a polled station on a link.
class PollingMeter : public ClassMeter, public GateListener
{
  public:
    using ClassMeter::ClassMeter;

    void OnGate(uint32_t queued, uint32_t limit, uint64_t cycles) override;
    void ForgoIntervals() override;
    Measurement Measure(const Questions& questions, const Coverage& coverage) const override;

  private:
    GateMeter m_gates; //!< Its gates
};

} // namespace ns3::vacation

#endif // VACATION_GATE_METER_H
