/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "count-law.h"

#include "model/analysis/numerics/root-search.h"
#include "model/math/special-functions.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::vacation
{

CountLaw
PoissonLaw(double mean)
{
    constexpr double NEGLIGIBLE = 1e-40;
    const auto mode = static_cast<std::size_t>(mean);
    CountLaw law(mode + 1);
    law.reserve(mode + 40);
    law[mode] = mode == 0 ? std::exp(-mean) : GetGammaDensity(mode + 1.0, mean);
    for (std::size_t count = mode; count > 0 && law[count] > 1e-280; --count)
    {
        law[count - 1] = law[count] * count / mean;
    }
    while (law.back() > NEGLIGIBLE)
    {
        law.push_back(law.back() * mean / law.size());
    }
    return law;
}

CountLaw
GetTails(const CountLaw& law)
{
    CountLaw tails(law.size());
    for (std::size_t count = law.size(); count > 1; --count)
    {
        tails[count - 2] = tails[count - 1] + law[count - 1];
    }
    return tails;
}

CountLaw
GetPoissonTails(double mean, std::size_t first, std::size_t end)
{
    if (first == 0 || mean < 50 || end - first > mean / 2)
    {
        CountLaw tails = GetTails(PoissonLaw(mean));
        tails.resize(std::min(end, tails.size()));
        tails.erase(tails.begin(), tails.begin() + std::min(first, tails.size()));
        return tails;
    }
    // The range is narrow, so it is summed from its end that is nearer to the mode.
    CountLaw tails(end - first);
    if (first > mean)
    {
        double term = GetGammaDensity(first + 1.0, mean);
        tails[0] = GetGammaP(first + 1.0, mean);
        for (std::size_t i = 1; i < tails.size(); ++i)
        {
            tails[i] = std::max(0.0, tails[i - 1] - (term *= mean / (first + i)));
        }
        return tails;
    }
    double term = GetGammaDensity(1.0 * end, mean);
    tails.back() = GetGammaP(1.0 * end, mean);
    for (std::size_t i = tails.size() - 1; i > 0; term *= (first + i--) / mean)
    {
        tails[i - 1] = tails[i] + term;
    }
    return tails;
}

double
GetPoissonMean(const double* values, std::size_t count, double mean)
{
    if (mean > 500)
    {
        const CountLaw law = PoissonLaw(mean); // Below, its first term would underflow.
        return std::inner_product(values, values + std::min(count, law.size()), law.begin(), 0.0);
    }
    double sum = 0;
    double term = std::exp(-mean);
    for (std::size_t i = 0; i < count; ++i)
    {
        sum += term * values[i];
        term *= mean / static_cast<int64_t>(i + 1);
    }
    return sum;
}

CountLaw
Convolve(const CountLaw& first, const CountLaw& second, std::size_t cap)
{
    if (first.empty() || second.empty())
    {
        return {};
    }
    const CountLaw& shorter = first.size() < second.size() ? first : second;
    const CountLaw& longer = first.size() < second.size() ? second : first;
    CountLaw sum(first.size() + second.size() - 1);
    for (std::size_t i = 0; i < shorter.size(); ++i)
    {
        const double weight = shorter[i];
        for (std::size_t j = 0; weight != 0 && j < longer.size(); ++j)
        {
            sum[i + j] += weight * longer[j];
        }
    }
    if (sum.size() - 1 > cap)
    {
        sum[cap] = std::accumulate(sum.begin() + cap, sum.end(), 0.0);
        sum.resize(cap + 1);
    }
    return sum;
}

void
AddScaled(CountLaw& sum, const CountLaw& term, double weight)
{
    sum.resize(std::max(sum.size(), term.size()));
    for (std::size_t count = 0; count < term.size(); ++count)
    {
        sum[count] += weight * term[count];
    }
}

void
Trim(CountLaw& law, double negligible)
{
    while (law.size() > 1 && law.back() < negligible)
    {
        law.pop_back();
    }
}

double
GetMass(const CountLaw& law)
{
    return std::accumulate(law.begin(), law.end(), 0.0);
}

double
GetMean(const CountLaw& law)
{
    double mean = 0;
    for (std::size_t count = 1; count < law.size(); ++count)
    {
        mean += count * law[count];
    }
    return mean;
}

double
GetTailLength(double load, double logOdds)
{
    // The tail falls by exp(-decay) a packet, where load (exp(decay) - 1) = decay.
    const auto balance = [load](double decay) { return load * std::expm1(decay) / decay - 1; };
    constexpr double STEEPEST = 40;
    return logOdds /
           (balance(STEEPEST) <= 0 ? STEEPEST : FindRoot(balance, (1 - load) / 2, STEEPEST));
}
} // namespace ns3::vacation
