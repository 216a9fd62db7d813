/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-model.h"

#include "model/analysis/cycle/cycle-opening.h"
#include "model/analysis/cycle/cycle-waits.h"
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

/// @return the windows' worth of packets below which a large, overloaded buffer never falls
uint32_t
CountCyclesAlwaysQueued(const CycleQueue& queue)
{
    constexpr uint32_t MAX_LISTED = 2000000; // The queue's law lists every length.
    const double load = queue.GetLoad();
    const uint32_t buffer = queue.buffer.value_or(0);
    if (buffer <= CycleModel::MAX_BUFFER || buffer > MAX_LISTED || !(load > 1 + 1e-6))
    {
        return 0;
    }
    // Below a window's drain, each further packet of room is rarer by exp(-decay).
    const double decay =
        FindRoot([load](double each) { return load * -std::expm1(-each) / each - 1; },
                 1e-7,
                 2 * load);
    const double starts = CycleUnits(queue).starts;
    return std::max(0.0, std::floor((*queue.buffer - 2 * starts - 50 / decay) / starts));
}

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
    const double offered = cycle.rate * cycle.period;
    if (queue.buffer > CycleModel::MAX_BUFFER && load < 1 &&
        *queue.buffer >= offered + 9 * std::sqrt(offered) + GetTailLength(load, 37))
    {
        queue.buffer.reset(); // It never fills.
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

/// @return for a long window that drains, the buffer that cuts off the target's share at its
/// opening
std::optional<uint64_t>
GuessBuffer(CycleQueue queue, double lossTarget)
{
    queue.buffer.reset();
    const CycleUnits cycle(queue);
    if (!DrainsInEachWindow(cycle))
    {
        return std::nullopt;
    }
    const CountLaw excess = GetTails(GetTails(SolveCycleOpening(cycle)));
    return 1 + (std::find_if(excess.begin(),
                             excess.end(),
                             [&](double packets) {
                                 return packets <= lossTarget * cycle.rate * cycle.period;
                             }) -
                excess.begin());
}
} // namespace

/// The steady state in units of a service.
class CycleModel::Solution
{
  public:
    explicit Solution(const CycleQueue& queue, uint32_t cyclesLeftOut)
        : service(queue.service),
          cycle(queue),
          lead(cyclesLeftOut * cycle.period),
          m_waits(cycle, 1, [rate = cycle.rate](double length, std::size_t first, std::size_t end) {
              return GetPoissonTails(rate * length, first, end);
          })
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
        loss = cycle.buffer < queueLaw.size() ? queueLaw.back() : 0;
        queueLaw.insert(queueLaw.begin(), cyclesLeftOut * cycle.starts, 0);
    }

    /// @return the probability that an accepted packet waits at most @p wait service times
    double GetShareWithin(double wait) const
    {
        if ((wait -= lead) < 0)
        {
            return 0;
        }
        return (idleTime + m_waits.CountWithin(wait) / cycle.rate) / acceptingTime;
    }

    double service;          //!< The unit of time, in seconds
    CycleUnits cycle;        //!< The settings
    double lead;             //!< The wait behind packets that an overloaded buffer always holds
    double loss{0};          //!< The share of time with a full buffer
    double idleTime{0};      //!< Time in a cycle at which an arrival starts at once
    double acceptingTime{0}; //!< Time in a cycle with room in the buffer
    double accepted{0};      //!< The same, as a share
    CountLaw queueLaw;       //!< Share of time by the number waiting

  private:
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
        m_waits.Add(start, length, startsLeft, std::move(waiting));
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

    CycleWaits m_waits;         //!< All time but the idle time
    CountLaw m_inWholeServices; //!< Sum of the queues that open a stretch of one unit
};

CycleModel::CycleModel(const CycleQueue& queue)
{
    queue.Check();
    CycleQueue solved = queue;
    const uint32_t cycles = CountCyclesAlwaysQueued(queue);
    if (cycles > 0)
    {
        *solved.buffer -= cycles * CycleUnits(queue).starts;
    }
    m_solution = std::make_shared<Solution>(CheckSize(solved), cycles);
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
    return m_solution->loss;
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

    const auto isEnough = [&](uint64_t buffer) {
        queue.buffer = buffer;
        return CycleModel(queue).GetLoss() <= lossTarget;
    };
    if (const auto guess = GuessBuffer(queue, lossTarget))
    {
        return FindFirstNear(isEnough, *guess, 1, UINT32_MAX);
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
