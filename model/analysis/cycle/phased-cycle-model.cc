/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "phased-cycle-model.h"

#include "model/analysis/cycle/cycle-waits.h"
#include "model/analysis/cycle/phased-window-walk.h"
#include "model/analysis/numerics/markov-chain.h"
#include "model/math/linear-algebra.h"

#include "ns3/model-limit.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace ns3::vacation
{

namespace
{

using Eigen::Index;
using Eigen::MatrixXd;

constexpr double MAX_WORK = 1.5e10;
constexpr double MAX_ENTRIES = 4e7;

/// The chain from opening to opening, and the pieces that it is made of.
class OpeningChain
{
  public:
    OpeningChain(const CycleQueue& queue, const ArrivalLaw& law)
        : cycle(queue),
          counts(CheckPace({law, queue.arrivalRate, queue.service}),
                 cycle.buffer,
                 {"cycle model with phases", MAX_WORK}),
          phases(counts.arrivals.GetNPhases()),
          service(counts.Count(1)),
          lanes(CycleWindowWalk::ListGaussLanes(cycle.slack,
                                                cycle.starts <= CycleWindowWalk::SHORT_WINDOW ||
                                                    counts.arrivals.pace > 1)),
          closed(counts.Count(queue.IsAlwaysOpen() ? 0 : GetClosedTime())),
          untilArrival(Invert(-counts.arrivals.hidden).cwiseMax(0)),
          m_alwaysOpen(queue.IsAlwaysOpen()),
          m_identity(MatrixXd::Identity(phases, phases)),
          m_slack(counts.Count(cycle.slack).atEnd),
          m_wholeCycle(counts.Count(cycle.period).atEnd)
    {
        for (const auto& lane : lanes)
        {
            m_toLastStart.push_back(counts.Count(cycle.slack - lane.offset).atEnd);
        }
        PhasedWindowWalk walk(counts, service.atEnd, BlockLaw::Single(m_identity));
        for (std::size_t round = 0; round < cycle.starts && !m_alwaysOpen; ++round)
        {
            m_fromEmpty.push_back(GetQueueAtLastStart(walk));
            walk.Advance();
        }
    }

    /// @return the time from the last possible start to the next opening
    double GetClosedTime() const
    {
        return cycle.period - (cycle.starts - 1 + cycle.slack);
    }

    /// @return the queue at the last possible start, if the walk's round were the last
    BlockLaw GetQueueAtLastStart(const PhasedWindowWalk& walk)
    {
        BlockLaw queue = counts.Convolve(walk.GetWholeLane(), m_slack);
        queue.Add(BlockLaw::Single(walk.GetIdle(cycle.slack)));
        for (std::size_t i = 0; i < lanes.size(); ++i)
        {
            queue.Add(counts.Convolve(walk.GetDensity(lanes[i].offset), m_toLastStart[i]),
                      lanes[i].weight);
        }
        return queue;
    }

    /// @return the stationary queue at the opening; always open, that is the end of a service
    BlockLaw Solve(double load)
    {
        if (cycle.buffer != NO_CAP)
        {
            return SolveUpTo(cycle.buffer + 1);
        }
        const double dispersion = std::max(1.0, counts.arrivals.GetDispersion());
        for (double levels = m_wholeCycle.GetSize() + dispersion * GetTailLength(load, 40) + 8;;
             levels *= 2)
        {
            BlockLaw law = SolveUpTo(std::min(levels, MAX_ENTRIES));
            if (law.blocks.bottomRows(law.GetSize() / 10 + 1).sum() < 1e-14)
            {
                Index size = law.GetSize();
                for (; size > 1 && law[size - 1].sum() < 1e-20; --size)
                {
                }
                return {1, law.blocks.topRows(size)};
            }
        }
    }

    const CycleUnits cycle;
    CountMatrices counts;
    const Index phases;
    const CountMatrices::Period service;
    const std::vector<CycleWindowWalk::Lane> lanes;
    const CountMatrices::Period closed;
    const MatrixXd untilArrival; //!< The expected time in each phase before an arrival

  private:
    static PhasedArrivals CheckPace(PhasedArrivals arrivals)
    {
        // Past this, 30 Gauss nodes no longer follow the density of the starts.
        if (arrivals.pace > 40)
        {
            throw ModelTooLarge("the cycle model takes up to 40 changes of phase in a service");
        }
        return arrivals;
    }

    /// @return the next opening's queue, by the phase at one with @p waiting packets
    BlockLaw Follow(Index waiting)
    {
        if (m_alwaysOpen)
        {
            return counts.Convolve(
                waiting > 0 ? BlockLaw::Single(m_identity, waiting - 1)
                            : BlockLaw::Single(Multiply(untilArrival, counts.arrivals.arriving)),
                service.atEnd);
        }
        // The opening busy period ends at a whole time, if at all, and leaves an empty window.
        BlockLaw lane = BlockLaw::Single(m_identity, waiting);
        BlockLaw queue = BlockLaw::Single(0 * m_identity);
        for (std::size_t round = 0; round < cycle.starts; ++round)
        {
            lane = round > 0 ? counts.Convolve(lane, service.atEnd) : lane;
            if (const MatrixXd emptied = lane.TakeOne(); !emptied.isZero(0))
            {
                queue.Add(m_fromEmpty[cycle.starts - 1 - round].Mix(emptied));
            }
        }
        queue.Add(counts.Convolve(lane, m_slack));
        return counts.Convolve(queue, closed.atEnd);
    }

    BlockLaw SolveUpTo(Index levels)
    {
        const Index starts = cycle.starts;
        const Index states = levels * phases;
        const Index down = std::min(levels, starts + 1) * phases;
        const Index up = std::min(levels, m_wholeCycle.GetSize() + 2) * phases;
        WorkLimit("band of the cycle's chain", MAX_ENTRIES).Spend(1.0 * states * (down + up));
        counts.work.Spend(1.0 * states * down * up);
        BandedChain chain(states, down, up);
        for (Index from = 0; from < levels; ++from)
        {
            // Far from both ends, a cycle takes a window's packets and adds its own arrivals.
            const bool isPlain =
                from >= starts &&
                static_cast<std::size_t>(from + m_wholeCycle.GetSize()) < cycle.buffer;
            if (!isPlain && m_followed.count(from) == 0)
            {
                m_followed.emplace(from, Follow(from));
            }
            const BlockLaw& next = isPlain ? m_wholeCycle : m_followed.at(from);
            const Index shift = isPlain ? from - starts : 0;
            for (Index count = std::max<Index>(0, from - starts - shift); count < next.GetSize();
                 ++count)
            {
                const Index to = std::min({count + shift, levels - 1, from + up / phases - 1});
                for (Index phase = 0; phase < phases; ++phase)
                {
                    chain.GetSteps(from * phases + phase, to * phases, phases) +=
                        next[count].row(phase).transpose();
                }
            }
        }
        const Eigen::VectorXd law = chain.Solve();
        return {1, MatrixXd::Map(law.data(), phases, levels).transpose()};
    }

    bool m_alwaysOpen;
    MatrixXd m_identity;
    BlockLaw m_slack;
    BlockLaw m_wholeCycle;
    std::vector<BlockLaw> m_toLastStart; //!< By lane
    std::vector<BlockLaw> m_fromEmpty;   //!< The queue at the last start, by the rounds before it
    std::map<Index, BlockLaw> m_followed;
};

/// @return the arrivals within a stretch of up to @p longest, as CycleWaits takes them
CycleWaits::Arrivals
TabulateArrivals(CountMatrices& counts, double longest)
{
    return [table = counts.TabulateSteps(longest, counts.arrivals.intensity),
            pace = counts.arrivals.pace](double length, std::size_t first, std::size_t end) {
        const CountLaw later = GetPoissonTails(pace * length, 0, table.size());
        const Index last =
            std::min<std::size_t>(end, later.empty() ? 0 : table[later.size() - 1].cols());
        const Index low = std::min<Index>(first, last);
        CountLaw flat(table[0].rows() * (last - low));
        auto sum = MatrixXd::Map(flat.data(), table[0].rows(), last - low);
        for (std::size_t steps = 0; steps < later.size(); ++steps)
        {
            if (const Index count = std::min(last, table[steps].cols()) - low; count > 0)
            {
                sum.leftCols(count) += later[steps] / pace * table[steps].middleCols(low, count);
            }
        }
        return flat;
    };
}

} // namespace

struct PhasedCycleModel::Solution
{
    Solution(const CycleQueue& queue, const ArrivalLaw& law, bool withTail)
        : service(queue.service)
    {
        OpeningChain chain(queue, law);
        if (withTail)
        {
            waits.emplace(chain.cycle,
                          chain.phases,
                          TabulateArrivals(chain.counts, chain.GetClosedTime()));
        }
        const BlockLaw opening = chain.Solve(queue.GetLoad());
        idle = MatrixXd::Zero(1, chain.phases);
        time = BlockLaw::Single(idle);
        if (queue.IsAlwaysOpen())
        {
            BlockLaw waiting = opening;
            idle = Multiply(waiting.TakeOne(), chain.untilArrival);
            waiting.Add(BlockLaw::Single(Multiply(idle, chain.counts.arrivals.arriving)));
            AddStretch(0, 1, 0, waiting);
            time = chain.counts.Convolve(waiting, chain.service.timeIn);
        }
        else
        {
            WalkWindow(chain, opening);
        }
        time.Add(BlockLaw::Single(idle));

        const PhasedArrivals& arrivals = chain.counts.arrivals;
        const CountLaw overTime = time.Weigh(Eigen::VectorXd::Ones(chain.phases));
        seen = time.Weigh(arrivals.intensity);
        atOnce = idle.row(0).dot(arrivals.intensity);
        accepted = std::accumulate(seen.begin(),
                                   seen.begin() + std::min(seen.size(), chain.cycle.buffer),
                                   0.0);
        meanQueue = GetMean(overTime) / GetMass(overTime);
        meanWait = GetMean(overTime) / accepted * service;
        const double offered = GetMass(seen);
        std::for_each(seen.begin(), seen.end(), [offered](double& share) { share /= offered; });
        loss = chain.cycle.buffer < seen.size() ? seen.back() : 0;
    }

    void WalkWindow(OpeningChain& chain, const BlockLaw& opening)
    {
        const CycleUnits& cycle = chain.cycle;
        CountMatrices& counts = chain.counts;
        const double lastStart = cycle.starts - 1 + cycle.slack;
        BlockLaw inWholeServices = time;
        PhasedWindowWalk walk(counts, chain.service.atEnd, opening);
        const auto add = [&](std::size_t round, double offset, const BlockLaw& waiting) {
            const std::size_t left = cycle.starts - 1 - round;
            const double length = left > 0 ? 1 : cycle.slack - offset;
            AddStretch(round + offset, length, left, waiting);
            if (left > 0)
            {
                inWholeServices.Add(waiting);
            }
            else
            {
                time.Add(counts.Convolve(waiting, counts.Count(length).timeIn));
            }
        };
        for (std::size_t round = 0; round < cycle.starts; ++round)
        {
            if (round > 0)
            {
                walk.Advance();
            }
            add(round, 0, walk.GetWholeLane());
            for (const auto& lane : chain.lanes)
            {
                add(round, lane.offset, {1, lane.weight * walk.GetDensity(lane.offset).blocks});
                idle += lane.weight * walk.GetIdle(lane.offset);
            }
        }
        const BlockLaw left = chain.GetQueueAtLastStart(walk);
        AddStretch(lastStart, chain.GetClosedTime(), 0, left);
        time.Add(counts.Convolve(left, chain.closed.timeIn));
        time.Add(counts.Convolve(inWholeServices, chain.service.timeIn));
    }

    void AddStretch(double start, double length, std::size_t startsLeft, const BlockLaw& waiting)
    {
        if (waits && length > 0 && !waiting.blocks.isZero(0))
        {
            stored.Spend(waiting.blocks.size());
            const MatrixXd flat = waiting.blocks.transpose();
            waits->Add(start, length, startsLeft, {flat.data(), flat.data() + flat.size()});
        }
    }

    double service;
    WorkLimit stored{"table of the cycle's waits", MAX_ENTRIES};
    std::optional<CycleWaits> waits;
    MatrixXd idle;   //!< The time in a cycle at which an arrival starts at once
    BlockLaw time{}; //!< The time in a cycle, by queue and phase
    CountLaw seen;
    double atOnce{0};   //!< Arrivals in a cycle that do not wait
    double accepted{0}; //!< Those that find room
    double meanQueue{0};
    double meanWait{0};
    double loss{0};
};

PhasedCycleModel::PhasedCycleModel(const CycleQueue& queue, const ArrivalLaw& law, bool withTail)
{
    queue.Check();
    if (!queue.buffer && queue.GetLoad() >= 1)
    {
        throw std::invalid_argument("with no buffer limit, the load must be below 1");
    }
    if ((!queue.buffer && queue.GetLoad() > 1 - 1e-9) || CycleUnits(queue).starts > 1000)
    {
        throw ModelTooLarge("the cycle model with phases solves windows of up to 1000 packets, at "
                            "a load short of 1");
    }
    m_solution = std::make_shared<Solution>(queue, law, withTail);
}

double
PhasedCycleModel::GetMeanWait() const
{
    return m_solution->meanWait;
}

double
PhasedCycleModel::GetWaitTail(double wait) const
{
    const Solution& solution = *m_solution;
    return wait < 0 ? 1
                    : std::clamp(1 - (solution.atOnce +
                                      solution.waits.value().CountWithin(wait / solution.service)) /
                                         solution.accepted,
                                 0.0,
                                 1.0);
}

const std::vector<double>&
PhasedCycleModel::GetSeenLaw() const
{
    return m_solution->seen;
}

double
PhasedCycleModel::GetMeanQueue() const
{
    return m_solution->meanQueue;
}

double
PhasedCycleModel::GetLoss() const
{
    return m_solution->loss;
}

std::optional<uint32_t>
PhasedCycleModel::FindSmallestBuffer(CycleQueue queue, const ArrivalLaw& law, double lossTarget)
{
    constexpr double MAX_BUFFER = 2000;
    if (lossTarget <= 1 - 1 / queue.GetLoad())
    {
        return std::nullopt;
    }
    // The loss falls about geometrically, so the last two tries tell where to try next.
    double tooSmall = 0;
    double enough = HUGE_VAL;
    double last = 0;
    double lastExcess = -std::log(lossTarget);
    for (double buffer = 4; enough - tooSmall > 1;)
    {
        queue.buffer = buffer;
        const double excess =
            std::log(std::max(1e-60, PhasedCycleModel(queue, law, false).GetLoss()) / lossTarget);
        (excess <= 0 ? enough : tooSmall) = buffer;
        const double aim = lastExcess != excess
                               ? buffer + excess * (buffer - last) / (lastExcess - excess)
                               : 2 * buffer;
        if (tooSmall >= MAX_BUFFER)
        {
            throw ModelTooLarge(
                "the cycle model with phases looks for buffers of up to 2000 packets");
        }
        last = buffer;
        lastExcess = excess;
        buffer =
            std::max(tooSmall + 1, std::min({std::ceil(aim), enough - 1, 8 * buffer, MAX_BUFFER}));
    }
    return enough;
}

} // namespace ns3::vacation
