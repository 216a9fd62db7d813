/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "count-matrices.h"

#include "model/math/linear-algebra.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

BlockLaw
BlockLaw::Single(const Eigen::MatrixXd& block, Eigen::Index count)
{
    BlockLaw law{block.rows(), Eigen::MatrixXd::Zero(block.rows() * (count + 1), block.cols())};
    law.blocks.bottomRows(block.rows()) = block;
    return law;
}

void
BlockLaw::Add(const BlockLaw& term, double weight)
{
    if (term.blocks.rows() > blocks.rows())
    {
        blocks.conservativeResizeLike(Eigen::MatrixXd::Zero(term.blocks.rows(), blocks.cols()));
    }
    blocks.topRows(term.blocks.rows()) += weight * term.blocks;
}

Eigen::MatrixXd
BlockLaw::TakeOne()
{
    Eigen::MatrixXd none = (*this)[0];
    if (GetSize() > 1)
    {
        blocks = blocks.bottomRows(blocks.rows() - rows).eval();
    }
    else
    {
        blocks.setZero();
    }
    return none;
}

BlockLaw
BlockLaw::Mix(const Eigen::MatrixXd& mix) const
{
    const Eigen::Index columns = GetSize() * blocks.cols();
    BlockLaw mixed{mix.rows(), Eigen::MatrixXd(mix.rows() * GetSize(), blocks.cols())};
    Eigen::MatrixXd::Map(mixed.blocks.data(), mix.rows(), columns).noalias() =
        mix * Eigen::MatrixXd::Map(blocks.data(), rows, columns);
    return mixed;
}

CountLaw
BlockLaw::Weigh(const Eigen::VectorXd& weights) const
{
    const Eigen::VectorXd law = blocks * weights;
    return {law.begin(), law.end()};
}

CountMatrices::CountMatrices(PhasedArrivals process, std::size_t cap, WorkLimit limit)
    : arrivals(std::move(process)),
      work(limit),
      m_cap(cap),
      m_negligible(cap == NO_CAP ? 1e-20 : 1e-45),
      m_step(BlockLaw::Single(arrivals.arriving / arrivals.pace, 1))
{
    const Eigen::Index phases = arrivals.GetNPhases();
    m_step.blocks.topRows(phases) =
        Eigen::MatrixXd::Identity(phases, phases) + arrivals.hidden / arrivals.pace;
}

void
CountMatrices::Tidy(BlockLaw& law) const
{
    Eigen::Index size = law.GetSize();
    for (; size > 1 &&
           (static_cast<std::size_t>(size - 1) > m_cap || law[size - 1].maxCoeff() < m_negligible);
         --size)
    {
        law.blocks.middleRows((size - 2) * law.rows, law.rows) += law[size - 1];
    }
    // Subnormal numbers are slow.
    const auto kept = law.blocks.topRows(size * law.rows);
    law.blocks = (kept.array() < 1e-140).select(0, kept).eval();
}

BlockLaw
CountMatrices::Convolve(const BlockLaw& first, const BlockLaw& second)
{
    const Eigen::Index phases = second.rows;
    Eigen::Index skipped = 0;
    while (skipped + first.rows < first.blocks.rows() &&
           first.blocks.middleRows(skipped, first.rows).isZero(0))
    {
        skipped += first.rows;
    }
    const auto used = first.blocks.bottomRows(first.blocks.rows() - skipped);
    work.Spend((used.size() * (phases + 1.0) + 100) * second.GetSize());

    BlockLaw sum{
        first.rows,
        Eigen::MatrixXd::Zero(first.rows * (first.GetSize() + second.GetSize() - 1), phases)};
    for (Eigen::Index count = 0; count < second.GetSize(); ++count)
    {
        auto target = sum.blocks.middleRows(skipped + count * first.rows, used.rows());
        const auto block = second[count];
        if (phases > 4)
        {
            target.noalias() += used * block;
            continue;
        }
        // The general product is slow for such narrow matrices.
        for (Eigen::Index entry = 0; entry < phases * phases; ++entry)
        {
            target.col(entry / phases) +=
                block(entry % phases, entry / phases) * used.col(entry % phases);
        }
    }
    Tidy(sum);
    return sum;
}

