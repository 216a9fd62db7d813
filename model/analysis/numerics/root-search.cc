/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "root-search.h"

#include "model/analysis/numerics/progress.h"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <stdexcept>

namespace ns3::vacation
{

double
FindRoot(const std::function<double(double)>& function, double low, double high)
{
    std::uintmax_t steps = 200;
    return boost::math::tools::toms748_solve(function,
                                             low,
                                             high,
                                             boost::math::tools::eps_tolerance<double>(36),
                                             steps)
        .second;
}

double
FindQuantile(const std::function<double(double)>& tail, double probability, double scale)
{
    if (!(probability > 0 && probability < 1))
    {
        throw std::invalid_argument("the order of a quantile must be above 0 and below 1");
    }
    const auto excess = [&](double value) {
        Progress::Pulse();
        return tail(value) - (1 - probability);
    };
    if (excess(0) <= 0)
    {
        return 0;
    }
    double low = 0;
    double high = std::max(scale, 1e-15);
    for (int doubling = 0; excess(high) > 0; ++doubling)
    {
        if (doubling == 100)
        {
            throw std::invalid_argument("a quantile lies beyond the model's precision");
        }
        low = high;
        high *= 2;
    }
    return FindRoot(excess, low, high);
}

std::optional<uint64_t>
FindFirst(const std::function<bool(uint64_t)>& test, uint64_t low, uint64_t high)
{
    // Larger candidates cost more to test, so the search gallops up from the low end.
    uint64_t passing = low;
    for (uint64_t step = 1; !test(passing); step *= 2)
    {
        if (passing >= high)
        {
            return std::nullopt;
        }
        low = passing + 1;
        passing = std::min(high, passing + step);
    }
    while (low < passing)
    {
        const uint64_t middle = low + (passing - low) / 2;
        if (test(middle))
        {
            passing = middle;
        }
        else
        {
            low = middle + 1;
        }
    }
    return passing;
}

std::optional<uint64_t>
FindFirstNear(const std::function<bool(uint64_t)>& test,
              uint64_t guess,
              uint64_t low,
              uint64_t high)
{
    guess = std::clamp(guess, low, high);
    if (!test(guess))
    {
        return guess < high ? FindFirst(test, guess + 1, high) : std::nullopt;
    }
    const auto fails = [&](uint64_t less) { return !test(guess - less); };
    const auto back = guess > low ? FindFirst(fails, 1, guess - low) : std::nullopt;
    return back ? guess - *back + 1 : low;
}
} // namespace ns3::vacation
