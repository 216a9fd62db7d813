/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "slot-batches.h"

#include "model/analysis/arrivals/count-matrices.h"

namespace ns3::vacation
{

Dbmap
MakeBatches(const ArrivalLaw& law, double rate, double slot)
{
    std::vector<RowMajor> matrices;
    if (law.GetNPhases() == 1)
    {
        CountLaw batches = PoissonLaw(rate * slot);
        Trim(batches, 1e-17 * rate * slot);
        for (const double probability : batches)
        {
            matrices.push_back({probability});
        }
        return Dbmap(matrices);
    }
    const BlockLaw batches =
        CountMatrices({law, rate}, NO_CAP, {"slotted model", 1e9}).Count(slot).atEnd;
    for (Eigen::Index count = 0; count < batches.GetSize(); ++count)
    {
        const Eigen::MatrixXd rows = batches[count].transpose();
        matrices.emplace_back(rows.data(), rows.data() + rows.size());
    }
    return Dbmap(matrices);
}

} // namespace ns3::vacation
