/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LONG_SILENCE_H
#define VACATION_LONG_SILENCE_H

// How a random mechanism gets through a long silence in a few draws.

#include <cstdint>

namespace ns3::vacation
{

/**
 * @param room the time that is known to pass without an arrival
 * @param mean the mean of each period's exponential part
 * @param fixed each period's constant part
 * @return a number of periods that all but surely fit; zero if they are too few to draw as one
 */
uint64_t CountSkippablePeriods(double room, double mean, double fixed);

/// @return the sum of @p count exponential times of mean 1, from @p draw, which is one such time
double SumExponentials(uint64_t count, double draw);

/// @return the exponent of two of the cycles for which one stands, when @p cycles are yet to pass
uint32_t GetStrideExponent(uint64_t cycles);

} // namespace ns3::vacation

#endif // VACATION_LONG_SILENCE_H
