/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "forecast.h"

#include "model/analysis/numerics/count-law.h"
#include "model/analysis/numerics/root-search.h"
#include "model/policy/message-text.h"

#include "ns3/model-limit.h"

#include <algorithm>
#include <iomanip>

namespace ns3::vacation
{

void
Forecast::Set(const std::string& metric, double value)
{
    values[metric][kind] = value;
}

void
Forecast::Publish(const std::string& metric, double value)
{
    values[metric][PredictionKind::PUBLISHED] = value;
}

void
Forecast::SetTimes(const std::string& quantity,
                   double mean,
                   const std::function<double(double)>& tail,
                   const Questions& questions)
{
    Set("mean_" + quantity, mean);
    for (const double order : questions.quantiles)
    {
        Set(NameQuantile(order, quantity), FindQuantile(tail, order, 2 * mean));
    }
    tails[quantity] = {tail, 2 * mean};
}

bool
Forecast::CheckLoad(double load)
{
    // A load that is typed as 1 may come back a rounding error below it.
    unstable = !(load < 1 - 1e-14);
    if (unstable)
    {
        violations.push_back(
            Say("the load is ",
                std::setprecision(4),
                load,
                ", so there is no steady state: the queue grows for as long as packets come"));
    }
    else if (aside && load > 0.995)
    {
        throw ModelTooLarge(Say("the load is ", std::setprecision(4), load));
    }
    return !unstable;
}

void
Forecast::SetCounts(const std::string& quantity, const std::vector<double>& law)
{
    tails[quantity] = {[above = GetTails(law)](double count) {
                           return count < above.size() ? above[static_cast<std::size_t>(count)] : 0;
                       },
                       1};
}

std::optional<double>
Forecast::FindMain(const std::string& metric) const
{
    const auto found = values.find(metric);
    if (found == values.end() || found->second.empty() ||
        found->second.begin()->first > PredictionKind::APPROXIMATE)
    {
        return std::nullopt;
    }
    return found->second.begin()->second;
}

void
Forecast::MarkApproximate()
{
    kind = PredictionKind::APPROXIMATE;
    for (auto& [name, kinds] : values)
    {
        if (auto exact = kinds.extract(PredictionKind::EXACT))
        {
            kinds[kind] = exact.mapped();
        }
    }
}

void
Forecast::Complete(const Forecast& sample)
{
    for (const auto& [name, kinds] : sample.values)
    {
        if (!FindMain(name))
        {
            values[name].insert(kinds.begin(), kinds.end());
            errors.insert(sample.errors.lower_bound(name), sample.errors.upper_bound(name));
        }
    }
    tails.insert(sample.tails.begin(), sample.tails.end());
    Append(notes, sample.notes);
}

void
Forecast::AddPoisson(const Forecast& steady)
{
    for (const auto& entry : steady.values)
    {
        const auto value = steady.FindMain(entry.first);
        if (value && std::count(steady.advice.begin(), steady.advice.end(), entry.first) == 0)
        {
            values[entry.first][PredictionKind::POISSON] = *value;
        }
    }
}

} // namespace ns3::vacation
