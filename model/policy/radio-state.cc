/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "radio-state.h"

#include <numeric>

namespace ns3::vacation
{

double
GetEnergy(const ByRadioState& time, const ByRadioState& power)
{
    return std::inner_product(time.values.begin(), time.values.end(), power.values.begin(), 0.0);
}

double
GetEnergyWithoutSleep(const ByRadioState& time, const ByRadioState& power)
{
    return time[RadioState::BUSY] * power[RadioState::BUSY] +
           (time[RadioState::LISTENING] + time[RadioState::IDLE] + time[RadioState::ASLEEP]) *
               power[RadioState::IDLE];
}

std::ostream&
operator<<(std::ostream& stream, RadioState state)
{
    return stream << std::array{"busy", "listening", "idle", "asleep", "off"}.at(
               static_cast<int>(state));
}

} // namespace ns3::vacation
