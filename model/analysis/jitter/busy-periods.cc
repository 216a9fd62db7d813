/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "busy-periods.h"

#include "model/analysis/numerics/markov-chain.h"
#include "model/analysis/numerics/progress.h"
#include "model/math/linear-algebra.h"

#include <vector>

namespace ns3::vacation
{

namespace
{

Eigen::MatrixXd
Compose(const Eigen::MatrixXd& first, const Eigen::MatrixXd& second)
{
    Progress::Pulse();
    const Eigen::MatrixXd product = Multiply(first, second);
    return (product.array() < 1e-140).select(0, product); // Subnormal numbers are slow.
}

} // namespace

BusyPeriods
SolveBusyPeriods(const Eigen::MatrixXd& service, const Eigen::MatrixXd& away, uint32_t limit)
{
    std::vector<Eigen::MatrixXd> powers{service};
    while (limit >> powers.size() > 0)
    {
        powers.push_back(Compose(powers.back(), powers.back()));
    }
    Eigen::MatrixXd cycle = away;
    for (std::size_t bit = 0; bit < powers.size(); ++bit)
    {
        if ((limit >> bit & 1U) != 0)
        {
            cycle = Compose(cycle, powers[bit]);
        }
    }
    const Eigen::RowVectorXd endings = SolveStationary(cycle);
    const Eigen::RowVectorXd openings = endings * away;

    Eigen::RowVectorXd services = Eigen::RowVectorXd::Zero(service.rows());
    Eigen::RowVectorXd current = openings;
    for (std::size_t bit = 0; bit < powers.size(); ++bit)
    {
        if ((limit >> bit & 1U) != 0)
        {
            Eigen::RowVectorXd visits = current;
            for (std::size_t lower = 0; lower < bit; ++lower)
            {
                visits += visits * powers[lower];
            }
            services += visits;
            current = current * powers[bit];
        }
    }
    return {endings, openings, services};
}

} // namespace ns3::vacation
