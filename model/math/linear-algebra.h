/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LINEAR_ALGEBRA_H
#define VACATION_LINEAR_ALGEBRA_H

// Eigen's solvers and matrix products take seconds to compile in each file that names them.

#include <Eigen/Core>

namespace ns3::vacation
{

/// @return the x with @p system x = @p right
Eigen::VectorXd SolveLinear(const Eigen::MatrixXd& system, const Eigen::VectorXd& right);

/// The same, in complex numbers.
Eigen::VectorXcd SolveComplex(const Eigen::MatrixXcd& system, const Eigen::VectorXcd& right);

/// @return the product of @p first and @p second
Eigen::MatrixXd Multiply(const Eigen::MatrixXd& first, const Eigen::MatrixXd& second);

/// @return the product of three matrices
Eigen::MatrixXd Multiply(const Eigen::MatrixXd& first,
                         const Eigen::MatrixXd& second,
                         const Eigen::MatrixXd& third);

/// @return the inverse of @p matrix
Eigen::MatrixXd Invert(const Eigen::MatrixXd& matrix);

/// @return the matrix exponential of @p matrix
Eigen::MatrixXd Exponentiate(const Eigen::MatrixXd& matrix);

} // namespace ns3::vacation

#endif // VACATION_LINEAR_ALGEBRA_H
