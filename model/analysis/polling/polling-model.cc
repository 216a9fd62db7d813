/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "polling-model.h"

#include "model/analysis/polling/gated-queue-solver.h"
#include "model/math/linear-algebra.h"

#include "ns3/model-limit.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace ns3::vacation
{

using Eigen::Index;
using Eigen::MatrixXd;

/// One queue's steady state, whatever its place in the cycle.
struct PollingStation::Queue
{
    /// Follow the packets that are left over at a gate, with no later arrivals, until all are gone.
    void FollowLeftovers(const GatedQueueChain& chain,
                         const MatrixXd& law,
                         const std::vector<Index>& sumOf,
                         const std::vector<MatrixXd>& steps);

    /// @return the table for a station at @p offsets, whose columns are the slots from its earliest
    const std::vector<MatrixXd>& Arrange(const std::vector<uint32_t>& offsets) const;

    double cycle;
    double slot;
    double arrivals;                   //!< The mean in a cycle
    double pace;                       //!< The mean uniformized steps of the arrivals in a cycle
    CountLaw gateQueue{};              //!< Law of the queue at the gate
    CountLaw served{};                 //!< Law of the packets sent in a cycle
    std::vector<double> servedBySum{}; //!< The mean packets sent in a cycle, on each reserved sum
    double waited{
        0}; //!< The mean seconds waited in a cycle, besides the offsets and the first gate

    /// [m][sum](n, p): the probability that, m cycles after a gate and with that reserved sum, the
    /// station's pth slot carries a packet that was left over then or joined in the first n steps
    std::vector<std::vector<MatrixXd>> carrying{};
    mutable std::vector<uint32_t> arrangedFor{}; //!< Only one station's table is kept
    mutable std::vector<MatrixXd> arranged{};
};

struct PollingModel::Shared
{
    Shared(const GatedLimits& rule, double slotSeconds, double cycleSeconds, std::size_t maxStates)
        : limits(rule),
          slot(slotSeconds),
          cycle(cycleSeconds),
          process(rule.GetReservations(), maxStates)
    {
        std::map<uint32_t, Index> numbers;
        for (const uint32_t reserved : process.reserved)
        {
            const auto [entry, isNew] = numbers.emplace(reserved, sums.size());
            sums.insert(sums.end(), isNew ? 1 : 0, reserved);
            sumOf.push_back(entry->second);
        }
    }

    std::shared_ptr<const PollingStation::Queue> SolveQueue(uint32_t station,
                                                            double rate,
                                                            const ArrivalLaw& law,
                                                            bool withTail) const;

    GatedLimits limits;
    double slot;
    double cycle;
    ReservationProcess process;
    std::vector<uint32_t> sums; //!< The reserved sums that occur
    std::vector<Index> sumOf;   //!< That of each state
    std::tuple<double, RowMajor, RowMajor, bool>
        solvedFor; //!< Weight, arrivals and whether with tail
    std::shared_ptr<const PollingStation::Queue> solved;
    std::string tooLarge; //!< Why not, if it is null
};

void
PollingStation::Queue::FollowLeftovers(const GatedQueueChain& chain,
                                       const MatrixXd& law,
                                       const std::vector<Index>& sumOf,
                                       const std::vector<MatrixXd>& steps)
{
    // Column `spare` + n holds n packets, and the columns before it count slots to spare. A row's
    // phase stays that of the gate.
    const Index spare = steps.back().cols();
    const Index states = sumOf.size();
    const Index phases = chain.arrivals.rows;
    MatrixXd joining = MatrixXd::Zero(steps.size(), phases * spare);
    for (std::size_t n = 0; n < steps.size() && phases > 1; ++n)
    {
        joining.row(n).head(steps[n].size()) =
            Eigen::RowVectorXd::Map(steps[n].data(), steps[n].size());
    }
    MatrixXd backlog = MatrixXd::Zero(law.rows(), spare + law.cols());
    backlog.rightCols(law.cols()) = chain.Serve(law);
    WorkLimit work("waits of the polling model", 4e10);
    WorkLimit entries("table of the polling model's waits", 4e7);
    while (backlog.cols() > 1)
    {
        work.Spend(backlog.cols() * (chain.process.GetStepCost() * phases + 5.0 * backlog.rows()));
        chain.StepReservations(backlog);
        MatrixXd above = MatrixXd::Zero(backlog.rows(), backlog.cols());
        for (Index column = backlog.cols() - 2; column >= 0; --column)
        {
            above.col(column) = above.col(column + 1) + backlog.col(column + 1);
        }
        auto& bySum = carrying.emplace_back(servedBySum.size());
        for (Index row = 0; row < backlog.rows(); ++row)
        {
            const Index places = std::min<Index>(chain.limits[row % states], above.cols());
            MatrixXd& table = bySum[sumOf[row % states]];
            if (table.rows() == 0)
            {
                entries.Spend(1.0 * phases * spare * places + 10);
                table.setZero(phases * spare, places);
            }
            for (Index place = 0; place < places; ++place)
            {
                for (Index joined = std::max<Index>(0, spare + place + 1 - above.cols());
                     joined < spare;
                     ++joined)
                {
                    table(joined * phases + row / states, place) +=
                        above(row, spare + place - joined);
                }
            }
        }
        // With one phase, each step is an arrival.
        for (std::size_t sum = 0; sum < bySum.size() && phases > 1; ++sum)
        {
            work.Spend(1.0 * joining.rows() * bySum[sum].size());
            bySum[sum] = Multiply(joining, bySum[sum]);
        }

        Index kept = backlog.cols();
        backlog = chain.Serve(backlog);
        for (double dropped = 0;
             kept > 1 && (dropped += backlog.col(kept - 1).sum()) < 1e-11 * arrivals;)
        {
            --kept;
        }
        backlog.conservativeResize(Eigen::NoChange, kept);
    }
}

const std::vector<MatrixXd>&
PollingStation::Queue::Arrange(const std::vector<uint32_t>& offsets) const
{
    if (offsets == arrangedFor)
    {
        return arranged;
    }
    const uint32_t first = *std::min_element(offsets.begin(), offsets.end());
    arrangedFor = offsets;
    arranged.clear();
    for (const auto& bySum : carrying)
    {
        Index slots = 0;
        for (std::size_t sum = 0; sum < offsets.size(); ++sum)
        {
            slots = std::max(slots, offsets[sum] - first + bySum[sum].cols());
        }
        MatrixXd& table = arranged.emplace_back(MatrixXd::Zero(bySum[0].rows(), slots));
        for (std::size_t sum = 0; sum < offsets.size(); ++sum)
        {
            table.middleCols(offsets[sum] - first, bySum[sum].cols()) += bySum[sum];
        }
    }
    return arranged;
}

std::shared_ptr<const PollingStation::Queue>
PollingModel::Shared::SolveQueue(uint32_t station,
                                 double rate,
                                 const ArrivalLaw& arrivalLaw,
                                 bool withTail) const
{
    CountMatrices counts({arrivalLaw, rate, cycle}, NO_CAP, {"polling model", 1e10});
    const PhasedArrivals& arrivals = counts.arrivals;
    const Index phases = arrivals.GetNPhases();
    const CountLaw poisson = phases == 1 ? PoissonLaw(arrivals.rate) : CountLaw{};
    GatedQueueChain chain{process,
                          {},
                          phases == 1
                              ? BlockLaw{1, MatrixXd::Map(poisson.data(), poisson.size(), 1)}
                              : counts.Count(1).atEnd,
                          arrivals.rate,
                          arrivals.GetDispersion()};
    for (const uint32_t reserved : process.reserved)
    {
        chain.limits.push_back(limits.GetLimit(station, reserved));
    }
    Index size = chain.arrivals.GetSize();
    for (; size > 1 && chain.arrivals[size - 1].rowwise().sum().maxCoeff() <
                           1e-14 * std::min(1.0, arrivals.rate);
         --size)
    {
    }
    chain.arrivals.blocks.conservativeResize(size * phases, Eigen::NoChange);
    const MatrixXd law = chain.Solve();

    auto queue = std::make_shared<PollingStation::Queue>(
        PollingStation::Queue{cycle, slot, arrivals.rate, arrivals.pace});
    queue->gateQueue.resize(law.cols());
    queue->served.resize(law.cols());
    queue->servedBySum.resize(sums.size());
    for (Index queued = 0; queued < law.cols(); ++queued)
    {
        for (Index row = 0; row < law.rows(); ++row)
        {
            const double share = law(row, queued);
            const Index state = row % chain.limits.size();
            const Index served = std::min<Index>(queued, chain.limits[state]);
            queue->waited += share * (cycle * (queued - served) + slot * served * (served - 1) / 2);
            queue->servedBySum[sumOf[state]] += share * served;
            queue->gateQueue[queued] += share;
            queue->served[served] += share;
        }
    }
    if (withTail)
    {
        queue->FollowLeftovers(chain,
                               law,
                               sumOf,
                               phases == 1
                                   ? std::vector<MatrixXd>{MatrixXd(1, size)}
                                   : counts.TabulateSteps(1, Eigen::VectorXd::Ones(phases)));
    }
    return queue;
}

PollingModel::PollingModel(const GatedLimits& limits,
                           double slot,
                           double cycle,
                           std::size_t maxStates)
    : m_shared(std::make_shared<Shared>(limits, slot, cycle, maxStates))
{
}

bool
PollingModel::IsApproximate() const
{
    return m_shared->process.approximate;
}

double
PollingModel::GetMeanLimit(uint32_t station) const
{
    double mean = 0;
    for (std::size_t state = 0; state < m_shared->process.reserved.size(); ++state)
    {
        mean += m_shared->process.law[state] *
                m_shared->limits.GetLimit(station, m_shared->process.reserved[state]);
    }
    return mean;
}

PollingStation
PollingModel::Solve(uint32_t station, double rate, bool withTail) const
{
    return Solve(station, rate, ArrivalLaw(), withTail);
}

PollingStation
PollingModel::Solve(uint32_t station, double rate, const ArrivalLaw& law, bool withTail) const
{
    Shared& shared = *m_shared;
    if (!(rate > 0 && rate * shared.cycle < GetMeanLimit(station)) || law.GetNPhases() == 0)
    {
        throw std::invalid_argument(
            "a station's arrivals in a cycle must be Markovian, above 0 and below its mean limit");
    }
    const auto rates = law.GetRates(rate);
    if (const std::tuple key{shared.limits.GetWeights()[station],
                             rates.hidden,
                             rates.arriving,
                             withTail};
        key != shared.solvedFor)
    {
        shared.solvedFor = key;

        shared.solved.reset();
        try
        {
            shared.solved = shared.SolveQueue(station, rate, law, withTail);
        }
        catch (const ModelTooLarge& limit)
        {
            shared.tooLarge = limit.what(); // The next station that is alike need not try.
        }
    }
    if (!shared.solved)
    {
        throw ModelTooLarge(shared.tooLarge);
    }

    // A packet waits half a cycle for its gate, a cycle for each time it is left over, and then for
    // its slot.
    PollingStation result;
    result.m_queue = shared.solved;
    double waited = shared.solved->waited;
    for (std::size_t sum = 0; sum < shared.sums.size(); ++sum)
    {
        result.m_offsets.push_back(shared.limits.GetOffset(station, shared.sums[sum]));
        waited += shared.slot * result.m_offsets.back() * shared.solved->servedBySum[sum];
    }
    result.m_meanWait = shared.cycle / 2 + waited / GetMean(shared.solved->served);
    return result;
}

double
PollingStation::GetMeanWait() const
{
    return m_meanWait;
}

double
PollingStation::GetWaitTail(double wait) const
{
    // Count the slots that carry a packet which arrived more than `wait` before them.
    const auto& tables = m_queue->Arrange(m_offsets);
    const uint32_t first = *std::min_element(m_offsets.begin(), m_offsets.end());
    double packets = 0;
    for (Index slot = 0; slot < tables.at(0).cols(); ++slot)
    {
        const double age = std::max(0.0, (wait - (first + slot) * m_queue->slot) / m_queue->cycle);
        const auto cycles = static_cast<std::size_t>(std::min<double>(age, tables.size()));
        if (cycles < tables.size() && slot < tables[cycles].cols())
        {
            packets += GetPoissonMean(&tables[cycles](0, slot),
                                      tables[cycles].rows(),
                                      m_queue->pace * (1 - (age - cycles)));
        }
    }
    return std::clamp(packets / m_queue->arrivals, 0.0, 1.0);
}

const std::vector<double>&
PollingStation::GetGateQueueLaw() const
{
    return m_queue->gateQueue;
}

const std::vector<double>&
PollingStation::GetServedLaw() const
{
    return m_queue->served;
}

} // namespace ns3::vacation
