/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "path-model.h"

#include "model/analysis/numerics/progress.h"
#include "model/analysis/numerics/root-search.h"
#include "model/analysis/pseudowire/hop-workload.h"
#include "model/policy/message-text.h"

#include "ns3/model-limit.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

/// The share of the waits by which the grid may move them.
constexpr double GRID_ERROR = 0.005;

bool
AreAlike(const PathModel::Hop& a, const PathModel::Hop& b)
{
    const auto& first = a.crossService.GetAtoms();
    const auto& second = b.crossService.GetAtoms();
    return a.service == b.service && a.crossRate == b.crossRate &&
           std::equal(first.begin(), first.end(), second.begin(), second.end(), [](auto x, auto y) {
               return x.value == y.value && x.probability == y.probability;
           });
}

} // namespace

PathModel::PathModel(double period, const std::vector<Hop>& hops)
{
    // Long queues need many steps, but they need no fine ones.
    for (const double stepsInService : {16.0, 6.0})
    {
        try
        {
            Solve(period, hops, stepsInService);
            return;
        }
        catch (const ModelTooLarge&)
        {
            continue;
        }
    }
    Solve(period, hops, 2);
}

void
PathModel::Solve(double period, const std::vector<Hop>& hops, double stepsInService)
{
    m_leastDelay = m_error = 0;
    m_atOnce = 1;
    // Splitting work between two steps adds to its variance.
    const double gridError =
        GRID_ERROR + (stepsInService < 16 ? 0.25 / (stepsInService * stepsInService) : 0);
    constexpr double STEPS_IN_PERIOD = 8;
    std::vector<Hop> queues;
    m_step = period / STEPS_IN_PERIOD;
    for (const Hop& hop : hops)
    {
        const double share = hop.service / period;
        const double load = share + hop.crossRate * hop.crossService.GetMean();
        if (!(load < 1))
        {
            throw std::invalid_argument(
                Say("a hop has a load of ",
                    std::setprecision(4),
                    load,
                    " with the pseudowire, so its delay has no steady state"));
        }
        m_leastDelay += hop.service + hop.propagation;
        if (hop.crossRate > 0)
        {
            m_step = std::min(m_step, hop.crossService.GetMean() / stepsInService);
            // After the first queue the stream is no longer periodic. Half its share is what that
            // was measured to cost; it is not derived.
            m_error = std::max(m_error, gridError + (queues.empty() ? 0 : share / 2));
            m_memory = std::max(m_memory,
                                hop.crossRate * hop.crossService.GetSecondMoment() /
                                    (period * std::pow(1 - load, 2)));
            queues.push_back(hop);
        }
        else if (!queues.empty())
        {
            // Packets that earlier queues have bunched wait for each other at a slower link.
            m_error += hop.service > queues.back().service ? share : 0;
        }
    }
    const double steps = std::ceil(period / m_step - 1e-9);
    m_step = period / steps;

    Progress progress("predicting");
    // A finer grid is given up if it would take about a second.
    WorkLimit work("path model", stepsInService > 2 ? 1.5e9 : 2e10);
    CountLaw sum{1};
    CountLaw workload;
    double hopError = 0;
    for (std::size_t i = 0; i < queues.size(); ++i)
    {
        progress.Set(1.0 * i / queues.size());
        if (i == 0 || !AreAlike(queues[i], queues[i - 1]))
        {
            auto [law, error] = SolveHopWorkload({steps,
                                                  queues[i].service / m_step,
                                                  queues[i].crossRate * m_step,
                                                  queues[i].crossService.Scale(1 / m_step)},
                                                 work);
            // A coarser grid costs less than that, and lets more periods be followed.
            constexpr double COARSE_ERROR = 0.01;
            if (stepsInService >= 16 && error > COARSE_ERROR)
            {
                throw ModelTooLarge("the grid is too fine");
            }
            workload = std::move(law);
            hopError = std::max(hopError, error);
        }
        // A wait lies evenly within the step that it was rounded up to.
        CountLaw waits(workload.size());
        for (std::size_t count = 0; count < workload.size(); ++count)
        {
            waits[count] += workload[count] / 2;
            waits[count - (count > 0)] += workload[count] / 2;
        }
        work.Spend(1.0 * sum.size() * waits.size());
        sum = Convolve(sum, waits);
        Trim(sum, 1e-22);
        m_atOnce *= workload[0];
    }
    m_error += hopError;
    m_meanWait = GetMean(sum) * m_step;
    m_tails = GetTails(sum);
}

double
PathModel::GetLeastDelay() const
{
    return m_leastDelay;
}

double
PathModel::GetMeanWait() const
{
    return m_meanWait;
}

double
PathModel::GetWaitTail(double wait) const
{
    const double place = wait / m_step - 0.5;
    if (place < 0)
    {
        return wait < 0 ? 1 : m_tails[0] - 2 * place * (1 - m_atOnce - m_tails[0]);
    }
    if (!(place + 1 < m_tails.size()))
    {
        return 0;
    }
    const auto below = static_cast<std::size_t>(place);
    return m_tails[below] == 0
               ? 0
               : m_tails[below] * std::pow(m_tails[below + 1] / m_tails[below], place - below);
}

double
PathModel::FindWait(double loss) const
{
    // In logarithms, as 1 - loss would lose its digits.
    const auto excess = [&](double wait) {
        return std::log(std::max(1e-300, GetWaitTail(wait)) / loss);
    };
    return excess(0) <= 0 ? 0 : FindRoot(excess, 0, m_tails.size() * m_step);
}

double
PathModel::GetError() const
{
    return m_error;
}

double
PathModel::GetMemory() const
{
    return m_memory;
}

} // namespace ns3::vacation
