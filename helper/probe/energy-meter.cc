/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "energy-meter.h"

#include <numeric>

namespace ns3::vacation
{

void
EnergyMeter::Add(const ByRadioState& seconds, const ByRadioState& power)
{
    const double total = std::accumulate(seconds.values.begin(), seconds.values.end(), 0.0);
    const double used = GetEnergy(seconds, power);
    const double withoutSleep = GetEnergyWithoutSleep(seconds, power);
    m_asleep.Add(seconds[RadioState::ASLEEP], total);
    m_rate.Add(used, total);
    m_gain.Add(withoutSleep - used, withoutSleep);
}

void
EnergyMeter::Report(Measurement& measurement, Transient transient) const
{
    measurement.Add("energy_gain", "1", m_gain.GetMean(transient, {-UNBOUNDED, 1}));
    measurement.Add("energy_rate", "W", m_rate.GetMean(transient));
    measurement.Add("asleep_fraction", "1", m_asleep.GetMean(transient, PROBABILITY));
}

void
EnergyMeter::Predict(const ByRadioState& shares, const ByRadioState& power, Forecast& forecast)
{
    forecast.Set("energy_gain",
                 1 - GetEnergy(shares, power) / GetEnergyWithoutSleep(shares, power));
    forecast.Set("energy_rate", GetEnergy(shares, power));
    forecast.Set("asleep_fraction", shares[RadioState::ASLEEP]);
}

} // namespace ns3::vacation
