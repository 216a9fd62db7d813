/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "markov-chain.h"

#include "model/analysis/numerics/progress.h"
#include "model/math/linear-algebra.h"

namespace ns3::vacation
{

BandedChain::BandedChain(Eigen::Index states, Eigen::Index down, Eigen::Index up)
    : m_down(down),
      m_up(up),
      m_band(Eigen::MatrixXd::Zero(down + up + 1, states))
{
}

Eigen::VectorXd
BandedChain::Solve()
{
    const Eigen::Index states = m_band.cols();
    Eigen::VectorXd leaving(states);
    Eigen::Index lowest = states - 1;
    for (; lowest > 0; --lowest)
    {
        leaving[lowest] = m_band.col(lowest).head(m_down).sum();
        if (leaving[lowest] < 1e-200)
        {
            break;
        }
        for (Eigen::Index distance = 1; distance <= std::min(m_up, lowest); ++distance)
        {
            if (const double share = m_band(m_down + distance, lowest - distance) / leaving[lowest];
                share > 1e-200)
            {
                m_band.col(lowest - distance).segment(distance, m_down) +=
                    share * m_band.col(lowest).head(m_down);
            }
        }
        Progress::Pulse();
    }
    Eigen::VectorXd law = Eigen::VectorXd::Zero(states);
    law[lowest] = 1;
    for (Eigen::Index to = lowest + 1; to < states; ++to)
    {
        for (Eigen::Index distance = 1; distance <= std::min(m_up, to); ++distance)
        {
            law[to] += law[to - distance] * m_band(m_down + distance, to - distance) / leaving[to];
        }
        if (law[to] > 1e50)
        {
            law /= double{law[to]}; // In overload the terms would overflow.
        }
    }
    return law / law.sum();
}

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
    return SolveLinear(system, source.transpose()).transpose();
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
        Progress::Pulse();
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
