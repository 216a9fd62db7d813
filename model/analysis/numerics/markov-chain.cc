/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "markov-chain.h"

#include <Eigen/LU>

namespace ns3::vacation
{

Eigen::MatrixXd
ToMatrix(const PhaseChain& chain)
{
    return Eigen::MatrixXd::NullaryExpr(
        chain.GetNPhases(),
        chain.GetNPhases(),
        [&chain](Eigen::Index from, Eigen::Index to) { return chain.Get(from, to); });
}

Eigen::RowVectorXd
SolveDeviation(const Eigen::MatrixXd& transitions,
               const Eigen::RowVectorXd& stationary,
               const Eigen::RowVectorXd& source)
{
    Eigen::MatrixXd system = (-transitions).rowwise() + stationary;
    system.diagonal().array() += 1;
    system.transposeInPlace();
    return system.partialPivLu().solve(source.transpose()).transpose();
}

Eigen::RowVectorXd
SolveStationary(Eigen::MatrixXd transitions)
{
    const Eigen::Index states = transitions.rows();
    Eigen::VectorXd leaving(states);
    Eigen::Index lowest = states - 1;
    for (; lowest > 0; --lowest)
    {
        leaving[lowest] = transitions.row(lowest).head(lowest).sum();
        if (leaving[lowest] < 1e-250)
        {
            break; // The states below are transient, or as good as that.
        }
        const Eigen::RowVectorXd exits = transitions.row(lowest).head(lowest) / leaving[lowest];
        for (Eigen::Index to = 0; to < lowest; ++to)
        {
            if (exits[to] > 0)
            {
                transitions.col(to).head(lowest) +=
                    exits[to] * transitions.col(lowest).head(lowest);
            }
        }
    }

    Eigen::RowVectorXd law = Eigen::RowVectorXd::Zero(states);
    law[lowest] = 1;
    for (Eigen::Index state = lowest + 1; state < states; ++state)
    {
        law[state] = law.head(state).dot(transitions.col(state).head(state)) / leaving[state];
        law /= law.sum(); // In overload the unscaled terms would overflow.
    }
    return law;
}
} // namespace ns3::vacation
