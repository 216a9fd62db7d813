/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "dbmap-moments.h"

#include "model/analysis/numerics/markov-chain.h"

namespace ns3::vacation
{

DbmapMoments::DbmapMoments(const Dbmap& process)
    : sum(ToMatrix(process.GetChain())),
      first(Eigen::MatrixXd::Zero(sum.rows(), sum.rows())),
      phases(SolveStationary(sum))
{
    for (const auto& matrix : process.GetMatrices())
    {
        const double arrivals = terms.size();
        terms.emplace_back(Eigen::MatrixXd::Map(matrix.data(), sum.rows(), sum.rows()).transpose());
        first += arrivals * terms.back();
        pairs += arrivals * (arrivals - 1) / 2 * phases.dot(terms.back().rowwise().sum());
    }
    rate = phases.dot(first.rowwise().sum());
}

} // namespace ns3::vacation
