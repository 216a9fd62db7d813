/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PHASED_WINDOW_WALK_H
#define VACATION_PHASED_WINDOW_WALK_H

#include "model/analysis/arrivals/count-matrices.h"
#include "model/analysis/cycle/cycle-window-walk.h"

namespace ns3::vacation
{

/**
 * CycleWindowWalk for Markovian arrivals, for several queues at the opening side by side.
 *
 * Within each unit of time, the density of the starts and the probability of an idle server are
 * sums of terms, each weighted by the probability of so many uniformized steps since the unit
 * began. A service carries each term on alone, so the walk is exact.
 */
class PhasedWindowWalk
{
  public:
    /// Begin in round 0. @param service the arrivals in one service @param opening the queues
    PhasedWindowWalk(CountMatrices& counts, const BlockLaw& service, BlockLaw opening);

    /// Go to the next round.
    void Advance();

    /// @return the queue that a start at the round's whole time leaves
    const BlockLaw& GetWholeLane() const;

    /// @return the same for the density of starts at @p offset from it, between -1 and 1
    BlockLaw GetDensity(double offset) const;

    /// @return the probability of an idle server at @p offset, by phase
    Eigen::MatrixXd GetIdle(double offset) const;

  private:
    /// The terms of one unit of time, as rows: those of each step, one after another.
    struct Unit
    {
        BlockLaw starts;      //!< The density of starts, by the packets that they leave waiting
        Eigen::MatrixXd idle; //!< The probability of an idle server
    };

    /// Work out the current unit, from the @p idle state at its start and the density of @p
    /// emptied.
    void Fill(Eigen::MatrixXd idle, const Eigen::MatrixXd& emptied);

    /// @return the matrix that sums a unit's terms at @p time since its start
    Eigen::MatrixXd GetWeights(double time) const;

    CountMatrices& m_counts;   //!< The arrivals
    const BlockLaw& m_service; //!< Those in one service
    Eigen::Index m_terms;      //!< The steps that a unit can hold
    BlockLaw m_whole;          //!< The lane of whole times
    Unit m_current;            //!< From the round's whole time on
    Unit m_previous;           //!< The unit before
};

} // namespace ns3::vacation

#endif // VACATION_PHASED_WINDOW_WALK_H
