/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "phased-sleep-model.h"

#include "model/analysis/numerics/laplace-inversion.h"
#include "model/analysis/numerics/markov-chain.h"
#include "model/analysis/numerics/progress.h"
#include "model/math/linear-algebra.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

using Eigen::MatrixXd;
using Eigen::RowVectorXd;

/// @return the block matrix with the rows (@p first, @p link) and (0, @p second)
MatrixXd
Chain(const MatrixXd& first, const MatrixXd& link, const MatrixXd& second)
{
    MatrixXd both(first.rows() + second.rows(), first.cols() + second.cols());
    both << first, link, MatrixXd::Zero(second.rows(), first.cols()), second;
    return both;
}

/// @return the mean of exp(@p generator S) for a service S
MatrixXd
Serve(const MatrixXd& generator, const DurationLaw& service)
{
    const MatrixXd identity = MatrixXd::Identity(generator.rows(), generator.cols());
    if (service.GetAtoms().empty())
    {
        return Invert(identity - service.GetMean() * generator);
    }
    MatrixXd sum = 0 * identity;
    for (const auto& [seconds, probability] : service.GetAtoms())
    {
        sum += probability * Exponentiate(seconds * generator);
    }
    return sum;
}

} // namespace

PhasedSleepModel::PhasedSleepModel(SleepQueue queue, const ArrivalLaw& law)
    : m_queue(std::move(queue)),
      m_arrivals(law, m_queue.arrivalRate),
      m_load(m_queue.arrivalRate * m_queue.service.GetMean())
{
    if (!(m_load > 0 && m_load < 1 && m_queue.listen >= 0 && m_queue.warmUp >= 0))
    {
        throw std::invalid_argument("the load must be above 0 and below 1, and no time negative");
    }
    const SleepWindows& windows = m_queue.windows;
    m_stages.push_back({0, windows.Get(0), {}});
    for (std::size_t i = 1;
         windows.Repeats() && i < std::max<std::size_t>(2, windows.GetStages().size());
         ++i)
    {
        m_stages.push_back({m_queue.listen, windows.Get(i), {}});
    }
    m_arrivals.CheckStiffness(m_queue.listen + m_queue.warmUp);
    CountVacations();
    SolveMeanWait();
}

MatrixXd
PhasedSleepModel::Pass(const MatrixXd& generator, const Stage& stage) const
{
    m_arrivals.CheckStiffness(stage.sleep);
    return m_queue.exponentialWindows
               ? Multiply(Exponentiate(stage.listen * generator),
                          Serve(generator, DurationLaw::Exponential(stage.sleep)))
               : Exponentiate((stage.listen + stage.sleep) * generator);
}

MatrixXd
PhasedSleepModel::SolveDescent() const
{
    // Q = D0 + D1 E[exp(Q S)]. From a start that loses no probability, this converges at any load.
    const double phases = m_arrivals.GetNPhases();
    const double terms = std::max<std::size_t>(1, m_queue.service.GetAtoms().size());
    WorkLimit work("sleep model with phases", 5e9);
    MatrixXd passage = m_arrivals.stationary.replicate(m_arrivals.GetNPhases(), 1);
    for (double change = 1; change > 1e-14;)
    {
        work.Spend(terms * (20 * std::pow(phases, 3) + 5000));
        MatrixXd next =
            Serve(m_arrivals.hidden + Multiply(m_arrivals.arriving, passage), m_queue.service);
        next.array().colwise() /= next.rowwise().sum().eval().array();
        change = (next - passage).cwiseAbs().maxCoeff();
        passage = next;
    }
    return m_arrivals.hidden + Multiply(m_arrivals.arriving, passage);
}

