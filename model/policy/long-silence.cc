/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "long-silence.h"

#include "model/math/special-functions.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

uint64_t
CountSkippablePeriods(double room, double mean, double fixed)
{
    // From this many on, SumExponentials is within 10^-4 of the gamma law in probability.
    constexpr double MIN_PERIODS = 100;
    // The sum passes its mean by this many standard deviations less than once in 10^10.
    constexpr double DEVIATIONS = 8;
    const double expected = room / (mean + fixed);
    if (!(mean > 0 && expected > MIN_PERIODS))
    {
        return 0;
    }
    const double count = (room - DEVIATIONS * std::sqrt(expected) * mean) / (mean + fixed);
    return count < MIN_PERIODS ? 0 : static_cast<uint64_t>(std::min(count, 1e18));
}

double
SumExponentials(uint64_t count, double draw)
{
    // Wilson and Hilferty: the cube root of a gamma variable is nearly normal. The limits keep
    // the sum within the margin that CountSkippablePeriods leaves.
    const double above = std::clamp(std::exp(-draw), 1e-10, 1 - 1e-10);
    const double normal = InvertNormalTail(above);
    const double variance = 1 / (9.0 * count);
    return count * std::pow(1 - variance + normal * std::sqrt(variance), 3);
}

uint32_t
GetStrideExponent(uint64_t cycles)
{
    // Each halving of a silence is sampled at least this often, for the mean of the limits.
    constexpr uint64_t SAMPLES = 32;
    uint32_t exponent = 0;
    for (cycles /= SAMPLES; cycles > 1; cycles /= 2)
    {
        ++exponent;
    }
    return exponent;
}

} // namespace ns3::vacation
