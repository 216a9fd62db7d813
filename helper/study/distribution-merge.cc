/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "distribution-merge.h"

#include <algorithm>

namespace ns3::vacation
{

namespace
{

/// @return a run's simulated or predicted share above each of @p grid
std::vector<double>
ReadShares(const Report::Distribution& run, bool predicted, const std::vector<double>& grid)
{
    std::map<double, double> known;
    for (std::size_t i = 0; i < run.above.size(); ++i)
    {
        known[run.above[i]] = (predicted ? run.predicted : run.simulated).at(i);
    }
    for (const auto& point : run.coarser)
    {
        known[point[0]] = point[predicted ? 2 : 1];
    }

    // Only a stored run without the coarser points needs the line between two others.
    std::vector<double> shares;
    for (const double value : grid)
    {
        const auto next = known.lower_bound(value);
        const auto last = next == known.begin() ? next : std::prev(next);
        shares.push_back(next == known.end() ? 0
                         : next->first == value || next == last
                             ? next->second
                             : last->second + (next->second - last->second) *
                                                  (value - last->first) /
                                                  (next->first - last->first));
    }
    return shares;
}

const Report::Distribution*
Find(const Report::Subject& subject, const std::string& name)
{
    const auto found = std::find_if(subject.distributions.begin(),
                                    subject.distributions.end(),
                                    [&name](const auto& each) { return each.name == name; });
    return found == subject.distributions.end() ? nullptr : &*found;
}

/// @return the mean over @p runs; one without the distribution had no value above zero
std::vector<double>
Average(const std::vector<const Report::Subject*>& runs,
        const Report::Distribution& widest,
        bool predicted)
{
    std::vector<double> mean(widest.above.size());
    int count = 0;
    for (const auto* run : runs)
    {
        const auto* each = Find(*run, widest.name);
        if ((each && (predicted ? each->predicted : each->simulated).empty()) ||
            (predicted && run->basis != "trace"))
        {
            continue;
        }
        const auto shares =
            each ? ReadShares(*each, predicted, widest.above) : std::vector<double>(mean.size());
        ++count;
        for (std::size_t i = 0; i < mean.size(); ++i)
        {
            mean[i] += (shares[i] - mean[i]) / count;
        }
    }
    return mean;
}

} // namespace

std::vector<Report::Distribution>
MergeDistributions(const std::vector<const Report::Subject*>& runs)
{
    std::vector<Report::Distribution> merged;
    std::vector<bool> replayed;
    for (const auto* run : runs)
    {
        for (const auto& distribution : run->distributions)
        {
            const std::size_t i =
                std::find_if(merged.begin(),
                             merged.end(),
                             [&](const auto& each) { return each.name == distribution.name; }) -
                merged.begin();
            const auto reach = [](const Report::Distribution& each) {
                return std::pair{each.above.size() > 1 ? each.above[1] : 0, each.above.size()};
            };
            if (i == merged.size() || reach(distribution) > reach(merged[i]))
            {
                merged.resize(std::max(merged.size(), i + 1));
                replayed.resize(merged.size());
                merged[i] = distribution;
                replayed[i] = run->basis == "trace";
            }
        }
    }
    for (std::size_t i = 0; i < merged.size(); ++i)
    {
        auto& distribution = merged[i];
        if (!distribution.simulated.empty())
        {
            distribution.simulated = Average(runs, distribution, false);
            distribution.predicted = replayed[i] && !distribution.predicted.empty()
                                         ? Average(runs, distribution, true)
                                         : distribution.predicted;
        }
        distribution.coarser.clear();
    }
    return merged;
}

} // namespace ns3::vacation
