/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_MARKOV_CHAIN_H
#define VACATION_MARKOV_CHAIN_H

#include "ns3/phase-chain.h"

#include <Eigen/Core>

namespace ns3::vacation
{

/**
 * Solve a chain by the method of Grassmann, Taksar and Heyman. It never subtracts, so the
 * smallest probabilities keep their digits.
 *
 * @param transitions a stochastic matrix with one recurrent class
 * @return its stationary law
 */
Eigen::RowVectorXd SolveStationary(Eigen::MatrixXd transitions);

/// A chain whose steps go a bounded distance, solved in the same way within its band.
class BandedChain
{
  public:
    /// Start with no transitions; they may go up to @p down states back and @p up states on.
    BandedChain(Eigen::Index states, Eigen::Index down, Eigen::Index up);

    /// @return the probabilities of going from @p from to the @p count states from @p first on
    auto GetSteps(Eigen::Index from, Eigen::Index first, Eigen::Index count)
    {
        return m_band.col(from).segment(m_down + first - from, count);
    }

    /// @return the stationary law; this uses the transitions up
    Eigen::VectorXd Solve();

  private:
    Eigen::Index m_down;    //!< The longest step back
    Eigen::Index m_up;      //!< The longest step on
    Eigen::MatrixXd m_band; //!< A column for each state
};

/// @return the transition matrix of @p chain
Eigen::MatrixXd ToMatrix(const PhaseChain& chain);

/// @return the y with y (I - @p transitions) = @p source whose terms, like the source's, sum to 0
Eigen::RowVectorXd SolveDeviation(const Eigen::MatrixXd& transitions,
                                  const Eigen::RowVectorXd& stationary,
                                  const Eigen::RowVectorXd& source);
} // namespace ns3::vacation

#endif // VACATION_MARKOV_CHAIN_H
