/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "own-draws.h"

#include "model/policy/long-silence.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

/// The standard library's distributions differ between its makers, and this does not.
double
DrawUniform(std::mt19937_64& generator)
{
    return static_cast<int64_t>(generator() >> 11) * 0x1p-53;
}

} // namespace

ExponentialDraws::ExponentialDraws(double mean, uint64_t seed)
    : m_mean(mean),
      m_generator(seed)
{
}

std::optional<Draw>
ExponentialDraws::Next(double room, double fixed)
{
    const double draw = -std::log(1 - DrawUniform(m_generator));
    const uint64_t count = CountSkippablePeriods(room, m_mean, fixed);
    return count == 0 ? Draw{1, m_mean * draw} : Draw{count, m_mean * SumExponentials(count, draw)};
}

ReservationDraws::ReservationDraws(const GatedLimits& limits, uint64_t seed, bool samplesSilence)
    : m_samplesSilence(samplesSilence),
      m_generator(seed)
{
    for (const auto& [slots, chain] : limits.GetReservations())
    {
        if (std::equal(slots.begin() + 1, slots.end(), slots.begin()))
        {
            m_constant += slots[0];
        }
        else
        {
            m_walks.emplace_back(PhaseWalk(chain), slots);
        }
    }
}

std::optional<Draw>
ReservationDraws::Next(double room, double /* fixed */)
{
    const uint32_t exponent = room < 2           ? 0
                              : m_samplesSilence ? GetStrideExponent(static_cast<uint64_t>(room))
                                                 : std::ilogb(room);
    uint32_t reserved = m_constant;
    for (auto& [walk, slots] : m_walks)
    {
        reserved += slots[walk.GetPhase()];
        walk.Step(exponent, DrawUniform(m_generator));
    }
    return Draw{uint64_t{1} << exponent, static_cast<double>(reserved)};
}

bool
ReservationDraws::IsRandom() const
{
    return !m_walks.empty();
}

} // namespace ns3::vacation
