/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-design.h"

#include "model/analysis/arrivals/trace-packets.h"
#include "model/analysis/cycle/cycle-law-fit.h"
#include "model/analysis/cycle/cycle-trace-fit.h"
#include "model/analysis/numerics/progress.h"
#include "model/analysis/numerics/root-search.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <numeric>

namespace ns3::vacation
{

namespace
{

/// The classes that have a law, over all the cycles.
class LawSearch
{
  public:
    explicit LawSearch(const CycleDesign& design)
        : m_periods(design.period.Sample(0)),
          m_order(design.demands.size())
    {
        for (const auto& demand : design.demands)
        {
            m_fits.emplace_back(demand, m_periods, design.maxBuffer);
        }
        // The longest packets come first, as their windows rule out the most.
        std::iota(m_order.begin(), m_order.end(), 0);
        std::stable_sort(m_order.begin(), m_order.end(), [&](std::size_t a, std::size_t b) {
            return design.demands[a].service > design.demands[b].service;
        });
    }

    /// @return the windows of the cycle @p index, or a sum above @p budget as soon as that is sure
    double SumWindows(std::size_t index, double budget)
    {
        while (GetLeastSum(index) <= budget && SettleOne(index, budget))
        {
        }
        return GetLeastSum(index);
    }

    /// @return the design of a settled cycle, unless a class turns out to need more
    std::optional<CycleDesign::Result> Describe(std::size_t index)
    {
        CycleDesign::Result result{{}, 0};
        for (auto& fit : m_fits)
        {
            const auto queue = fit.Describe(index);
            if (!queue)
            {
                return std::nullopt;
            }
            result.classes.push_back(*queue);
            result.share += queue->window / queue->period;
            result.sampled |= fit.IsSampled();
        }
        return result;
    }

    /// Work on the cycle whose share may be least, until that is a settled one.
    std::optional<CycleDesign::Result> FindBest()
    {
        for (;;)
        {
            std::size_t best = 0;
            double least = HUGE_VAL;
            for (std::size_t i = 0; i < m_periods.size(); ++i)
            {
                if (const double share = GetLeastSum(i) / m_periods[i]; share < least - 1e-9)
                {
                    best = i;
                    least = share;
                }
            }
            if (least > 1 + 1e-9)
            {
                return std::nullopt;
            }
            if (CycleLawFit* fit = SettleOne(best, m_periods[best] * (1 + 1e-9)))
            {
                fit->FindStep(best);
            }
            else if (auto result = Describe(best))
            {
                return result;
            }
        }
    }

  private:
    double GetLeastSum(std::size_t index) const
    {
        double sum = 0;
        for (const auto& fit : m_fits)
        {
            sum += fit.GetLeastWindow(index);
        }
        return sum;
    }

    /// @return the class that was worked on, or null if all are settled
    CycleLawFit* SettleOne(std::size_t index, double budget)
    {
        for (const std::size_t i : m_order)
        {
            if (CycleLawFit& fit = m_fits[i]; !fit.IsSettled(index))
            {
                fit.Settle(index, budget - GetLeastSum(index) + fit.GetLeastWindow(index));
                return &fit;
            }
        }
        return nullptr;
    }

    std::vector<double> m_periods;
    std::vector<CycleLawFit> m_fits;
    std::vector<std::size_t> m_order;
};

std::optional<CycleDesign::Result>
Search(const CycleDesign& design)
{
    return LawSearch(design).FindBest();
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
    const bool waitAtFault = Search(relax(1e9, 1)).has_value();
    const auto relaxBy = [&](uint64_t steps) {
        return waitAtFault ? relax(std::pow(1.05, steps), 1) : relax(1e9, std::pow(1.2, steps));
    };
    const auto steps =
        FindFirst([&](uint64_t count) { return Search(relaxBy(count)).has_value(); }, 1, 430);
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

/// @return the indices below @p size from a coarse grid to the finest, so that the best so far
/// seldom changes
std::vector<std::size_t>
OrderCoarseFirst(std::size_t size)
{
    std::vector<std::size_t> ordered;
    for (std::size_t stride = std::size_t{1} << std::ilogb(size); stride > 0; stride /= 2)
    {
        for (std::size_t count = stride; count <= size; count += 2 * stride)
        {
            ordered.push_back(count - 1);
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

    LawSearch search(others);
    const auto periods = design.period.Sample(0);
    std::optional<CycleDesign::Result> best;
    Progress progress("designing");
    double tried = 0;
    for (const std::size_t index : OrderCoarseFirst(periods.size()))
    {
        progress.Set(tried++ / periods.size());
        const double period = periods[index];
        const Ticks ticks = ToNanoseconds(period);
        // A gain below the window's own precision is not worth a search.
        const double budget = period * (best ? best->share * (1 - 2e-5) : 1);
        for (bool again = true; again;)
        {
            const double used = search.SumWindows(index, budget);
            const auto window =
                used <= budget ? fit.FindWindow(ticks, ToNanoseconds(budget) - ToNanoseconds(used))
                               : std::nullopt;
            auto result = window ? search.Describe(index) : std::nullopt;
            again = window && !result;
            if (result)
            {
                result->classes.insert(result->classes.begin(),
                                       {*window / 1e9, ticks / 1e9, 0, 0, {}});
                result->share += static_cast<double>(*window) / ticks;
                best = result;
            }
        }
    }
    if (!best)
    {
        if (!Search(others))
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
    const Progress progress("designing");
    if (const auto best = Search(*this))
    {
        return *best;
    }
    Explain(*this);
}

} // namespace ns3::vacation
