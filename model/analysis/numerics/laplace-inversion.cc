/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "laplace-inversion.h"

#include <boost/math/constants/constants.hpp>
#include <cmath>

namespace ns3::vacation
{

Complex
ExpMinusOne(Complex z)
{
    const double halfSine = std::sin(z.imag() / 2);
    return {std::expm1(z.real()) * std::cos(z.imag()) - 2 * halfSine * halfSine,
            std::exp(z.real()) * std::sin(z.imag())};
}

void
Contour::AddDelay(double delay, double weight, std::vector<Complex>& sums) const
{
    // The recurrence is on the difference from 1, which keeps its digits for a short delay.
    const Complex turn = -ExpMinusOne({0, -step * delay});
    Complex value = -std::expm1(-real * delay);
    sums.resize(count);
    for (auto& sum : sums)
    {
        sum += weight * value;
        value += turn - value * turn;
    }
}

double
InvertLaplace(const std::function<std::vector<Complex>(const Contour&)>& transform, double time)
{
    constexpr double DAMPING = 20; // The aliasing error is e^-20.
    constexpr std::size_t PLAIN_TERMS = 900;
    constexpr std::size_t AVERAGED_TERMS = 200;
    const auto values = transform({DAMPING / (2 * time),
                                   boost::math::double_constants::pi / time,
                                   PLAIN_TERMS + AVERAGED_TERMS + 1});
    double partial = -values[0].real() / 2;
    double binomial = std::ldexp(1, -static_cast<int>(AVERAGED_TERMS));
    double average = 0;
    for (std::size_t k = 0; k < values.size(); ++k)
    {
        partial += k % 2 == 0 ? values[k].real() : -values[k].real();
        if (k >= PLAIN_TERMS)
        {
            average += binomial * partial;
            binomial *= static_cast<double>(values.size() - 1 - k) / (k - PLAIN_TERMS + 1);
        }
    }
    return std::exp(DAMPING / 2) / time * average;
}

} // namespace ns3::vacation
