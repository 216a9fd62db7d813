/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_COUNT_LAW_H
#define VACATION_COUNT_LAW_H

#include <cstddef>
#include <limits>
#include <vector>

namespace ns3::vacation
{

/// The probability, or a weight, of each count from zero up.
using CountLaw = std::vector<double>;

/// A cap that caps nothing.
constexpr std::size_t NO_CAP = std::numeric_limits<std::size_t>::max();

/// @return the Poisson law of @p mean, up to where it is below 10^-40
CountLaw PoissonLaw(double mean);
/// @return the weight above each count, summed from the far end so that small ones keep their
/// digits
CountLaw GetTails(const CountLaw& law);
/// @return the probability that a Poisson count of @p mean exceeds each count from @p first to
/// before @p end, or until it is negligible
CountLaw GetPoissonTails(double mean, std::size_t first, std::size_t end);
/// @return the mean of the @p count @p values over a Poisson count of @p mean; later ones are zero
double GetPoissonMean(const double* values, std::size_t count, double mean);
/// @return the law of the sum of two counts, with all weight above @p cap moved onto it
CountLaw Convolve(const CountLaw& first, const CountLaw& second, std::size_t cap = NO_CAP);
/// Add @p weight times @p term to @p sum.
void AddScaled(CountLaw& sum, const CountLaw& term, double weight = 1);
/// Drop the highest counts while their weight is below @p negligible.
void Trim(CountLaw& law, double negligible);
/// @return the total weight
double GetMass(const CountLaw& law);
/// @return the sum of each count times its weight
double GetMean(const CountLaw& law);
/// @return a queue length that a stable queue of this @p load passes with probability e^-@p logOdds
double GetTailLength(double load, double logOdds);
} // namespace ns3::vacation

#endif // VACATION_COUNT_LAW_H