CountLaw
CountMatrices::GetStepLaw(double time) const
{
    CountLaw law = PoissonLaw(arrivals.pace * time);
    while (law.size() > arrivals.pace * time + 2 &&
           law.back() < m_negligible * std::min(1.0, arrivals.rate * time))
    {
        law.pop_back();
    }
    return law;
}

CountMatrices::Period
CountMatrices::Count(double time)
{
    // Sums and products of positive terms alone, so that small probabilities keep their digits
    constexpr double MAX_STEPS = 32;
    arrivals.CheckStiffness(time);
    const int doublings = std::ceil(std::log2(std::max(1.0, arrivals.pace * time / MAX_STEPS)));
    const CountLaw steps = GetStepLaw(std::ldexp(time, -doublings));
    const CountLaw later = GetTails(steps);
    const Eigen::Index phases = arrivals.GetNPhases();
    const BlockLaw zero = BlockLaw::Single(Eigen::MatrixXd::Zero(phases, phases));
    Period period{zero, zero};
    BlockLaw power = BlockLaw::Single(Eigen::MatrixXd::Identity(phases, phases));
    for (std::size_t i = 0; i < steps.size(); ++i)
    {
        period.atEnd.Add(power, steps[i]);
        period.timeIn.Add(power, later[i] / arrivals.pace);
        power = Convolve(power, m_step);
    }
    Tidy(period.atEnd);
    for (int i = 0; i < doublings; ++i)
    {
        period.timeIn.Add(Convolve(period.atEnd, period.timeIn));
        period.atEnd = Convolve(period.atEnd, period.atEnd);
    }
    return period;
}

CountMatrices::Period
CountMatrices::CountExponential(double mean)
{
    arrivals.CheckStiffness(mean);
    const Eigen::Index phases = arrivals.GetNPhases();
    const Eigen::MatrixXd identity = Eigen::MatrixXd::Identity(phases, phases);
    Eigen::MatrixXd term = Invert(identity - mean * arrivals.hidden).cwiseMax(0);
    const Eigen::MatrixXd ratio = mean * Multiply(term, arrivals.arriving);
    BlockLaw law = BlockLaw::Single(term);
    for (std::size_t count = 1; count <= m_cap && term.maxCoeff() > m_negligible; ++count)
    {
        work.Spend(phases * phases * static_cast<double>(phases + count));
        // From the cap on, arrivals only change the phase.
        term = count < m_cap ? Multiply(ratio, term)
                             : Multiply(Invert(identity - ratio), ratio, term).cwiseMax(0).eval();
        law.Add(BlockLaw::Single(term, count));
    }
    return {law, {phases, mean * law.blocks}};
}

std::vector<Eigen::MatrixXd>
CountMatrices::TabulateSteps(double time, const Eigen::VectorXd& weights)
{
    constexpr double MAX_ENTRIES = 1e7;
    const double phases = arrivals.GetNPhases();
    WorkLimit entries("table of the arrivals' counts", MAX_ENTRIES);
    entries.Spend(phases * arrivals.pace * time * (1 + arrivals.rate * time / 2));
    std::vector<Eigen::MatrixXd> table{weights};
    for (std::size_t left = GetStepLaw(time).size() - 1; left > 0; --left)
    {
        const Eigen::MatrixXd& last = table.back();
        Eigen::MatrixXd next = Eigen::MatrixXd::Zero(last.rows(), last.cols() + 1);
        next.leftCols(last.cols()) = Multiply(m_step[0], last);
        next.rightCols(last.cols()) += Multiply(m_step[1], last);
        const bool matters = next.rightCols(1).maxCoeff() > 1e-20 * weights.maxCoeff();
        next.conservativeResize(Eigen::NoChange, last.cols() + (matters ? 1 : 0));
        entries.Spend(next.size() / 2.0);
        table.emplace_back((next.array() < 1e-140).select(0, next));
    }
    return table;
}

} // namespace ns3::vacation
