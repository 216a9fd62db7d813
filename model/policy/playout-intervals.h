/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PLAYOUT_INTERVALS_H
#define VACATION_PLAYOUT_INTERVALS_H

#include <cstdint>
#include <stdexcept>
#include <vector>

namespace ns3::vacation
{

/**
 * The intervals of Algorithm B, as Sikha and Manivasakan use it, with its open branches completed.
 *
 * @param capacity the buffer B_on, which must be 2B + h with 1 <= h < B
 * @param margin h
 * @param meanGap the mean time X_a between arrivals
 * @param minInterval I_min
 * @return the interval for 1, 2, ... @p capacity packets in the buffer
 * @throws std::invalid_argument, with the nearest valid capacities
 */
std::vector<double> GetAlgorithmBIntervals(uint32_t capacity,
                                           uint32_t margin,
                                           double meanGap,
                                           double minInterval);

/// @return the smallest capacity that Algorithm B allows with @p margin; valid ones are 2 apart
constexpr uint32_t
GetSmallestCapacity(uint32_t margin)
{
    return 3 * margin + 2;
}

} // namespace ns3::vacation

#endif // VACATION_PLAYOUT_INTERVALS_H
