/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "polling-model.h"

#include "model/analysis/polling/gated-queue-solver.h"

#include "ns3/model-limit.h"

#include <algorithm>
#include <map>

namespace ns3::vacation
{

struct PollingModel::Shared
{
    /// @return @p function of the reserved sum, in each state
    template <typename Function>
    std::vector<uint32_t> Tabulate(const Function& function) const
    {
        std::map<uint32_t, uint32_t> known;
        std::vector<uint32_t> values;
        for (const uint32_t reserved : process.reserved)
        {
            values.push_back(known.count(reserved) > 0 ? known[reserved]
                                                       : known[reserved] = function(reserved));
        }
        return values;
    }

    GatedLimits limits;
    double slot;
    double cycle;
    ReservationProcess process;
    std::pair<double, double> solvedFor{}; //!< Weight and rate
    Eigen::MatrixXd solved{};              //!< Their law at the gate
};

namespace
{

using Carrying = std::vector<std::vector<std::vector<double>>>;

/// Follows the packets that are left over at a gate, with no later arrivals, until all are gone.
Carrying
FollowLeftovers(const GatedQueueChain& chain,
                const Eigen::MatrixXd& law,
                const std::vector<uint32_t>& offsets,
                uint32_t firstSlot)
{
    // Column `spare` + n holds n packets, and the columns before it count slots to spare.
    const Eigen::Index spare = chain.arrivals.size();
    Eigen::MatrixXd backlog = Eigen::MatrixXd::Zero(law.rows(), spare + law.cols());
    backlog.rightCols(law.cols()) = chain.Serve(law);
    Carrying carrying;
    double work = 0;
    while (backlog.cols() > 1)
    {
        work += backlog.cols() * (chain.process.GetStepCost() + 5.0 * backlog.rows());
        if (work > 4e10)
        {
            throw ModelTooLarge("the polling model follows the waits for 4e10 operations; this "
                                "load is too near its limit for these chains");
        }
        chain.process.Step(backlog);
        Eigen::MatrixXd above = Eigen::MatrixXd::Zero(backlog.rows(), backlog.cols());
        for (Eigen::Index column = backlog.cols() - 2; column >= 0; --column)
        {
            above.col(column) = above.col(column + 1) + backlog.col(column + 1);
        }
        auto& slots = carrying.emplace_back();
        for (Eigen::Index state = 0; state < backlog.rows(); ++state)
        {
            for (Eigen::Index place = 0; place < chain.limits[state] && place < above.cols();
                 ++place)
            {
                const std::size_t slot = offsets[state] + place - firstSlot;
                slots.resize(std::max(slots.size(), slot + 1));
                slots[slot].resize(spare);
                for (Eigen::Index joined =
                         std::max<Eigen::Index>(0, spare + place + 1 - above.cols());
                     joined < spare;
                     ++joined)
                {
                    slots[slot][joined] += above(state, spare + place - joined);
                }
            }
        }
        Eigen::Index kept = backlog.cols();
        backlog = chain.Serve(backlog);
        for (double dropped = 0; kept > 1 && (dropped += backlog.col(kept - 1).sum()) <
                                                 1e-11 * GetMean(chain.arrivals);)
        {
            --kept;
        }
        backlog.conservativeResize(Eigen::NoChange, kept);
    }
    return carrying;
}

} // namespace

PollingModel::PollingModel(const GatedLimits& limits,
                           double slot,
                           double cycle,
                           std::size_t maxStates)
    : m_shared(std::make_shared<Shared>(
          Shared{limits, slot, cycle, {limits.GetReservations(), maxStates}}))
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
    Shared& shared = *m_shared;
    PollingStation result;
    result.m_cycle = shared.cycle;
    result.m_slot = shared.slot;
    result.m_arrivals = rate * shared.cycle;
    if (!(rate > 0 && result.m_arrivals < GetMeanLimit(station)))
    {
        throw std::invalid_argument(
            "a station's arrivals in a cycle must be above 0 and below its mean limit");
    }
    GatedQueueChain chain{shared.process,
                          shared.Tabulate([&](uint32_t reserved) {
                              return shared.limits.GetLimit(station, reserved);
                          }),
                          PoissonLaw(result.m_arrivals)};
    Trim(chain.arrivals, 1e-14 * std::min(1.0, result.m_arrivals));
    if (const std::pair key{shared.limits.GetWeights()[station], rate}; key != shared.solvedFor)
    {
        shared.solved = chain.Solve();
        shared.solvedFor = key;
    }
    const Eigen::MatrixXd& law = shared.solved;
    const auto offsets = shared.Tabulate(
        [&](uint32_t reserved) { return shared.limits.GetOffset(station, reserved); });

    // A packet waits half a cycle for its gate, a cycle for each time it is left over, and then for
    // its slot.
    double waited = 0;
    result.m_gateQueue.resize(law.cols());
    result.m_served.resize(law.cols());
    for (Eigen::Index queued = 0; queued < law.cols(); ++queued)
    {
        for (Eigen::Index state = 0; state < law.rows(); ++state)
        {
            const Eigen::Index served = std::min<Eigen::Index>(queued, chain.limits[state]);
            waited +=
                law(state, queued) * (shared.cycle * (queued - served) +
                                      shared.slot * served * (offsets[state] + (served - 1) / 2.0));
            result.m_gateQueue[queued] += law(state, queued);
            result.m_served[served] += law(state, queued);
        }
    }
    result.m_meanWait = shared.cycle / 2 + waited / GetMean(result.m_served);
    result.m_firstSlot = *std::min_element(offsets.begin(), offsets.end());
    if (withTail)
    {
        result.m_carrying = FollowLeftovers(chain, law, offsets, result.m_firstSlot);
    }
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
    double packets = 0;
    for (std::size_t slot = 0; slot < m_carrying.at(0).size(); ++slot)
    {
        const double age = std::max(0.0, (wait - (m_firstSlot + slot) * m_slot) / m_cycle);
        const auto cycles = static_cast<std::size_t>(std::min<double>(age, m_carrying.size()));
        if (cycles >= m_carrying.size() || slot >= m_carrying[cycles].size())
        {
            continue;
        }
        const auto& byJoined = m_carrying[cycles][slot];
        const CountLaw joined = PoissonLaw(m_arrivals * (1 - (age - cycles)));
        for (std::size_t count = 0; count < std::min(joined.size(), byJoined.size()); ++count)
        {
            packets += joined[count] * byJoined[count];
        }
    }
    return std::clamp(packets / m_arrivals, 0.0, 1.0);
}

const std::vector<double>&
PollingStation::GetGateQueueLaw() const
{
    return m_gateQueue;
}

const std::vector<double>&
PollingStation::GetServedLaw() const
{
    return m_served;
}

} // namespace ns3::vacation
