/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gated-queue-solver.h"

#include "model/policy/message-text.h"

#include "ns3/model-limit.h"

#include <Eigen/IterativeLinearSolvers>
#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

constexpr double MAX_WORK = 4e10;
constexpr double MAX_UNKNOWNS = 4e6;

[[noreturn]] void
Refuse()
{
    throw ModelTooLarge(Say("the polling model solves up to ",
                            MAX_UNKNOWNS,
                            " states and queue lengths in ",
                            MAX_WORK,
                            " operations; this load is too near its limit for these chains"));
}

/// The balance equations, with the normalization added in, as a matrix that is only applied.
struct Balance
{
    Eigen::Index cols() const
    {
        return start.size();
    }

    Eigen::VectorXd operator*(const Eigen::VectorXd& vector) const
    {
        const Eigen::Index states = start.rows();
        const Eigen::Index levels = start.cols();
        Eigen::MatrixXd left = chain.Serve(Eigen::MatrixXd::Map(vector.data(), states, levels));
        chain.process.Step(left);
        Eigen::MatrixXd next = Eigen::MatrixXd::Zero(states, levels);
        const Eigen::VectorXd reversed =
            Eigen::VectorXd::Map(chain.arrivals.data(), chain.arrivals.size()).reverse();
        for (Eigen::Index level = 0; level + 1 < levels; ++level)
        {
            const Eigen::Index terms = std::min(level + 1, reversed.size());
            next.col(level).noalias() =
                left.middleCols(level + 1 - terms, terms) * reversed.tail(terms);
        }
        next.col(levels - 1) = left.rowwise().sum() - next.rowwise().sum();
        next -= vector.sum() * start;
        return vector - Eigen::VectorXd::Map(next.data(), next.size());
    }

    const GatedQueueChain& chain;
    const Eigen::MatrixXd& start;
};

/// @return whether BiCGSTAB turned the guess @p law into the solution
bool
SolveIteratively(const GatedQueueChain& chain, Eigen::MatrixXd& law)
{
    const double cost = 2.0 * law.cols() *
                        (chain.process.GetStepCost() + law.rows() * (chain.arrivals.size() + 20.0));
    const Eigen::VectorXd start = Eigen::VectorXd::Map(law.data(), law.size());
    Eigen::VectorXd solution = start;
    auto iterations = static_cast<Eigen::Index>(std::min(MAX_WORK / cost, 5000.0));
    double error = 1e-11;
    Eigen::internal::bicgstab(Balance{chain, law},
                              start,
                              solution,
                              Eigen::IdentityPreconditioner(),
                              iterations,
                              error);
    law = Eigen::MatrixXd::Map(solution.data(), law.rows(), law.cols());
    return error <= 1e-11;
}

/// The method of Grassmann, Taksar and Heyman, on the band that holds the transitions.
Eigen::MatrixXd
SolveDirectly(const GatedQueueChain& chain, Eigen::Index levels, Eigen::Index down, Eigen::Index up)
{
    const Eigen::Index states = chain.limits.size();
    const Eigen::Index size = states * levels;
    Eigen::MatrixXd steps = Eigen::MatrixXd::Identity(states, states);
    chain.process.Step(steps);
    Eigen::MatrixXd band =
        Eigen::MatrixXd::Zero(down + up + 1, size); // From i to j is (down + j - i, i).
    for (Eigen::Index from = 0; from < size; ++from)
    {
        for (std::size_t count = 0; count < chain.arrivals.size(); ++count)
        {
            const Eigen::Index level = std::min<Eigen::Index>(
                levels - 1,
                std::max<Eigen::Index>(0, from / states - chain.limits[from % states]) + count);
            band.col(from).segment(down + level * states - from, states) +=
                chain.arrivals[count] * steps.col(from % states);
        }
    }
    Eigen::VectorXd leaving(size);
    Eigen::Index lowest = size - 1;
    for (; lowest > 0; --lowest)
    {
        leaving[lowest] = band.col(lowest).head(down).sum();
        if (leaving[lowest] < 1e-250)
        {
            break;
        }
        for (Eigen::Index distance = 1; distance <= std::min(up, lowest); ++distance)
        {
            if (const double share = band(down + distance, lowest - distance) / leaving[lowest];
                share > 1e-200)
            {
                band.col(lowest - distance).segment(distance, down) +=
                    share * band.col(lowest).head(down);
            }
        }
    }
    Eigen::MatrixXd law = Eigen::MatrixXd::Zero(states, levels);
    law(lowest) = 1;
    for (Eigen::Index to = lowest + 1; to < size; ++to)
    {
        for (Eigen::Index distance = 1; distance <= std::min(up, to); ++distance)
        {
            law(to) += law(to - distance) * band(down + distance, to - distance) / leaving[to];
        }
    }
    return law / law.sum();
}

} // namespace

Eigen::MatrixXd
GatedQueueChain::Serve(const Eigen::MatrixXd& law) const
{
    Eigen::MatrixXd left = Eigen::MatrixXd::Zero(law.rows(), law.cols());
    for (Eigen::Index level = 0; level < law.cols(); ++level)
    {
        for (Eigen::Index state = 0; state < law.rows(); ++state)
        {
            left(state, std::max<Eigen::Index>(0, level - limits[state])) += law(state, level);
        }
    }
    return left;
}

Eigen::MatrixXd
GatedQueueChain::Solve() const
{
    constexpr double QUICK_WORK = 3e8;
    const Eigen::Index states = limits.size();
    const Eigen::Index down = (*std::max_element(limits.begin(), limits.end()) + 1) * states;
    const Eigen::Index up = arrivals.size() * states;
    double meanLimit = 0;
    for (Eigen::Index state = 0; state < states; ++state)
    {
        meanLimit += process.law[state] * limits[state];
    }
    Eigen::MatrixXd law = process.law * Eigen::RowVectorXd::Map(arrivals.data(), arrivals.size());
    for (double levels =
             arrivals.size() +
             1.3 * GetTailLength(std::min(GetMean(arrivals) / meanLimit, 1 - 1e-9), 24) + 2;
         ;)
    {
        if (levels * states > MAX_UNKNOWNS)
        {
            Refuse();
        }
        law.conservativeResizeLike(
            Eigen::MatrixXd::Zero(states, static_cast<Eigen::Index>(levels)));
        const double directWork = static_cast<double>(law.size()) * down * up;
        if (directWork < QUICK_WORK || !SolveIteratively(*this, law))
        {
            if (directWork > MAX_WORK || law.size() * (down + up) > 50 * MAX_UNKNOWNS)
            {
                Refuse();
            }
            law = SolveDirectly(*this, law.cols(), down, up);
        }
        // The tail is geometric, so two stretches of it tell how far it goes.
        const Eigen::Index stretch = std::max<Eigen::Index>(1, law.cols() / 5);
        const double last = law.rightCols(stretch).sum();
        const double before = law.middleCols(law.cols() - 2 * stretch, stretch).sum();
        const double ratio = before > 0 ? std::clamp(last / before, 1e-3, 0.5) : 0.5;
        if (last * ratio < 1e-10)
        {
            return law;
        }
        levels += stretch * (1 + std::log(1e-10 / last) / std::log(ratio));
    }
}

} // namespace ns3::vacation
