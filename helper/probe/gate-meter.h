/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATE_METER_H
#define VACATION_GATE_METER_H

#include "probe.h"

#include "ns3/gated-polling-state.h"
#include "ns3/polling-model.h"

namespace ns3::vacation
{

/// What the probes of the gated queue disc and the gated uplink scheduler share.
class GateMeter
{
  public:
    /// Sink of a Gate trace source.
    void OnGate(const GatedCycle& cycle);

    /// Add mean_limit, stability_margin and the queue at the gate to @p measurement.
    void Report(uint32_t station, Measurement& measurement, Transient transient);

    /// Set those metrics. @return the station's steady state, unless it is unstable
    static std::optional<PollingStation> Predict(const PollingModel& model,
                                                 uint32_t station,
                                                 double rate,
                                                 double cycle,
                                                 Forecast& forecast);

  private:
    /// One station's cycles.
    struct Cycles
    {
        MeanEstimator limit;          //!< Its limits
        DistributionEstimator queued; //!< Its queue at the gate
    };

    std::map<uint32_t, Cycles> m_stations; //!< By station
};

} // namespace ns3::vacation

#endif // VACATION_GATE_METER_H
