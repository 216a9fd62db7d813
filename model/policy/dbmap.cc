/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "dbmap.h"

#include "model/math/special-functions.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::vacation
{

Dbmap::Dbmap(std::vector<RowMajor> matrices)
    : m_matrices(std::move(matrices))
{
    if (m_matrices.size() < 2 || m_matrices.size() > MAX_BATCH + 1)
    {
        throw std::invalid_argument(Say("a D-BMAP needs from 2 to ", MAX_BATCH + 1, " matrices"));
    }
    RowMajor sum(m_matrices[0].size());
    for (const auto& matrix : m_matrices)
    {
        if (matrix.size() != sum.size() ||
            std::any_of(matrix.begin(), matrix.end(), [](double entry) { return entry < 0; }))
        {
            throw std::invalid_argument(
                "a D-BMAP's matrices must have one size and no negative entry");
        }
        std::transform(sum.begin(), sum.end(), matrix.begin(), sum.begin(), std::plus<>());
    }
    m_chain = PhaseChain(sum);

    // The chain may have scaled its rows.
    const std::size_t phases = m_chain.GetNPhases();
    bool arrivals = false;
    for (auto& matrix : m_matrices)
    {
        for (std::size_t i = 0; i < sum.size(); ++i)
        {
            matrix[i] *= sum[i] > 0 ? m_chain.Get(i / phases, i % phases) / sum[i] : 0;
            arrivals = arrivals || (matrix[i] > 0 && &matrix != m_matrices.data());
        }
    }
    if (!arrivals)
    {
        throw std::invalid_argument("the D-BMAP has no arrivals");
    }
}

Dbmap
Dbmap::OnOff(double leaveOn, double leaveOff, double arrival)
{
    return Dbmap({{(1 - arrival) * (1 - leaveOn), (1 - arrival) * leaveOn, leaveOff, 1 - leaveOff},
                  {arrival * (1 - leaveOn), arrival * leaveOn, 0, 0}});
}

Dbmap
Dbmap::Thin(double kept) const
{
    if (!(kept > 0 && kept <= 1))
    {
        throw std::invalid_argument("thinning must be above 0 and at most 1");
    }
    std::vector<RowMajor> thinned(m_matrices.size(), RowMajor(m_matrices[0].size()));
    for (std::size_t batch = 0; batch < m_matrices.size(); ++batch)
    {
        for (std::size_t left = 0; left <= batch; ++left)
        {
            const double share = GetBinomialMass(batch, kept, left);
            for (std::size_t i = 0; i < thinned[left].size(); ++i)
            {
                thinned[left][i] += share * m_matrices[batch][i];
            }
        }
    }
    return Dbmap(thinned);
}

const std::vector<RowMajor>&
Dbmap::GetMatrices() const
{
    return m_matrices;
}

const PhaseChain&
Dbmap::GetChain() const
{
    return m_chain;
}

} // namespace ns3::vacation
