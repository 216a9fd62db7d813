/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "special-functions.h"

#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/gamma.hpp>

namespace ns3::vacation
{

namespace
{

/// Long doubles would gain a digit or two, at several times the cost.
using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

} // namespace

double
GetGammaP(double shape, double x)
{
    return boost::math::gamma_p(shape, x, InDoubles());
}

double
GetGammaDensity(double shape, double x)
{
    return boost::math::gamma_p_derivative(shape, x, InDoubles());
}

double
GetBinomialMass(double trials, double probability, double successes)
{
    return pdf(boost::math::binomial_distribution<double, InDoubles>(trials, probability),
               successes);
}

double
InvertNormalTail(double tail)
{
    return quantile(complement(boost::math::normal_distribution<double, InDoubles>(), tail));
}

double
InvertStudentTail(double degrees, double tail)
{
    return quantile(
        complement(boost::math::students_t_distribution<double, InDoubles>(degrees), tail));
}

double
InvertChiSquaredTail(double degrees, double tail)
{
    return quantile(
        complement(boost::math::chi_squared_distribution<double, InDoubles>(degrees), tail));
}

} // namespace ns3::vacation
