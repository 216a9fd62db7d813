/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-design.h"

#include "model/analysis/arrivals/trace-packets.h"
#include "model/analysis/cycle/cycle-trace-fit.h"
#include "model/analysis/numerics/root-search.h"
#include "model/policy/message-text.h"

#include "ns3/cycle-model.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

using Demand = CycleDesign::Demand;

/// @return the class with the smallest buffer that meets both limits, if one does
std::optional<CycleQueue>
Fit(const Demand& demand, double packets, double period, uint32_t maxBuffer)
{
    CycleQueue queue{std::min(period, packets * demand.service),
                     period,
                     demand.service,
                     demand.arrivalRate,
                     {}};
    // Even with no queue, a packet waits out the rest of the time in which it cannot start.
    const double closed = period - queue.window;
    if (closed * closed / (2 * period) - demand.maxLoss * closed > demand.maxWait)
    {
        return std::nullopt;
    }
    // The wait rises with the buffer, so the search ends at the first that loses little or waits
    // long.
    const auto buffer = FindFirst(
        [&](uint64_t size) {
            queue.buffer = size;
            const CycleModel model(queue);
            return model.GetLoss() <= demand.maxLoss || model.GetMeanWait() > demand.maxWait;
        },
        1,
        maxBuffer);
    queue.buffer = buffer;
    return buffer && CycleModel(queue).GetMeanWait() <= demand.maxWait ? std::optional(queue)
                                                                       : std::nullopt;
}

/// @return the packets of the shortest window that carries all but the allowed loss
double
CountLeastPackets(const Demand& demand, double period)
{
    return std::max(1.0, std::ceil(demand.arrivalRate * period * (1 - demand.maxLoss)));
}

/// @return the design for one cycle, if its windows take at most @p budget seconds
std::optional<CycleDesign::Result>
FitAll(const CycleDesign& design, double period, double budget)
{
    for (const auto& demand : design.demands)
    {
        budget -= CountLeastPackets(demand, period) * demand.service;
    }
    CycleDesign::Result result{{}, 0};
    for (const auto& demand : design.demands)
    {
        std::optional<CycleQueue> fitted;
        for (double packets = CountLeastPackets(demand, period);
             budget >= 0 && !(fitted = Fit(demand, packets, period, design.maxBuffer));
             ++packets)
        {
            budget -= demand.service;
        }
        if (!fitted)
        {
            return std::nullopt;
        }
        result.classes.push_back(*fitted);
        result.share += fitted->window / period;
    }
    return result;
}

std::optional<CycleDesign::Result>
Search(const CycleDesign& design, bool anyWillDo = false)
{
    std::optional<CycleDesign::Result> best;
    for (const double period : design.period.Sample(0))
    {
        if (const auto result =
                best && anyWillDo
                    ? std::nullopt
                    : FitAll(design, period, period * (best ? best->share - 1e-9 : 1 + 1e-9)))
        {
            best = result;
        }
    }
    return best;
}

[[noreturn]] void
Explain(const CycleDesign& design)
{
    double load = 0;
    for (const auto& demand : design.demands)
    {
        load += demand.arrivalRate * demand.service;
    }
    const auto relax = [&design](double waitFactor, double lossFactor) {
        CycleDesign relaxed = design;
        for (auto& demand : relaxed.demands)
        {
            demand.maxWait *= waitFactor;
            demand.maxLoss = std::min(0.999, demand.maxLoss * lossFactor);
        }
        return relaxed;
    };
    const bool waitAtFault = Search(relax(1e9, 1), true).has_value();
    const auto relaxBy = [&](uint64_t steps) {
        return waitAtFault ? relax(std::pow(1.05, steps), 1) : relax(1e9, std::pow(1.2, steps));
    };
    const auto steps =
        FindFirst([&](uint64_t count) { return Search(relaxBy(count), true).has_value(); }, 1, 430);
    if (!steps)
    {
        throw TargetUnreachable(
            "the limits cannot be met: the longest cycle does not hold a packet of each class");
    }
    std::vector<std::string> reachable;
    for (const auto& demand : relaxBy(*steps).demands)
    {
        reachable.push_back(Say(std::setprecision(3),
                                waitAtFault ? 1e3 * demand.maxWait : demand.maxLoss,
                                waitAtFault ? "ms" : ""));
    }
    throw TargetUnreachable(Say("the ",
                                waitAtFault ? "delay" : "loss",
                                " limits cannot be met at a load of ",
                                std::setprecision(3),
                                load,
                                "; the best within reach, in the same ratios, are about ",
                                Join(reachable, ",")));
}

/// @return @p values from a coarse grid to the finest, so that the best so far seldom changes
std::vector<double>
OrderCoarseFirst(const std::vector<double>& values)
{
    std::vector<double> ordered;
    for (std::size_t stride = std::size_t{1} << std::ilogb(values.size()); stride > 0; stride /= 2)
    {
        for (std::size_t count = stride; count <= values.size(); count += 2 * stride)
        {
            ordered.push_back(values[count - 1]);
        }
    }
    return ordered;
}

/// @return the design whose first class has a trace
CycleDesign::Result
SolveWithTrace(const CycleDesign& design)
{
    const CycleTraceFit fit(design.demands[0], design.maxBuffer);
    if (const std::string floor = fit.DescribeFloor(); !floor.empty())
    {
        throw TargetUnreachable(floor);
    }
    CycleDesign others = design;
    others.demands.erase(others.demands.begin());

    std::optional<CycleDesign::Result> best;
    for (const double period : OrderCoarseFirst(design.period.Sample(0)))
    {
        // A gain below the window's own precision is not worth a search.
        const double share = best ? best->share * (1 - 2e-5) : 1;
        const Ticks ticks = ToNanoseconds(period);
        auto result = FitAll(others, period, share * period);
        Ticks room = ToNanoseconds(share * period);
        for (std::size_t i = 0; result && i < result->classes.size(); ++i)
        {
            room -= ToNanoseconds(result->classes[i].window);
        }
        if (const auto window = result ? fit.FindWindow(ticks, room) : std::nullopt)
        {
            result->classes.insert(result->classes.begin(), {*window / 1e9, ticks / 1e9, 0, 0, {}});
            result->share += static_cast<double>(*window) / ticks;
            best = result;
        }
    }
    if (!best)
    {
        if (!Search(others, true))
        {
            Explain(others);
        }
        throw TargetUnreachable("the limits cannot be met: in each cycle that was tried, the other "
                                "classes leave too short a window for the trace");
    }
    CycleQueue& first = best->classes[0];
    first.buffer = fit.FindBuffer(ToNanoseconds(first.window), ToNanoseconds(first.period));
    return *best;
}

} // namespace

CycleDesign::Result
CycleDesign::Solve() const
{
    if (demands.empty() || !(period.step > 0 && period.low > 0))
    {
        throw std::invalid_argument("a cycle design needs a class, and cycles in steps");
    }
    for (const auto& demand : demands)
    {
        if (demand.trace ? &demand != demands.data() : std::isfinite(demand.worstWait))
        {
            throw std::invalid_argument(
                "only the first class may have a trace, and a worst wait needs one");
        }
        if (!((demand.trace || (demand.arrivalRate > 0 && demand.service > 0)) &&
              demand.maxWait > 0 && demand.maxLoss > 0 && demand.maxLoss < 1))
        {
            throw std::invalid_argument(
                "rates, services and limits must be above 0, and a loss below 1");
        }
    }
    if (demands[0].trace)
    {
        return SolveWithTrace(*this);
    }
    if (const auto best = Search(*this))
    {
        return *best;
    }
    Explain(*this);
}

} // namespace ns3::vacation
