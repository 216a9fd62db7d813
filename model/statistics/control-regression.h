/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CONTROL_REGRESSION_H
#define CONTROL_REGRESSION_H

#include "model/statistics/estimate.h"

#include <array>

namespace ns3::vacation
{

/// The values of three controls, whose true means are zero.
using Controls = std::array<double, 3>;

/**
 * @param values a quantity's mean in each of at least 16 equal batches, in order of time
 * @param controls the controls' means in each
 * @param samples the observations in all
 * @return the quantity's mean, less the part of its noise that the controls explain
 */
Estimate RegressOnControls(const std::vector<double>& values,
                           const std::vector<Controls>& controls,
                           uint64_t samples);

} // namespace ns3::vacation

#endif // CONTROL_REGRESSION_H
