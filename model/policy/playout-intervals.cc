/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "playout-intervals.h"

#include "model/policy/message-text.h"

#include <stdexcept>

namespace ns3::vacation
{

std::vector<double>
GetAlgorithmBIntervals(uint32_t capacity, uint32_t margin, double meanGap, double minInterval)
{
    if (margin < 1 || !(meanGap > 0 && minInterval >= 0))
    {
        throw std::invalid_argument(
            "the margin and the mean gap must be above 0, and the least interval 0 or more");
    }
    const uint32_t smallest = GetSmallestCapacity(margin);
    if (capacity < smallest || (capacity - margin) % 2 != 0)
    {
        throw std::invalid_argument(
            Say("the capacity must be 2B + h with 1 <= h < B; for the margin h = ",
                margin,
                " the nearest to ",
                capacity,
                " are ",
                capacity < smallest ? smallest : capacity - 1,
                " and ",
                capacity < smallest ? smallest + 2 : capacity + 1));
    }
    const double half = (capacity - margin) / 2.0; // B
    std::vector<double> intervals;
    for (uint32_t packets = 1; packets <= capacity; ++packets)
    {
        const double delta = (capacity + 1 - packets) * meanGap / (2 * half);
        intervals.push_back(
            delta + (packets <= half - margin ? margin * meanGap / half : 0) +
            (delta <= (minInterval + meanGap / half) * (1 + 1e-12) ? minInterval : 0));
    }
    return intervals;
}

} // namespace ns3::vacation
