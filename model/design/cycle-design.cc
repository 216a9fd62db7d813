/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-design.h"

#include "model/analysis/numerics/progress.h"
#include "model/analysis/numerics/root-search.h"
#include "model/design/cycle-law-fit.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <numeric>

namespace ns3::vacation
{

namespace
{

/// @return the cycles of @p design; with a sample, whose noise hides finer steps, 2% apart or more
std::vector<double>
ListPeriods(const CycleDesign& design)
{
    const double ratio =
        std::any_of(design.demands.begin(),
                    design.demands.end(),
                    [](const auto& demand) { return !demand.trace && NeedsSample(demand); })
            ? 1.02
            : 1;
    std::vector<double> periods;
    for (const double period : design.period.Sample(0))
    {
        if (periods.empty() || period >= ratio * periods.back())
        {
            periods.push_back(period);
        }
    }
    return periods;
}

/// The classes that have a law, over all the cycles.
class LawSearch
{
  public:
    explicit LawSearch(const CycleDesign& design)
        : m_periods(ListPeriods(design)),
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
        // Short cycles are quick to solve, and their share ends the work on long ones early.
        for (std::size_t i = 3; i < m_periods.size() / 3; i += i / 2)
        {
            SumWindows(i, m_periods[i] * GetKnownShare());
        }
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
            if (CycleLawFit* fit = SettleOne(best, m_periods[best] * GetKnownShare()))
            {
                if (fit->IsSettled(best))
                {
                    fit->FindStep(best);
                }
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

    /// @return a share that the best design does not exceed
    double GetKnownShare() const
    {
        double share = 1;
        for (std::size_t i = 0; i < m_periods.size(); ++i)
        {
            double sum = 0;
            for (const auto& fit : m_fits)
            {
                sum += fit.GetEnoughWindow(i);
            }
            share = std::min(share, sum / m_periods[i]);
        }
        return share * (1 + 1e-9);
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

/// @return whether some cycle passes a first look, which is enough for a hint
bool
MayBeMet(const CycleDesign& design)
{
    LawSearch search(design);
    const auto periods = ListPeriods(design);
    for (std::size_t i = 0; i < periods.size(); i += 1 + i / 16)
    {
        if (const double budget = periods[i] * (1 + 1e-9); search.SumWindows(i, budget) <= budget)
        {
            return true;
        }
    }
    return false;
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
            demand.worstWait *= waitFactor;
            demand.maxLoss = std::min(0.999, demand.maxLoss * lossFactor);
        }
        return relaxed;
    };
    const bool waitAtFault = MayBeMet(relax(1e9, 1));
    const auto relaxBy = [&](uint64_t steps) {
        return waitAtFault ? relax(std::pow(1.05, steps), 1) : relax(1e9, std::pow(1.2, steps));
    };
    const auto steps = FindFirst([&](uint64_t count) { return MayBeMet(relaxBy(count)); }, 1, 430);
    if (!steps)
    {
        throw TargetUnreachable(
            "the limits cannot be met: the longest cycle does not hold a packet of each class");
    }
    std::vector<std::string> reachable;
    for (const auto& demand : relaxBy(*steps).demands)
    {
        reachable.push_back(
            Say(std::setprecision(3),
                waitAtFault ? 1e3 * std::min(demand.maxWait, demand.worstWait) : demand.maxLoss,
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

/// @return the shortest window up to @p longest that keeps the limits of @p trace in @p period
std::optional<Ticks>
FindWindow(const CycleClass& trace, Ticks period, Ticks longest, double precision)
{
    const auto allows = [&](Ticks window) {
        return trace.Allows(window, period, trace.maxBuffer, Questions::LIMITS);
    };
    const auto& frames = trace.demand.trace->frames;
    const auto& law = trace.traffic.flows[0].law;
    Ticks broken = std::min(period,
                            ToLink(trace.demand.trace)
                                .GetService(law ? law->size.GetGreatest() : frames[0].bytes)) -
                   1;
    Ticks allowed = std::min(longest, period);
    if (allowed <= broken || !allows(allowed))
    {
        return std::nullopt;
    }
    if (allows(++broken))
    {
        return broken; // One packet is often enough.
    }
    // A test that fails ends early, so the steps stay near the lower end.
    while (allowed - broken > std::max(1.0, precision * allowed))
    {
        const Ticks middle = broken + std::max<Ticks>(1, (allowed - broken) / 3);
        (allows(middle) ? allowed : broken) = middle;
    }
    return allowed;
}

/// @throws TargetUnreachable if even the whole link does not keep the limits of @p trace
void
CheckWholeLink(const CycleClass& trace)
{
    if (trace.Allows(1, 1, trace.maxBuffer, Questions::LIMITS))
    {
        return;
    }
    const Forecast open = trace.Predict(1, 1, UINT32_MAX, {{}});
    for (const auto& [name, metric, limit] :
         {std::tuple{"worst", metric::MAX_WAIT, trace.demand.worstWait},
          {"mean", metric::MEAN_WAIT, trace.demand.maxWait}})
    {
        if (GetWorst(open, metric) > limit)
        {
            throw TargetUnreachable(
                Say(std::setprecision(4),
                    "the limit of ",
                    1e3 * limit,
                    "ms on the ",
                    name,
                    " wait cannot be met; the best within reach, with the whole link, is ",
                    1e3 * GetWorst(open, metric),
                    "ms"));
        }
    }
    const double queue = GetWorst(open, metric::MAX_QUEUE);
    throw TargetUnreachable(queue > trace.maxBuffer
                                ? Say("the loss limit cannot be met with a buffer of ",
                                      trace.maxBuffer,
                                      "; even with the whole link, ",
                                      queue,
                                      " packets wait at once")
                                : Say(std::setprecision(4),
                                      "the limits cannot be met for longer than the trace lasts, "
                                      "as its mean load on the whole link is ",
                                      GetWorst(open, metric::LOAD)));
}

/// @return the design whose first class has a trace
std::optional<CycleDesign::Result>
SearchWithTrace(const CycleDesign& design)
{
    const CycleClass trace(design.demands[0], design.maxBuffer);
    CheckWholeLink(trace);
    CycleDesign others = design;
    others.demands.erase(others.demands.begin());

    LawSearch search(others);
    const auto periods = ListPeriods(others);
    // A long trace leaves time for fewer cycles, and for a rougher window.
    const double packets = trace.traffic.flows[0].packets;
    const double precision = std::clamp(packets * 1e-7, 1e-4, 2e-3);
    auto order = OrderCoarseFirst(periods.size());
    order.resize(std::min<double>(order.size(), std::max(100.0, 1e7 / packets)));

    std::optional<CycleDesign::Result> best;
    Progress progress("designing");
    double tried = 0;
    for (const std::size_t index : order)
    {
        progress.Set(tried++ / order.size());
        const Ticks period = ToTicks(periods[index]);
        // A gain below the window's own precision is not worth a search.
        const double budget = periods[index] * (best ? best->share * (1 - 2 * precision) : 1);
        for (bool again = true; again;)
        {
            const double used = search.SumWindows(index, budget);
            const auto window =
                used <= budget
                    ? FindWindow(trace, period, ToTicks(budget) - ToTicks(used), precision)
                    : std::nullopt;
            auto result = window ? search.Describe(index) : std::nullopt;
            again = window && !result;
            if (result)
            {
                result->classes.insert(
                    result->classes.begin(),
                    {ToSeconds(*window), ToSeconds(period), 0, 0, design.maxBuffer});
                result->share += static_cast<double>(*window) / period;
                best = result;
            }
        }
    }
    if (best)
    {
        CycleQueue& first = best->classes[0];
        const Ticks rough = ToTicks(first.window);
        const Ticks window = FindWindow(trace, ToTicks(first.period), rough, 0).value_or(rough);
        first.window = ToSeconds(window);
        best->share -= ToSeconds(rough - window) / first.period;
    }
    else if (!Search(others))
    {
        Explain(others);
    }
    return best;
}

/// @return the best design, beyond the cycles of @p design too if they may widen
std::optional<CycleDesign::Result>
SearchWidely(CycleDesign design)
{
    const auto search = design.demands[0].trace ? SearchWithTrace : Search;
    auto best = search(design);
    SearchRange& range = design.period;
    while (best && range.widens && best->classes[0].period > range.high / 2 && range.high < 1e5)
    {
        // Windows of many packets take long to solve, and gain little from fine steps.
        double packets = 1;
        double load = 0;
        for (const CycleQueue& queue : best->classes)
        {
            packets = std::max(packets, queue.service > 0 ? queue.window / queue.service : 1);
            load += queue.arrivalRate * queue.service;
        }
        if (best->share < 1.05 * load)
        {
            break;
        }
        const double steps = std::max(2.0, 200 / packets);
        range = {range.high,
                 8 * range.high,
                 range.step * std::ceil(range.high / range.step / steps),
                 true};
        const auto wider = search(design);
        if (!wider || wider->share > best->share * (1 - 1e-3))
        {
            break;
        }
        best = wider;
    }
    return best;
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
        if (demand.trace
                ? &demand != demands.data()
                : std::isfinite(demand.worstWait) && demand.law.GetShape() != ArrivalLaw::PERIODIC)
        {
            throw std::invalid_argument("only the first class may have a trace, and a worst wait "
                                        "needs one or periodic arrivals");
        }
        if (!((demand.trace || (demand.arrivalRate > 0 && demand.service > 0)) &&
              demand.maxWait > 0 && demand.maxLoss > 0 && demand.maxLoss < 1))
        {
            throw std::invalid_argument(
                "rates, services and limits must be above 0, and a loss below 1");
        }
    }
    ReadResolution();
    const Progress progress("designing");
    auto best = SearchWidely(*this);
    if (!best && !demands[0].trace)
    {
        Explain(*this);
    }
    if (!best)
    {
        throw TargetUnreachable("the limits cannot be met: in each cycle that was tried, the other "
                                "classes leave too short a window for the trace");
    }
    for (std::size_t i = 0; i < demands.size(); ++i)
    {
        CycleQueue& queue = best->classes[i];
        queue.buffer = CycleClass(demands[i], maxBuffer)
                           .FindBuffer(ToTicks(queue.window), ToTicks(queue.period), *queue.buffer);
    }
    return *best;
}

} // namespace ns3::vacation
