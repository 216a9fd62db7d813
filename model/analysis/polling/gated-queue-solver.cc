/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gated-queue-solver.h"

#include "model/analysis/numerics/markov-chain.h"
#include "model/math/linear-algebra.h"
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
RefuseSize()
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
        chain.StepReservations(left);
        const Eigen::Index phases = chain.arrivals.rows;
        const Eigen::Index size = chain.arrivals.GetSize();
        Eigen::MatrixXd reversed(size * phases, phases);
        for (Eigen::Index count = 0; count < size; ++count)
        {
            reversed.middleRows((size - 1 - count) * phases, phases) = chain.arrivals[count];
        }
        // Here the phases of each level are columns.
        const auto byPhase = [&](double* data, Eigen::Index count) {
            return Eigen::MatrixXd::Map(data, states / phases, count * phases);
        };
        Eigen::MatrixXd next = Eigen::MatrixXd::Zero(states, levels);
        for (Eigen::Index level = 0; level + 1 < levels; ++level)
        {
            const Eigen::Index terms = std::min(level + 1, size);
            byPhase(&next(0, level), 1).noalias() =
                byPhase(&left(0, level + 1 - terms), terms) * reversed.bottomRows(terms * phases);
        }
        Eigen::VectorXd all = left.rowwise().sum();
        const Eigen::VectorXd below = next.rowwise().sum();
        for (Eigen::Index count = 0; count < size; ++count)
        {
            byPhase(&next(0, levels - 1), 1) +=
                Multiply(byPhase(all.data(), 1), chain.arrivals[count]);
        }
        next.col(levels - 1) -= below;
        next -= vector.sum() * start;
        Progress::Pulse();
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
                        (chain.process.GetStepCost() * chain.arrivals.rows +
                         law.rows() * (chain.arrivals.blocks.rows() + 20.0));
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

Eigen::MatrixXd
SolveDirectly(const GatedQueueChain& chain, Eigen::Index levels, Eigen::Index down, Eigen::Index up)
{
    const Eigen::Index sums = chain.limits.size();
    const Eigen::Index phases = chain.arrivals.rows;
    const Eigen::Index states = sums * phases;
    Eigen::MatrixXd steps = Eigen::MatrixXd::Identity(sums, sums);
    chain.process.Step(steps);
    BandedChain band(states * levels, down, up);
    for (Eigen::Index from = 0; from < states * levels; ++from)
    {
        const Eigen::Index left =
            std::max<Eigen::Index>(0, from / states - chain.limits[from % sums]);
        for (Eigen::Index count = 0; count < chain.arrivals.GetSize(); ++count)
        {
            for (Eigen::Index phase = 0; phase < phases; ++phase)
            {
                band.GetSteps(from,
                              std::min(levels - 1, left + count) * states + phase * sums,
                              sums) +=
                    chain.arrivals[count](from % states / sums, phase) * steps.col(from % sums);
            }
        }
    }
    const Eigen::VectorXd law = band.Solve();
    return Eigen::MatrixXd::Map(law.data(), states, levels);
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
            left(state, std::max<Eigen::Index>(0, level - limits[state % limits.size()])) +=
                law(state, level);
        }
    }
    return left;
}

void
GatedQueueChain::StepReservations(Eigen::MatrixXd& law) const
{
    const Eigen::Index levels = law.cols();
    law.resize(limits.size(), levels * arrivals.rows); // The same size keeps the entries.
    process.Step(law);
    law.resize(limits.size() * arrivals.rows, levels);
}

Eigen::MatrixXd
GatedQueueChain::Solve() const
{
    constexpr double QUICK_WORK = 3e8;
    const Eigen::Index states = limits.size() * arrivals.rows;
    const Eigen::Index down = (*std::max_element(limits.begin(), limits.end()) + 1) * states;
    const Eigen::Index up = arrivals.GetSize() * states;
    double meanLimit = 0;
    for (std::size_t state = 0; state < limits.size(); ++state)
    {
        meanLimit += process.law[state] * limits[state];
    }
    const Eigen::MatrixXd first =
        arrivals.Mix(Eigen::RowVectorXd::Constant(arrivals.rows, 1.0 / arrivals.rows))
            .blocks.transpose();
    WorkLimit("polling model", MAX_UNKNOWNS).Spend(1.0 * states * arrivals.GetSize());
    Eigen::MatrixXd law =
        Multiply(process.law, Eigen::RowVectorXd::Map(first.data(), first.size()));
    law.resize(states, arrivals.GetSize());
    for (double levels = arrivals.GetSize() +
                         1.3 * std::max(1.0, dispersion) *
                             GetTailLength(std::min(meanArrivals / meanLimit, 1 - 1e-9), 24) +
                         2;
         ;)
    {
        if (levels * states > MAX_UNKNOWNS)
        {
            RefuseSize();
        }
        law.conservativeResizeLike(
            Eigen::MatrixXd::Zero(states, static_cast<Eigen::Index>(levels)));
        const double directWork = static_cast<double>(law.size()) * down * up;
        if (directWork < QUICK_WORK || !SolveIteratively(*this, law))
        {
            if (directWork > MAX_WORK || law.size() * (down + up) > 50 * MAX_UNKNOWNS)
            {
                RefuseSize();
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
