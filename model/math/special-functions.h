/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SPECIAL_FUNCTIONS_H
#define VACATION_SPECIAL_FUNCTIONS_H

// Boost.Math's functions take seconds to compile in each file that names them.

namespace ns3::vacation
{

/// @return the regularized lower incomplete gamma function P(@p shape, @p x)
double GetGammaP(double shape, double x);

/// @return the derivative of that function in @p x
double GetGammaDensity(double shape, double x);

/// @return the probability of @p successes in @p trials, each with @p probability
double GetBinomialMass(double trials, double probability, double successes);

/// @return the value that a standard normal variable exceeds with probability @p tail
double InvertNormalTail(double tail);

/// The same for Student's t with @p degrees of freedom.
double InvertStudentTail(double degrees, double tail);

/// The same for chi-squared.
double InvertChiSquaredTail(double degrees, double tail);

} // namespace ns3::vacation

#endif // VACATION_SPECIAL_FUNCTIONS_H