void
PhasedSleepModel::CountVacations()
{
    const Eigen::Index phases = m_arrivals.GetNPhases();
    const MatrixXd identity = MatrixXd::Identity(phases, phases);
    const MatrixXd& hidden = m_arrivals.hidden;
    const MatrixXd descent = SolveDescent();
    const MatrixXd warmUp = Exponentiate(m_queue.warmUp * descent);

    // From the first arrival on, the rest of the vacation counts as work that must fall to zero.
    // Each matrix is by the phase in which the idle period begins.
    MatrixXd reached = identity;
    MatrixXd next = 0 * identity;
    MatrixXd awake = 0 * identity;
    std::vector<MatrixXd> counts;
    for (const Stage& stage : m_stages)
    {
        if (reached.maxCoeff() < 1e-30)
        {
            break;
        }
        MatrixXd pass = Pass(Chain(hidden, descent - hidden, descent), stage);
        const MatrixXd ending = pass.topRightCorner(phases, phases);
        if (m_queue.windows.Repeats() && &stage == &m_stages.back())
        {
            // I less the quiet part, in a form that keeps its digits at light load
            const MatrixXd quietTime =
                Pass(Chain(hidden, identity, 0 * identity), stage).topRightCorner(phases, phases);
            reached = Multiply(reached, Invert(Multiply(-hidden, quietTime)));
        }
        counts.push_back(reached);
        next += Multiply(reached, ending, warmUp);
        reached = Multiply(reached, pass.topLeftCorner(phases, phases));
    }
    if (!m_queue.windows.Repeats())
    {
        const MatrixXd warming =
            Exponentiate(m_queue.warmUp * Chain(hidden, descent - hidden, descent));
        awake = Multiply(reached, warming.topLeftCorner(phases, phases), Invert(-hidden));
        next += Multiply(reached, warming.topRightCorner(phases, phases)) +
                Multiply(awake, descent - hidden);
    }

    m_stages.resize(counts.size());
    m_cycles = SolveStationary(next.cwiseMax(0));
    double away = m_queue.warmUp + (m_cycles * awake).sum();
    for (std::size_t i = 0; i < counts.size(); ++i)
    {
        away += (m_cycles * counts[i]).sum() * (m_stages[i].listen + m_stages[i].sleep);
    }
    m_cycles *= (1 - m_load) / away;
    m_awake = m_cycles * awake;
    for (std::size_t i = 0; i < counts.size(); ++i)
    {
        m_stages[i].count = m_cycles * counts[i];
    }
}

void
PhasedSleepModel::SolveMeanWait()
{
    // N(s) = s first - s^2 second + ..., and z(s) = stationary - s work + ...
    const double warmUp = m_queue.warmUp;
    RowVectorXd first = warmUp * m_cycles + m_awake;
    double second = m_cycles.sum() * warmUp * warmUp / 2;
    for (const auto& [listen, sleep, count] : m_stages)
    {
        const double length = listen + sleep;
        first += length * count;
        second += count.sum() * (length * (warmUp + length / 2) +
                                 (m_queue.exponentialWindows ? sleep * sleep / 2 : 0));
    }
    const PhasedArrivals& arrivals = m_arrivals;
    const double service = m_queue.service.GetMean();
    MatrixXd steps = (arrivals.hidden + arrivals.arriving) / arrivals.pace;
    steps.diagonal().array() += 1;
    const RowVectorXd source =
        first - arrivals.stationary + service * arrivals.stationary * arrivals.arriving;
    const double excess =
        SolveDeviation(steps, arrivals.stationary, source / arrivals.pace).dot(arrivals.intensity);
    const double meanWork =
        (second + arrivals.rate * m_queue.service.GetSecondMoment() / 2 + service * excess) /
        (1 - m_load);
    m_meanWait = std::max(0.0, meanWork + excess / arrivals.rate);
}

double
PhasedSleepModel::GetMeanVacations() const
{
    double vacations = 0;
    for (const auto& stage : m_stages)
    {
        vacations += stage.count.sum();
    }
    return vacations / m_cycles.sum();
}

double
PhasedSleepModel::GetMeanIdle() const
{
    double idle = m_awake.sum();
    for (const auto& stage : m_stages)
    {
        idle += stage.count.sum() * (stage.listen + stage.sleep);
    }
    return idle / m_cycles.sum();
}

double
PhasedSleepModel::GetMeanBusy() const
{
    return m_load / m_cycles.sum();
}

double
PhasedSleepModel::GetMeanSojourn() const
{
    return m_meanWait + m_queue.service.GetMean();
}

double
PhasedSleepModel::GetMeanQueue() const
{
    return m_arrivals.rate * m_meanWait;
}

