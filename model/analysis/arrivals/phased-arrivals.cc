/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "phased-arrivals.h"

#include "model/analysis/numerics/markov-chain.h"
#include "model/math/linear-algebra.h"

#include "ns3/model-limit.h"

namespace ns3::vacation
{

PhasedArrivals::PhasedArrivals(const ArrivalLaw& law, double perSecond, double unit)
    : rate(perSecond * unit)
{
    const auto rates = law.GetRates(perSecond);
    const Eigen::Index phases = rates.stationary.size();
    hidden = unit * Eigen::MatrixXd::Map(rates.hidden.data(), phases, phases).transpose();
    arriving = unit * Eigen::MatrixXd::Map(rates.arriving.data(), phases, phases).transpose();
    intensity = arriving.rowwise().sum();
    stationary = Eigen::RowVectorXd::Map(rates.stationary.data(), phases);
    pace = -hidden.diagonal().minCoeff();
}

Eigen::Index
PhasedArrivals::GetNPhases() const
{
    return hidden.rows();
}

double
PhasedArrivals::GetDispersion() const
{
    Eigen::MatrixXd steps = (hidden + arriving) / pace;
    steps.diagonal().array() += 1;
    const Eigen::RowVectorXd excess = stationary * arriving / rate - stationary;
    return 1 + 2 * SolveDeviation(steps, stationary, excess).dot(intensity) / pace;
}

double
PhasedArrivals::GetGapVariance() const
{
    const Eigen::VectorXd untilNext = SolveLinear(-hidden, Eigen::VectorXd::Ones(GetNPhases()));
    return (2 * stationary.dot(untilNext) - 1 / rate) / rate;
}

void
PhasedArrivals::CheckStiffness(double time) const
{
    // Each factor of ten costs a digit, and eight are to be left.
    if (pace * std::max(time, 1 / rate) > 1e8)
    {
        throw ModelTooLarge(
            "the models with phases take up to 1e8 changes of phase in a period or a gap");
    }
}

} // namespace ns3::vacation
