/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ROOT_SEARCH_H
#define VACATION_ROOT_SEARCH_H

#include <cstdint>
#include <functional>
#include <optional>

namespace ns3::vacation
{

/// @return a root of @p function, which changes sign between @p low and @p high, to 10 digits
double FindRoot(const std::function<double(double)>& function, double low, double high);

/**
 * @param tail the probability of exceeding a value; it must not rise
 * @param probability the order of the quantile
 * @param scale a typical value, from which the search starts
 * @return the least value of zero or more that is exceeded with at most 1 - @p probability
 */
double FindQuantile(const std::function<double(double)>& tail, double probability, double scale);

/// @return the least number from @p low to @p high that passes @p test, which all greater ones pass
std::optional<uint64_t> FindFirst(const std::function<bool(uint64_t)>& test,
                                  uint64_t low,
                                  uint64_t high);

/// The same, with few tests if the answer is near @p guess.
std::optional<uint64_t> FindFirstNear(const std::function<bool(uint64_t)>& test,
                                      uint64_t guess,
                                      uint64_t low,
                                      uint64_t high);
} // namespace ns3::vacation

#endif // VACATION_ROOT_SEARCH_H
