/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/analysis/arrivals/dbmap-moments.h"

#include "ns3/slotted-sleep-model.h"

#include <algorithm>
#include <numeric>

namespace ns3::vacation
{

namespace
{

/// @return r(n), the mean number of pairs of arrivals that are n slots apart, for n up to @p last
std::vector<double>
CountPairs(const DbmapMoments& arrivals, std::size_t last)
{
    std::vector<double> pairs{arrivals.pairs};
    const Eigen::VectorXd rates = arrivals.first.rowwise().sum();
    Eigen::RowVectorXd after = arrivals.phases * arrivals.first;
    for (bool mixed = false; pairs.size() <= last;)
    {
        pairs.push_back(after.dot(rates));
        if (!mixed)
        {
            after = after * arrivals.sum;
            mixed = (after / arrivals.rate - arrivals.phases).cwiseAbs().maxCoeff() < 1e-15;
        }
    }
    return pairs;
}

/// Gives the mean of any @p width neighbouring terms of a sequence.
class MovingMean
{
  public:
    MovingMean(const std::vector<double>& terms, std::size_t width)
        : m_sums(terms.size() + 1),
          m_width(width)
    {
        std::partial_sum(terms.begin(), terms.end(), m_sums.begin() + 1);
    }

    double From(std::size_t first) const
    {
        return (m_sums.at(first + m_width) - m_sums[first]) / m_width;
    }

  private:
    std::vector<double> m_sums;
    std::size_t m_width;
};

} // namespace

LightTrafficExpansion
ExpandLightTraffic(const SlottedSleepQueue& queue)
{
    queue.Check();
    const DbmapMoments arrivals(queue.arrivals);
    const auto& windows = queue.windows.GetStages();
    const auto& services = queue.service.GetAtoms();
    const double service = queue.service.GetMean();
    const double last = windows.back();
    const double growing = std::accumulate(windows.begin(), windows.end() - 1, 0.0);
    std::size_t longestLife = 0; // Of a lone packet, which first waits 0 to last - 1 slots
    for (const auto& atom : services)
    {
        longestLife = std::max<std::size_t>(longestLife, last - 1 + atom.value);
    }
    const std::size_t horizon = longestLife + growing;

    const auto pairs = CountPairs(arrivals, horizon);
    std::vector<double> pairsUpTo(pairs.size());
    std::partial_sum(pairs.begin(), pairs.end(), pairsUpTo.begin());
    const MovingMean pairsWithin(pairsUpTo, last);

    LightTrafficExpansion expansion;
    auto& on = expansion.antennaOn.terms;
    auto& wait = expansion.meanVirtualWait.terms;
    on = {1 / last, arrivals.rate * service * (1 - 1 / last), 0};
    wait = {(last - 1) / 2, arrivals.rate * (queue.service.GetSecondMoment() - service) / 2, 0};
    std::size_t before = 0;
    for (auto window = windows.begin(); window + 1 != windows.end(); before += *window++)
    {
        double overlap = 0; // K_j: pairs so close that the second packet cuts off this window
        for (const auto& atom : services)
        {
            overlap += atom.probability * pairsWithin.From(atom.value + before);
        }
        on[1] += arrivals.rate * (1 - *window / last);
        on[2] -= overlap * (1 - *window / last);
        wait[1] -= arrivals.rate * *window * (last - *window) / 2;
        wait[2] += overlap * *window * (last - *window) / 2;
    }

    // The virtual wait around a lone packet, whose service ends at the index longestLife.
    std::vector<double> profile(longestLife + 1);
    std::iota(profile.rbegin(), profile.rend(), 0);
    for (uint64_t earlier = 0; profile.size() <= longestLife + horizon; ++earlier)
    {
        for (double left = queue.windows.Get(earlier); left > 0; --left)
        {
            profile.push_back(left - 1);
        }
    }
    const MovingMean seen(profile, last);
    for (const auto& atom : services)
    {
        for (std::size_t n = 0; n <= horizon; ++n)
        {
            wait[2] += atom.probability * service * pairs[n] *
                       (seen.From(longestLife + n - atom.value - (last - 1)) - wait[0]);
        }
    }
    return expansion;
}

} // namespace ns3::vacation