double
PhasedSleepModel::GetMeanBacklog() const
{
    // Two more states integrate the arrival rate twice.
    const Eigen::Index phases = m_arrivals.GetNPhases();
    MatrixXd link = MatrixXd::Zero(phases, 2);
    link.col(0) = m_arrivals.intensity;
    const MatrixXd zero = MatrixXd::Zero(1, 1);
    const MatrixXd generator = Chain(m_arrivals.hidden + m_arrivals.arriving,
                                     link,
                                     Chain(zero, MatrixXd::Ones(1, 1), zero));
    double backlog = 0;
    for (const auto& stage : m_stages)
    {
        backlog += stage.count.dot(Pass(generator, stage).col(phases + 1).head(phases));
    }
    return backlog / m_cycles.sum();
}

ByRadioState
PhasedSleepModel::GetShares() const
{
    ByRadioState shares;
    shares[RadioState::BUSY] = m_load;
    shares[RadioState::LISTENING] = m_cycles.sum() * m_queue.warmUp;
    shares[RadioState::IDLE] = m_awake.sum();
    for (const auto& stage : m_stages)
    {
        shares[RadioState::LISTENING] += stage.count.sum() * stage.listen;
        shares[RadioState::ASLEEP] += stage.count.sum() * stage.sleep;
    }
    return shares;
}

double
PhasedSleepModel::CountAwayBeyond(double time) const
{
    const auto& intensity = m_arrivals.intensity;
    const double left = std::max(0.0, time) - m_queue.warmUp;
    double beyond =
        (time < 0 ? m_awake.dot(intensity) : 0) + m_cycles.dot(intensity) * std::max(0.0, -left);
    for (const auto& [listen, sleep, count] : m_stages)
    {
        beyond +=
            count.dot(intensity) * (m_queue.exponentialWindows && left > listen
                                        ? sleep * std::exp((listen - left) / sleep)
                                        : std::max(0.0, listen + sleep - std::max(0.0, left)));
    }
    return beyond;
}

double
PhasedSleepModel::GetSojournTail(double time) const
{
    if (time <= 0)
    {
        return 1;
    }
    // With listed service times, the leading term N(s) / s has jumps and kinks, and so is not
    // inverted.
    const auto& atoms = m_queue.service.GetAtoms();
    const double direct = atoms.empty() ? 0 : CountAwayBeyond(-1) / m_arrivals.rate;
    double tail = 0;
    for (const auto& atom : atoms)
    {
        tail += atom.probability * CountAwayBeyond(time - atom.value) / m_arrivals.rate;
    }

    const auto transform = [&](const Contour& points) {
        // Each of these holds 1 less a transform.
        std::vector<Complex> service(points.count);
        std::vector<Complex> warmUp;
        for (const auto& atom : atoms)
        {
            points.AddDelay(atom.value, atom.probability, service);
        }
        points.AddDelay(m_queue.warmUp, 1, warmUp);
        Eigen::MatrixXcd vacations = Eigen::MatrixXcd::Zero(m_arrivals.GetNPhases(), points.count);
        for (const auto& [listen, sleep, count] : m_stages)
        {
            std::vector<Complex> one;
            points.AddDelay(listen + (m_queue.exponentialWindows ? 0 : sleep), 1, one);
            for (std::size_t k = 0; k < points.count; ++k)
            {
                const Complex scaled = m_queue.exponentialWindows ? points[k] * sleep : 0;
                vacations.col(k) += (scaled + one[k]) / (1.0 + scaled) * count.transpose();
            }
        }

        const Eigen::VectorXcd share = m_arrivals.intensity / m_arrivals.rate;
        const MatrixXd changes = m_arrivals.hidden + m_arrivals.arriving;
        std::vector<Complex> values(points.count);
        for (std::size_t k = 0; k < points.count; ++k)
        {
            const Complex s = points[k];
            service[k] = atoms.empty() ? s / (s + 1 / m_queue.service.GetMean()) : service[k];
            Eigen::MatrixXcd system = changes - service[k] * m_arrivals.arriving;
            system.diagonal().array() += s;
            const Eigen::VectorXcd away = vacations.col(k) * (1.0 - warmUp[k]) +
                                          warmUp[k] * m_cycles.transpose() +
                                          s * m_awake.transpose();
            const Eigen::VectorXcd rest =
                SolveComplex(system, share) - (atoms.empty() ? 0.0 : 1.0 / s) * share;
            values[k] = (1 - direct - away.cwiseProduct(rest).sum() * (1.0 - service[k])) / s;
        }
        return values;
    };
    return std::clamp(tail + InvertLaplace(transform, time), 0.0, 1.0);
}

} // namespace ns3::vacation
