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

/// @return the transition matrix of @p chain
Eigen::MatrixXd ToMatrix(const PhaseChain& chain);

/// @return the y with y (I - @p transitions) = @p source whose terms, like the source's, sum to 0
Eigen::RowVectorXd SolveDeviation(const Eigen::MatrixXd& transitions,
                                  const Eigen::RowVectorXd& stationary,
                                  const Eigen::RowVectorXd& source);
} // namespace ns3::vacation

#endif // VACATION_MARKOV_CHAIN_H
