/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "control-regression.h"

#include "model/math/linear-algebra.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

Estimate
RegressOnControls(const std::vector<double>& values,
                  const std::vector<Controls>& controls,
                  uint64_t samples)
{
    constexpr Eigen::Index CONTROLS = std::tuple_size_v<Controls>;
    const Eigen::Index count = values.size();
    Eigen::VectorXd measured = Eigen::VectorXd::Map(values.data(), count);
    Eigen::Matrix<double, Eigen::Dynamic, CONTROLS> noise(count, CONTROLS);
    for (Eigen::Index i = 0; i < count; ++i)
    {
        std::copy(controls[i].begin(), controls[i].end(), noise.row(i).begin());
    }
    const double mean = measured.mean();
    Eigen::Vector3d excess = noise.colwise().mean();
    measured.array() -= mean;
    noise.rowwise() -= excess.transpose();

    // On one scale, the ridge does no more than set aside a control that repeats another.
    const Eigen::Vector3d scales = noise.colwise().norm().cwiseMax(1e-300).cwiseInverse();
    noise *= scales.asDiagonal();
    excess = excess.cwiseProduct(scales);
    const Eigen::Matrix3d products =
        noise.transpose().lazyProduct(noise) + 1e-9 * Eigen::Matrix3d::Identity();
    const Eigen::Vector3d slopes = SolveLinear(products, noise.transpose().lazyProduct(measured));

    // The fit flatters the residuals, and the slopes have errors of their own.
    const double inflation = (1 + count * excess.dot(SolveLinear(products, excess))) * (count - 1) /
                             (count - 1 - CONTROLS);
    const Eigen::VectorXd residuals =
        (measured - noise.lazyProduct(slopes)) * std::sqrt(inflation) / count;
    BatchError error = EstimateBatchError({residuals.begin(), residuals.end()});
    error.degrees = std::max(0.0, error.degrees - CONTROLS);
    return MakeEstimate(std::max(0.0, mean - slopes.dot(excess)), samples, error, NOT_NEGATIVE);
}

} // namespace ns3::vacation
