/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "design-search.h"

#include "model/analysis/numerics/progress.h"

#include <algorithm>
#include <array>
#include <boost/math/tools/minima.hpp>
#include <cmath>

namespace ns3::vacation
{

std::vector<double>
SearchRange::Sample(std::size_t points) const
{
    if (!(high >= low && (step > 0 ? (high - low) / step <= 1e5 : low > 0)))
    {
        throw std::invalid_argument("a range must rise, from above 0 or in at most 100000 steps");
    }
    std::vector<double> values;
    const std::size_t count = step > 0 ? 1 + static_cast<std::size_t>((high - low) / step + 1e-9)
                              : low == high ? 1
                                            : points;
    for (std::size_t i = 0; i < count; ++i)
    {
        values.push_back(step > 0 || i == 0
                             ? low + step * i
                             : std::min(high, low * std::pow(high / low, i / (count - 1.0))));
    }
    return values;
}

std::optional<Optimum>
Maximize(const SearchRange& range,
         std::size_t points,
         const std::function<std::optional<double>(double)>& score,
         double precision)
{
    constexpr double BROKEN = -1e100;
    std::optional<Optimum> best;
    const auto test = [&](double value) {
        Progress::Pulse();
        const auto result = score(value);
        if (result &&
            (!best || *result > best->score || (*result == best->score && value < best->value)))
        {
            best = {value, *result};
        }
        return result.value_or(BROKEN);
    };
    const auto values = range.Sample(points);
    std::vector<double> scores(values.size());
    Progress progress("designing");
    // The best is mostly the highest that is allowed, and a score may skip work on what is worse.
    for (std::size_t i = values.size(); i-- > 0;)
    {
        progress.Set(1 - (i + 1.0) / values.size(), 1.0 / values.size());
        scores[i] = test(values[i]);
    }
    progress.Set(1);
    if (range.step > 0 || !best)
    {
        return best;
    }

    const std::size_t peak = std::max_element(scores.begin(), scores.end()) - scores.begin();
    std::array around{values[peak > 0 ? peak - 1 : 0],
                      values[std::min(peak + 1, values.size() - 1)]};
    for (std::size_t i = 0; i + 1 < values.size(); ++i)
    {
        if ((scores[i] == BROKEN) == (scores[i + 1] == BROKEN))
        {
            continue;
        }
        const bool rising = scores[i + 1] == BROKEN;
        double allowed = values[rising ? i : i + 1];
        double broken = values[rising ? i + 1 : i];
        while (std::abs(broken - allowed) > precision * allowed)
        {
            const double middle = (allowed + broken) / 2;
            (test(middle) == BROKEN ? broken : allowed) = middle;
        }
        if (peak == (rising ? i : i + 1))
        {
            around[rising] = allowed;
        }
    }
    if (best->value == values[peak] && peak > 0 && peak + 1 < values.size())
    {
        boost::math::tools::brent_find_minima([&](double value) { return -test(value); },
                                              around[0],
                                              around[1],
                                              static_cast<int>(std::ceil(-std::log2(precision))));
    }
    return best;
}

} // namespace ns3::vacation
