/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ENERGY_METER_H
#define VACATION_ENERGY_METER_H

#include "model/prediction/forecast.h"

#include "ns3/radio-profile.h"

namespace ns3::vacation
{

/// All that a radio costs.
struct RadioCosts
{
    ByRadioState power;     //!< The watts in each state
    RadioProfile profile{}; //!< The rest
};

/// Estimates a radio's energy metrics from the time that it spends in each state.
class EnergyMeter
{
  public:
    /// Add a stretch of the run, with @p seconds in each state and @p tally.
    void Add(const ByRadioState& seconds, const RadioTally& tally, const RadioCosts& radio);
    /// Add the metrics to @p measurement; with a battery in @p radio, its lifetime too.
    void Report(Measurement& measurement, Transient transient, const RadioCosts& radio) const;
    /// Set the same metrics from the predicted @p shares of time, and @p tally in a second.
    static void Predict(const ByRadioState& shares,
                        const RadioTally& tally,
                        const RadioCosts& radio,
                        Forecast& forecast);

  private:
    MeanEstimator m_asleep;   //!< Time asleep over time
    MeanEstimator m_rate;     //!< Energy over time
    MeanEstimator m_gain;     //!< Energy saved over energy without sleep
    MeanEstimator m_wakeUps;  //!< Wake-ups over time
    MeanEstimator m_lifetime; //!< The battery times the time with power, over the energy
};

} // namespace ns3::vacation

#endif // VACATION_ENERGY_METER_H
