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
    measurement.Add(metric::ENERGY_GAIN, m_gain.GetMean(transient, {-UNBOUNDED, 1}));
    measurement.Add(metric::ENERGY_RATE, m_rate.GetMean(transient));
    measurement.Add(metric::ASLEEP_FRACTION, m_asleep.GetMean(transient, PROBABILITY));
}

void
EnergyMeter::Predict(const ByRadioState& shares, const ByRadioState& power, Forecast& forecast)
{
    forecast.Set(metric::ENERGY_GAIN,
                 1 - GetEnergy(shares, power) / GetEnergyWithoutSleep(shares, power));
    forecast.Set(metric::ENERGY_RATE, GetEnergy(shares, power));
    forecast.Set(metric::ASLEEP_FRACTION, shares[RadioState::ASLEEP]);
}

} // namespace ns3::vacation
