/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LAPLACE_INVERSION_H
#define VACATION_LAPLACE_INVERSION_H

#include <complex>
#include <functional>
#include <vector>

namespace ns3::vacation
{

using Complex = std::complex<double>; //!< A point or value of a transform

/// @return exp(z) - 1, without cancellation near zero
Complex ExpMinusOne(Complex z);

/// Evenly spaced points on a line that is parallel to the imaginary axis.
struct Contour
{
    double real;       //!< Their real part
    double step;       //!< Their distance; the first is real
    std::size_t count; //!< Their number

    /// @return the point at @p index
    Complex operator[](std::size_t index) const
    {
        return {real, step * index};
    }

    /// Add @p weight times 1 - exp(-s @p delay), for each point s, to @p sums.
    void AddDelay(double delay, double weight, std::vector<Complex>& sums) const;
};

/**
 * Invert a Laplace transform by the Euler method of Abate and Whitt.
 *
 * The error is about 10^-8 where the function is smooth. Within a thousandth of @p time of a
 * kink, it is up to 10^-4 of the slope's change times @p time.
 *
 * @param transform gives the transform at the points of a contour
 * @param time a time above zero
 * @return the value at @p time of a continuous function that lies within [0, 1]
 */
double InvertLaplace(const std::function<std::vector<Complex>(const Contour&)>& transform,
                     double time);

} // namespace ns3::vacation

#endif // VACATION_LAPLACE_INVERSION_H
