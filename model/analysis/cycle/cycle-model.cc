/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-model.h"

#include "model/analysis/cycle/cycle-opening.h"
#include "model/analysis/numerics/root-search.h"
#include "model/policy/message-text.h"

#include "ns3/model-limit.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::vacation
{
namespace
{

/// Limit on the packets in a window times the queue lengths that have any weight.
constexpr double MAX_STATES = 2e7;
constexpr double MAX_ARRIVALS_PER_CYCLE = 1e5;
constexpr double MAX_ARRIVALS_PER_SERVICE = 20;

/// @return @p queue in a form that can be solved
CycleQueue
CheckSize(CycleQueue queue)
{
    queue.Check();
    const CycleUnits cycle(queue);
    const double load = queue.GetLoad();
    if (cycle.starts > CycleModel::MAX_PACKETS_PER_WINDOW)
    {
        throw ModelTooLarge(Say("the cycle model solves windows of up to ",
                                CycleModel::MAX_PACKETS_PER_WINDOW,
                                " packets, and this one holds ",
                                cycle.starts));
    }
    if (queue.buffer > CycleModel::MAX_BUFFER)
    {
        const double offered = cycle.rate * cycle.period;
        if (load >= 1 || *queue.buffer < offered + 9 * std::sqrt(offered) + GetTailLength(load, 37))
        {
            throw ModelTooLarge(Say("the cycle model solves buffers of up to ",
                                    CycleModel::MAX_BUFFER,
                                    " packets, or ones too large ever to fill, and this one holds ",
                                    *queue.buffer));
        }
        queue.buffer.reset();
    }
    if (queue.buffer)
    {
        if (cycle.rate > MAX_ARRIVALS_PER_SERVICE ||
            cycle.rate * cycle.period > MAX_ARRIVALS_PER_CYCLE)
        {
            throw ModelTooLarge(Say("the cycle model solves up to ",
                                    MAX_ARRIVALS_PER_SERVICE,
                                    " arrivals in a service time and ",
                                    MAX_ARRIVALS_PER_CYCLE,
                                    " in a cycle; lower the load"));
        }
    }
    else if (load >= 1)
    {
        throw std::invalid_argument("with no buffer limit, the load must be below 1");
    }
    else if (load > 1 - 1e-9 || GetTailLength(load, 37) * (cycle.starts + 8) > MAX_STATES)
    {
        throw ModelTooLarge(Say("with this window the cycle model solves loads of up to about ",
                                1 - 18.5 * (cycle.starts + 8) / MAX_STATES,
                                " (",
                                MAX_STATES,
                                " states)"));
    }
    return queue;
}
} // namespace

/// The cycle cut into stretches in which packets arrive and none starts.
class CycleModel::Solution
{
  public:
    explicit Solution(const CycleQueue& queue)
        : service(queue.service),
          cycle(queue)
    {
        const CountLaw opening = SolveCycleOpening(cycle);
        if (queue.IsAlwaysOpen())
        {
            CountLaw waiting(opening.begin() + 1, opening.end());
            AddScaled(waiting, {opening.front()});
            idleTime = opening.front() / cycle.rate;
            AddStretch(0, 1, 0, waiting);
        }
        else
        {
            WalkWindow(opening);
        }

        AddScaled(queueLaw, GetTimeByLength(m_inWholeServices, 1));
        AddScaled(queueLaw, {idleTime});
        const double total = GetMass(queueLaw);
        acceptingTime = std::accumulate(queueLaw.begin(),
                                        queueLaw.begin() + std::min(queueLaw.size(), cycle.buffer),
                                        0.0);
        for (double& share : queueLaw)
        {
            share /= total;
        }
        accepted = acceptingTime / total;
    }

    /// @return the probability that an accepted packet waits at most @p wait service times
    double GetShareWithin(double wait) const
    {
        double time = idleTime;
        for (const auto& stretch : m_stretches)
        {
            time += GetTimeWithin(stretch, wait);
        }
        return time / acceptingTime;
    }

    double service;          //!< The unit of time, in seconds
    CycleUnits cycle;        //!< The settings
    double idleTime{0};      //!< Time in a cycle at which an arrival starts at once
    double acceptingTime{0}; //!< Time in a cycle with room in the buffer
    double accepted{0};      //!< The same, as a share
    CountLaw queueLaw;       //!< Share of time by the number waiting

  private:
    /// A stretch of time that the cycle holds with some probability.
    struct Stretch
    {
        double start;           //!< Time since the window opened
        double length;          //!< How long it lasts
        std::size_t startsLeft; //!< Services that can still start in this window, a unit apart
        CountLaw atMost;        //!< Its probability with at most 0, 1, ... waiting at its start
    };

    void WalkWindow(const CountLaw& opening)
    {
        const double closing = cycle.starts + cycle.slack;
        CycleWindowWalk walk(cycle, opening);
        for (std::size_t round = 0; round < cycle.starts; ++round)
        {
            if (round > 0)
            {
                walk.Advance();
            }
            const std::size_t left = cycle.starts - 1 - round;
            for (const auto& lane : walk.GetLanes())
            {
                AddStretch(round + lane.offset,
                           left > 0 ? 1 : closing - round - lane.offset,
                           left,
                           lane.waiting);
            }
        }
        idleTime = walk.GetIdleTime();
        AddStretch(closing - 1, 1, 0, {walk.GetIdleAtEnd()});
        AddStretch(closing, cycle.period - closing, 0, walk.GetQueueAtClosing());
    }

    void AddStretch(double start, double length, std::size_t startsLeft, CountLaw waiting)
    {
        if (length <= 0 || GetMass(waiting) == 0)
        {
            return;
        }
        if (length == 1)
        {
            AddScaled(m_inWholeServices, waiting);
        }
        else
        {
            AddScaled(queueLaw, GetTimeByLength(waiting, length));
        }
        std::partial_sum(waiting.begin(), waiting.end(), waiting.begin());
        m_stretches.push_back({start, length, startsLeft, std::move(waiting)});
    }

    /// @return the expected time, within @p length, for which 0, 1, ... packets have arrived
    CountLaw GetTimeByArrivals(double length) const
    {
        CountLaw times;
        AddScaled(times, GetTails(PoissonLaw(cycle.rate * length)), 1 / cycle.rate);
        return times;
    }

    CountLaw GetTimeByLength(const CountLaw& waiting, double length) const
    {
        return Convolve(waiting, GetTimeByArrivals(length), cycle.buffer);
    }

    /// @return when a packet starts that finds @p ahead others waiting during @p stretch
    double GetStart(const Stretch& stretch, std::size_t ahead) const
    {
        if (ahead < stretch.startsLeft)
        {
            return stretch.start + 1 + ahead;
        }
        const std::size_t later = ahead - stretch.startsLeft;
        const std::size_t cycles = 1 + later / cycle.starts;
        return cycles * cycle.period + later % cycle.starts;
    }

    /// @return how many of the packets waiting during @p stretch have started by @p time
    std::size_t CountStarts(const Stretch& stretch, double time) const
    {
        const double cycles = std::floor(time / cycle.period);
        const double now =
            std::clamp<double>(std::floor(time - stretch.start), 0, stretch.startsLeft);
        const double later =
            cycles < 1
                ? 0
                : (cycles - 1) * cycle.starts +
                      std::min<double>(cycle.starts, std::floor(time - cycles * cycle.period) + 1);
        return std::min<double>({now + later, static_cast<double>(cycle.buffer), 1e15});
    }

    /// @return the expected time in @p stretch at which an arrival would wait at most @p wait
    double GetTimeWithin(const Stretch& stretch, double wait) const
    {
        double time = 0;
        CountLaw before;
        // Each pass covers the arrival instants for which `places` packets start soon enough.
        for (std::size_t places = CountStarts(stretch, stretch.start + wait);; ++places)
        {
            const double until = places >= cycle.buffer
                                     ? stretch.length
                                     : std::clamp(GetStart(stretch, places) - wait - stretch.start,
                                                  0.0,
                                                  stretch.length);
            CountLaw times = GetTimeByArrivals(until);
            for (std::size_t arrived = 0; arrived < std::min(places, times.size()); ++arrived)
            {
                const double inPass =
                    times[arrived] - (arrived < before.size() ? before[arrived] : 0);
                time += inPass *
                        stretch.atMost[std::min(places - 1 - arrived, stretch.atMost.size() - 1)];
            }
            if (until >= stretch.length)
            {
                return time;
            }
            before = std::move(times);
        }
    }

    std::vector<Stretch> m_stretches; //!< All time but the idle time
    CountLaw m_inWholeServices;       //!< Sum of the queues that open a stretch of one unit
};

CycleModel::CycleModel(const CycleQueue& queue)
    : m_solution(std::make_shared<Solution>(CheckSize(queue)))
{
}

double
CycleModel::GetMeanWait() const
{
    return GetMeanQueue() / (m_solution->cycle.rate * m_solution->accepted) * m_solution->service;
}

double
CycleModel::GetWaitTail(double wait) const
{
    return wait < 0
               ? 1
               : std::clamp(1 - m_solution->GetShareWithin(wait / m_solution->service), 0.0, 1.0);
}

double
CycleModel::GetWaitQuantile(double probability) const
{
    return FindQuantile([this](double wait) { return GetWaitTail(wait); },
                        probability,
                        2 * GetMeanWait());
}

const std::vector<double>&
CycleModel::GetQueueLaw() const
{
    return m_solution->queueLaw;
}

double
CycleModel::GetMeanQueue() const
{
    return GetMean(m_solution->queueLaw);
}

double
CycleModel::GetLoss() const
{
    return m_solution->cycle.buffer < GetQueueLaw().size() ? GetQueueLaw().back() : 0;
}

std::optional<uint32_t>
CycleModel::FindSmallestBuffer(CycleQueue queue, double lossTarget)
{
    if (!(lossTarget > 0 && lossTarget < 1))
    {
        throw std::invalid_argument("a loss target must be above 0 and below 1");
    }
    queue.buffer = 1;
    CheckSize(queue);
    if (lossTarget <= 1 - 1 / queue.GetLoad())
    {
        return std::nullopt;
    }

    // A cheap lower bound: all but the lost share of what arrives during a vacation must fit.
    const auto tooLarge = [] {
        return ModelTooLarge(Say("the cycle model solves buffers of up to ",
                                 MAX_BUFFER,
                                 " packets, and the loss target needs more"));
    };
    const double arriving = queue.arrivalRate * (queue.period - queue.window) -
                            lossTarget * queue.arrivalRate * queue.period;
    if (arriving > MAX_BUFFER)
    {
        throw tooLarge();
    }

    const auto isEnough = [&](uint64_t buffer) {
        queue.buffer = buffer;
        return CycleModel(queue).GetLoss() <= lossTarget;
    };
    // Large buffers are slow to solve, so in heavy traffic the search starts near the answer. There
    // the loss is at least that of a queue with no vacations, which falls geometrically.
    double first = std::max(1.0, arriving);
    if (const double load = queue.GetLoad(); load > 0.9 && load < 1)
    {
        const double guess = GetTailLength(load, std::log(load + (1 - load) / lossTarget)) - 2;
        if (guess > MAX_BUFFER)
        {
            throw tooLarge();
        }
        if (guess > first && !isEnough(guess))
        {
            first = guess;
        }
    }
    const auto smallest = FindFirst(isEnough, first, MAX_BUFFER);
    if (!smallest)
    {
        throw tooLarge();
    }
    return *smallest;
}
} // namespace ns3::vacation
