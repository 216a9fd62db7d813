/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ENERGY_METER_H
#define VACATION_ENERGY_METER_H

#include "model/prediction/forecast.h"

#include "ns3/radio-state.h"

namespace ns3::vacation
{

/// Estimates a radio's energy metrics from the time that it spends in each state.
class EnergyMeter
{
  public:
    /// Add a stretch of the run, with @p seconds in each state at @p power.
    void Add(const ByRadioState& seconds, const ByRadioState& power);

    /// Add asleep_fraction, energy_rate and energy_gain to @p measurement.
    void Report(Measurement& measurement, Transient transient) const;

    /// Set the same metrics from the predicted @p shares of time.
    static void Predict(const ByRadioState& shares, const ByRadioState& power, Forecast& forecast);

  private:
    MeanEstimator m_asleep; //!< Time asleep over time
    MeanEstimator m_rate;   //!< Energy over time
    MeanEstimator m_gain;   //!< Energy saved over energy without sleep
};

} // namespace ns3::vacation

#endif // VACATION_ENERGY_METER_H
