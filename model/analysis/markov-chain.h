/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_MARKOV_CHAIN_H
#define VACATION_MARKOV_CHAIN_H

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
} // namespace ns3::vacation

#endif // VACATION_MARKOV_CHAIN_H
