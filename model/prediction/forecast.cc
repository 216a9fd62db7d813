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
Forecast::Set(const Metric& metric, double number)
{
    values[metric][kind] = {number, tolerance};
}

void
Forecast::Set(const Metric& metric, PredictionKind otherKind, double number)
{
    values[metric][otherKind] = {number};
}

void
Forecast::SetError(const Metric& metric, double error)
{
    Value& value = values.at(metric).at(kind);
    value.error = [bounds = Bounds{value.number - error, value.number + error}](double /* risk */) {
        return bounds;
    };
}

void
Forecast::SetTimes(const Quantity& quantity,
                   double mean,
                   const std::function<double(double)>& tail,
                   const Questions& questions)
{
    Set(quantity.mean, mean);
    tails[quantity.name] = {tail, 2 * mean};
    // A search needs only the tail at its limit, and a quantile takes dozens of them.
    for (const double order : questions.IsSearch() ? std::vector<double>{} : questions.quantiles)
    {
        Set(quantity.GetQuantile(order), FindQuantile(tail, order, 2 * mean));
    }
}

void
Forecast::SetCounts(const Quantity& quantity, const std::vector<double>& law)
{
    tails[quantity.name] = {[above = GetTails(law)](double count) {
                                return count < above.size() ? above[static_cast<std::size_t>(count)]
                                                            : 0;
                            },
                            1};
}

bool
Forecast::CheckLoad(double load, const Questions& questions)
{
    // A load that is typed as 1 may come back a rounding error below it.
    if (!(load < 1 - 1e-14))
    {
        reasons.Add(
            Reason::OVERLOAD,
            Say("the load is ",
                std::setprecision(4),
                load,
                ", so there is no steady state: the queue grows for as long as packets come"));
        return false;
    }
    if (questions.scope == Questions::BASELINE && load > 0.995)
    {
        throw ModelTooLarge(Say("the load is ", std::setprecision(4), load));
    }
    return true;
}

const Forecast::Value*
Forecast::Find(const Metric& metric, PredictionKind wanted) const
{
    const auto kinds = values.find(metric);
    if (kinds == values.end())
    {
        return nullptr;
    }
    const auto value = kinds->second.find(wanted);
    return value == kinds->second.end() ? nullptr : &value->second;
}

const Forecast::Value*
Forecast::FindMain(const Metric& metric) const
{
    const Value* exact = Find(metric, PredictionKind::EXACT);
    return exact ? exact : Find(metric, PredictionKind::APPROXIMATE);
}

const Forecast::Value*
Forecast::FindTypical(const Metric& metric) const
{
    const Value* main = FindMain(metric);
    return main ? main : Find(metric, PredictionKind::ANY_OFFSET);
}

const Forecast::Value*
Forecast::FindWorst(const Metric& metric) const
{
    const Value* bound = Find(metric, PredictionKind::BOUND);
    if (bound || metric.kind == Metric::MAXIMUM)
    {
        return bound;
    }
    const Value* worst = Find(metric, PredictionKind::WORST_OFFSET);
    return worst ? worst : FindMain(metric);
}

bool
Forecast::Keeps(const Limit& limit) const
{
    if (!applies || broken)
    {
        return false;
    }
    if (const Value* value = FindWorst(limit.metric))
    {
        return (value->error ? value->error(LIMIT_RISK).high : value->number) *
                   (1 + value->tolerance) <=
               limit.most;
    }
    const auto tail = tails.find(limit.metric.name);
    if (tail == tails.end() || limit.metric.order == 0)
    {
        return false;
    }
    // Markov's inequality settles a wide limit with no inversion.
    const double allowed = 1 - limit.metric.order;
    return tail->second.scale / 2 <= allowed * limit.most ||
           tail->second.above(limit.most) <= allowed;
}

void
Forecast::MarkApproximate()
{
    kind = PredictionKind::APPROXIMATE;
    for (auto& [metric, kinds] : values)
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
    for (const auto& [metric, kinds] : sample.values)
    {
        if (!FindMain(metric))
        {
            values[metric].insert(kinds.begin(), kinds.end());
        }
    }
    tails.insert(sample.tails.begin(), sample.tails.end());
    Append(notes, sample.notes);
}

void
Forecast::AddPoisson(const Forecast& steady)
{
    for (const auto& [metric, kinds] : steady.values)
    {
        const Value* value = steady.FindMain(metric);
        if (value && std::count(steady.advice.begin(), steady.advice.end(), metric) == 0)
        {
            Set(metric, PredictionKind::POISSON, value->number);
        }
    }
}

} // namespace ns3::vacation
