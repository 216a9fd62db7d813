/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "link-recursion.h"

#include "model/policy/wide-integer.h"

#include <algorithm>

namespace ns3::vacation
{

LinkTiming::LinkTiming(uint64_t bitRate, uint64_t ticksPerSecond, Ticks gap)
    : m_bitRate(bitRate),
      m_ticksPerSecond(ticksPerSecond),
      m_gap(gap)
{
}

Ticks
LinkTiming::GetService(uint64_t bytes) const
{
    // A large frame at a fine resolution takes the product past 64 bits.
    const uint64_t ticks =
        8.0 * bytes * m_ticksPerSecond < 1e19
            ? 8 * bytes * m_ticksPerSecond / m_bitRate
            : (Uint128(8 * bytes) * m_ticksPerSecond / m_bitRate).convert_to<uint64_t>();
    return std::max<Ticks>(1, ticks) + m_gap;
}

double
LinkTiming::GetTicksPerByte() const
{
    return 8.0 * m_ticksPerSecond / m_bitRate;
}

} // namespace ns3::vacation
