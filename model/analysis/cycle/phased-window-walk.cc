/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "phased-window-walk.h"

#include "model/math/linear-algebra.h"

namespace ns3::vacation
{

PhasedWindowWalk::PhasedWindowWalk(CountMatrices& counts, const BlockLaw& service, BlockLaw opening)
    : m_counts(counts),
      m_service(service),
      m_terms(counts.GetStepLaw(1).size()),
      m_whole(std::move(opening))
{
    const Eigen::MatrixXd zero = Eigen::MatrixXd::Zero(m_terms * m_whole.rows, service.rows);
    m_previous = m_current = {BlockLaw::Single(zero), zero};
    Fill(m_whole.TakeOne(), zero);
}

void
PhasedWindowWalk::Fill(Eigen::MatrixXd idle, const Eigen::MatrixXd& emptied)
{
    // This solves idle' = idle D0 + emptied, term by term.
    const PhasedArrivals& arrivals = m_counts.arrivals;
    Eigen::MatrixXd quiet = arrivals.hidden / arrivals.pace;
    quiet.diagonal().array() += 1;
    const Eigen::Index rows = m_whole.rows;
    for (Eigen::Index term = 0; term < m_terms; ++term)
    {
        m_current.idle.middleRows(term * rows, rows) = idle;
        idle = Multiply(idle, quiet) + emptied.middleRows(term * rows, rows) / arrivals.pace;
    }
    m_current.starts.Add(BlockLaw::Single(Multiply(m_current.idle, arrivals.arriving)));
}

void
PhasedWindowWalk::Advance()
{
    m_previous = m_current;
    m_whole = m_counts.Convolve(m_whole, m_service);
    m_current.starts = m_counts.Convolve(m_previous.starts, m_service);
    Fill(m_whole.TakeOne() + Multiply(GetWeights(1), m_previous.idle), m_current.starts.TakeOne());
}

Eigen::MatrixXd
PhasedWindowWalk::GetWeights(double time) const
{
    const CountLaw steps = m_counts.GetStepLaw(time);
    const Eigen::Index rows = m_whole.rows;
    Eigen::MatrixXd weights = Eigen::MatrixXd::Zero(rows, m_terms * rows);
    for (Eigen::Index term = 0; term < std::min<Eigen::Index>(m_terms, steps.size()); ++term)
    {
        weights.middleCols(term * rows, rows).diagonal().setConstant(steps[term]);
    }
    return weights;
}

const BlockLaw&
PhasedWindowWalk::GetWholeLane() const
{
    return m_whole;
}

BlockLaw
PhasedWindowWalk::GetDensity(double offset) const
{
    const BlockLaw& starts = (offset < 0 ? m_previous : m_current).starts;
    m_counts.work.Spend(starts.blocks.size() * m_whole.rows);
    return starts.Mix(GetWeights(offset < 0 ? offset + 1 : offset));
}

Eigen::MatrixXd
PhasedWindowWalk::GetIdle(double offset) const
{
    return offset < 0 ? Multiply(GetWeights(offset + 1), m_previous.idle)
                      : Multiply(GetWeights(offset), m_current.idle);
}

} // namespace ns3::vacation
