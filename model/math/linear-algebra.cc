/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "linear-algebra.h"

#include <Eigen/LU>
#include <unsupported/Eigen/MatrixFunctions>

namespace ns3::vacation
{

Eigen::VectorXd
SolveLinear(const Eigen::MatrixXd& system, const Eigen::VectorXd& right)
{
    return system.partialPivLu().solve(right);
}

Eigen::VectorXcd
SolveComplex(const Eigen::MatrixXcd& system, const Eigen::VectorXcd& right)
{
    return system.partialPivLu().solve(right);
}

Eigen::MatrixXd
Multiply(const Eigen::MatrixXd& first, const Eigen::MatrixXd& second)
{
    return first * second;
}

Eigen::MatrixXd
Multiply(const Eigen::MatrixXd& first, const Eigen::MatrixXd& second, const Eigen::MatrixXd& third)
{
    return Multiply(Multiply(first, second), third);
}

Eigen::MatrixXd
Invert(const Eigen::MatrixXd& matrix)
{
    return matrix.inverse();
}

Eigen::MatrixXd
Exponentiate(const Eigen::MatrixXd& matrix)
{
    return matrix.exp();
}

} // namespace ns3::vacation
