/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "phased-jitter-model.h"

#include "model/analysis/jitter/busy-periods.h"
#include "model/math/linear-algebra.h"
#include "model/policy/message-text.h"

#include "ns3/model-limit.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::vacation
{

namespace
{

using Eigen::Index;
using Eigen::MatrixXd;

/// Add @p law to the rows of @p from in @p steps, with @p shift more packets, up to the capacity.
void
AddSteps(MatrixXd& steps, Index from, const BlockLaw& law, Index shift)
{
    const Index phases = law.rows;
    for (Index count = std::max<Index>(0, -shift); count < law.GetSize(); ++count)
    {
        steps.block(from * phases, (count + shift) * phases, phases, phases) += law[count];
    }
}

/// @return a row over the states as a law, with nothing at an empty buffer unless @p withEmpty
BlockLaw
ToLaw(const Eigen::RowVectorXd& states, Index phases, bool withEmpty)
{
    BlockLaw law{1, MatrixXd::Map(states.data(), phases, states.size() / phases).transpose()};
    law.blocks.row(0) *= withEmpty ? 1 : 0;
    return law;
}

/// @return @p law without its count of zero
BlockLaw
DropQuiet(BlockLaw law)
{
    law.blocks.topRows(law.rows).setZero();
    return law;
}

} // namespace

PhasedJitterModel::PhasedJitterModel(JitterQueue queue, const ArrivalLaw& law)
    : m_queue(std::move(queue)),
      m_arrivals(law, m_queue.arrivalRate)
{
    m_queue.Check();
    const Index capacity = m_queue.intervals.size();
    const Index phases = m_arrivals.GetNPhases();
    const Index states = (capacity + 1) * phases;
    if (static_cast<std::size_t>(states) > MAX_STATES)
    {
        throw ModelTooLarge(
            Say("the jitter model solves up to ", MAX_STATES, " queue lengths times phases"));
    }
    CountMatrices counts(m_arrivals, capacity, {"jitter model with phases", 1e10});
    const MatrixXd identity = MatrixXd::Identity(phases, phases);
    const MatrixXd untilArrival = Invert(-m_arrivals.hidden).cwiseMax(0);
    const double length = m_queue.vacation;
    const bool exponential = m_queue.exponentialVacation && length > 0;
    const auto period = exponential ? counts.CountExponential(length) : counts.Count(length);

    // The nth power of an exponential time weighs as n! mean^n, and makes it n + 1 such times.
    Moments vacation{period.atEnd, period.atEnd, period.atEnd};
    for (int n = 1; n <= 2; ++n)
    {
        vacation[n] =
            exponential ? counts.Convolve(vacation[n - 1], period.atEnd) : vacation[n - 1];
        vacation[n].blocks *= exponential ? n * length : length;
    }
    Moments empty;
    BlockLaw timeFromEmpty = BlockLaw::Single(untilArrival);
    if (length == 0)
    {
        const MatrixXd first = Multiply(untilArrival, m_arrivals.arriving);
        empty = {BlockLaw::Single(first, 1),
                 BlockLaw::Single(Multiply(untilArrival, first), 1),
                 BlockLaw::Single(2 * Multiply(untilArrival, untilArrival, first), 1)};
    }
    else
    {
        // Quiet vacations, and then one that sees an arrival
        const MatrixXd quiet = Invert(Multiply(-m_arrivals.hidden, period.timeIn[0]));
        const MatrixXd timed = Multiply(quiet, vacation[1][0], quiet);
        const MatrixXd squared =
            Multiply(quiet, vacation[2][0], quiet) + 2 * Multiply(timed, vacation[1][0], quiet);
        for (int n = 0; n <= 2; ++n)
        {
            empty[n] = DropQuiet(vacation[n]).Mix(quiet);
        }
        empty[1].Add(DropQuiet(vacation[0]).Mix(timed));
        empty[2].Add(DropQuiet(vacation[1]).Mix(timed), 2);
        empty[2].Add(DropQuiet(vacation[0]).Mix(squared));
        timeFromEmpty = period.timeIn.Mix(quiet);
    }

    MatrixXd service = MatrixXd::Zero(states, states);
    MatrixXd away = service;
    service.topLeftCorner(phases, phases) = identity;
    AddSteps(away, 0, empty[0], 0);
    std::vector<BlockLaw> timeInService;
    for (Index packets = 1; packets <= capacity; ++packets)
    {
        const BlockLaw present = BlockLaw::Single(identity, packets);
        const auto interval = counts.Count(m_queue.intervals[packets - 1]);
        AddSteps(service, packets, counts.Convolve(present, interval.atEnd), -1);
        AddSteps(away, packets, counts.Convolve(present, vacation[0]), 0);
        timeInService.push_back(interval.timeIn);
    }
    const BusyPeriods cycle = SolveBusyPeriods(service, away, length == 0 ? 1 : m_queue.limit);
    const BlockLaw services = ToLaw(cycle.services, phases, false);
    const Eigen::VectorXd ones = Eigen::VectorXd::Ones(phases);
    m_endings = ToLaw(cycle.endings, phases, true);
    m_later = ToLaw(cycle.services - cycle.openings, phases, false).Weigh(ones);
    m_departures = services.blocks.sum();

    BlockLaw time = timeFromEmpty.Mix(m_endings[0]);
    time.Add(counts.Convolve(DropQuiet(m_endings), period.timeIn));
    double inService = 0;
    for (Index packets = 1; packets <= capacity; ++packets)
    {
        time.Add(counts.Convolve(BlockLaw::Single(services[packets], packets),
                                 timeInService[packets - 1]));
        inService += services[packets].sum() * m_queue.intervals[packets - 1];
    }
    m_meanWait = std::max(0.0, (GetMean(time.Weigh(ones)) - inService) / m_departures);
    const CountLaw seen = time.Weigh(m_arrivals.intensity);
    m_seen.resize(capacity + 1);
    AddScaled(m_seen, seen, 1 / GetMass(seen));
    SumGaps(counts, vacation, empty);
}

void
PhasedJitterModel::SumGaps(CountMatrices& counts, const Moments& vacation, const Moments& empty)
{
    const Index phases = m_arrivals.GetNPhases();
    const Eigen::VectorXd ones = Eigen::VectorXd::Ones(phases);
    std::array<CountLaw, 3> away; // By the packets at the return
    for (int n = 2; n >= 0; --n)
    {
        m_afterVacation = counts.Convolve(DropQuiet(m_endings), vacation[n]).Weigh(ones);
        m_afterVacation.resize(m_later.size());
        away[n] = m_afterVacation;
        AddScaled(away[n], empty[n].Mix(m_endings[0]).Weigh(ones));
    }
    const Eigen::VectorXd gathered = empty[0].blocks * ones;
    m_gathered = MatrixXd::Map(gathered.data(), phases, empty[0].GetSize());

    double sum = 0;
    double squares = 0;
    for (std::size_t packets = 1; packets < m_later.size(); ++packets)
    {
        const double interval = m_queue.intervals[packets - 1];
        const double count = m_later[packets] + away[0][packets];
        sum += count * interval + away[1][packets];
        squares += interval * (count * interval + 2 * away[1][packets]) + away[2][packets];
    }
    m_meanGap = sum / m_departures;
    m_gapVariance = std::max(0.0, squares / m_departures - m_meanGap * m_meanGap);
}

void
PhasedJitterModel::TabulateReturns() const
{
    const double pace = m_arrivals.pace + 1 / m_queue.vacation;
    const double ending = 1 / (m_queue.vacation * pace);
    const Index capacity = m_queue.intervals.size();
    WorkLimit entries("table of the jitter buffer's gaps", 2e7);
    std::vector<Eigen::VectorXd> steps;
    for (MatrixXd law = m_endings.blocks; law.sum() > 1e-13;)
    {
        entries.Spend(capacity + 20.0);
        MatrixXd returned = ending * law;
        returned.row(0).setZero();
        const MatrixXd arrived = Multiply(law, m_arrivals.arriving) / pace;
        law += Multiply(law, m_arrivals.hidden) / pace - returned;
        law.bottomRows(capacity) += arrived.topRows(capacity);
        law.row(capacity) += arrived.row(capacity);
        steps.emplace_back(returned.rowwise().sum());
    }
    for (std::size_t n = steps.size() - 1; n > 0; --n)
    {
        steps[n - 1] += steps[n];
    }
    m_stepsLeft = std::move(steps);
}

double
PhasedJitterModel::GetGapTail(double time) const
{
    const double vacation = m_queue.vacation;
    const bool exponential = m_queue.exponentialVacation && vacation > 0;
    if (exponential && m_stepsLeft.empty())
    {
        TabulateReturns();
    }
    double tail = 0;
    for (Index packets = 1; packets < static_cast<Index>(m_later.size()); ++packets)
    {
        const double left = time - m_queue.intervals[packets - 1];
        tail += left < 0 ? m_later[packets] : 0;
        if (exponential)
        {
            const double mean = (m_arrivals.pace + 1 / vacation) * std::max(0.0, left);
            const CountLaw steps =
                mean < 2.0 * m_stepsLeft.size() + 100 ? PoissonLaw(mean) : CountLaw{};
            for (std::size_t n = 0; n < std::min(steps.size(), m_stepsLeft.size()); ++n)
            {
                tail += steps[n] * m_stepsLeft[n][packets];
            }
            continue;
        }
        tail += left < vacation ? m_afterVacation[packets] : 0;
        if (packets < m_gathered.cols())
        {
            const double quietTime =
                std::max(0.0, vacation > 0 ? vacation * std::floor(left / vacation) : left);
            const MatrixXd quiet = Exponentiate(quietTime * m_arrivals.hidden);
            tail += Multiply(m_endings[0], quiet, m_gathered.col(packets)).value();
        }
    }
    return std::clamp(tail / m_departures, 0.0, 1.0);
}

double
PhasedJitterModel::GetLoss() const
{
    return m_seen.back();
}

const std::vector<double>&
PhasedJitterModel::GetSeenLaw() const
{
    return m_seen;
}

double
PhasedJitterModel::GetMeanWait() const
{
    return m_meanWait;
}

double
PhasedJitterModel::GetMeanGap() const
{
    return m_meanGap;
}

double
PhasedJitterModel::GetGapVariance() const
{
    return m_gapVariance;
}

} // namespace ns3::vacation
