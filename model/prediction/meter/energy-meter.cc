/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "energy-meter.h"

#include <algorithm>
#include <numeric>

namespace ns3::vacation
{

void
EnergyMeter::Add(const ByRadioState& seconds, const RadioTally& tally, const RadioCosts& radio)
{
    const auto& [power, profile] = radio;
    const double total = std::accumulate(seconds.values.begin(), seconds.values.end(), 0.0);
    const double used = profile.GetEnergy(seconds, power, tally);
    const double withoutSleep = profile.GetEnergyWithoutSleep(seconds, power, tally);
    m_asleep.Add(std::max(0.0, seconds[RadioState::ASLEEP] - tally.tooShort), total);
    m_rate.Add(used, total);
    m_gain.Add(withoutSleep - used, withoutSleep);
    m_wakeUps.Add(tally.wakeUps, total);
    if (profile.batteryJoules > 0)
    {
        m_lifetime.Add(profile.batteryJoules * (total - seconds[RadioState::OFF]), used);
    }
}

void
EnergyMeter::Report(Measurement& measurement, Transient transient, const RadioCosts& radio) const
{
    measurement.Add(metric::ENERGY_GAIN, m_gain.GetMean(transient, {-UNBOUNDED, 1}));
    measurement.Add(metric::ENERGY_RATE, m_rate.GetMean(transient));
    measurement.Add(metric::ASLEEP_FRACTION, m_asleep.GetMean(transient, PROBABILITY));
    measurement.Add(metric::WAKE_UP_RATE, m_wakeUps.GetMean(transient));
    if (radio.profile.batteryJoules > 0)
    {
        measurement.Add(metric::BATTERY_LIFETIME, m_lifetime.GetMean(transient));
    }
}

void
EnergyMeter::Predict(const ByRadioState& shares,
                     const RadioTally& tally,
                     const RadioCosts& radio,
                     Forecast& forecast)
{
    const auto& [power, profile] = radio;
    const double watts = profile.GetEnergy(shares, power, tally);
    forecast.Set(metric::ENERGY_GAIN,
                 1 - watts / profile.GetEnergyWithoutSleep(shares, power, tally));
    forecast.Set(metric::ENERGY_RATE, watts);
    forecast.Set(metric::ASLEEP_FRACTION,
                 std::max(0.0, shares[RadioState::ASLEEP] - tally.tooShort));
    forecast.Set(metric::WAKE_UP_RATE, tally.wakeUps);
    if (profile.batteryJoules > 0)
    {
        forecast.Set(metric::BATTERY_LIFETIME, profile.batteryJoules / watts);
    }
}

} // namespace ns3::vacation
