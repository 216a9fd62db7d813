/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_COUNT_MATRICES_H
#define VACATION_COUNT_MATRICES_H

#include "model/analysis/arrivals/phased-arrivals.h"
#include "model/analysis/numerics/count-law.h"
#include "model/analysis/numerics/progress.h"

namespace ns3::vacation
{

/// A CountLaw with phases: for each count a block, whose columns are the phases. Its rows are any
/// separate cases, such as the phases at the start.
struct BlockLaw
{
    /// @return the law that has @p block at @p count and nothing else
    static BlockLaw Single(const Eigen::MatrixXd& block, Eigen::Index count = 0);

    /// @return one more than the highest count
    Eigen::Index GetSize() const
    {
        return blocks.rows() / rows;
    }

    /// @return the block of @p count
    auto operator[](Eigen::Index count) const
    {
        return blocks.middleRows(count * rows, rows);
    }

    /// Add @p weight times @p term.
    void Add(const BlockLaw& term, double weight = 1);

    /// Lower each count by one. @return the block that was at zero
    Eigen::MatrixXd TakeOne();

    /// @return the law of the cases that the rows of @p mix make of these
    BlockLaw Mix(const Eigen::MatrixXd& mix) const;

    /// @return the weight of each count in a law of one row, with the phases weighted by @p weights
    CountLaw Weigh(const Eigen::VectorXd& weights) const;

    Eigen::Index rows;      //!< Of each block
    Eigen::MatrixXd blocks; //!< One below the other, from a count of zero; there is one at least
};

/// The matrices of k arrivals and a change of phase, which every model with phases uses.
class CountMatrices
{
  public:
    /// What happens in a period, by the phase at its start.
    struct Period
    {
        BlockLaw atEnd;  //!< The probability of each count and phase at its end
        BlockLaw timeIn; //!< The expected time with each count and phase
    };

    /**
     * @param arrivals the process
     * @param cap higher counts are moved onto this one; NO_CAP also keeps fewer small terms
     * @param work counts the operations
     */
    CountMatrices(PhasedArrivals arrivals, std::size_t cap, WorkLimit work);

    /// @return the arrivals in @p time
    Period Count(double time);

    /// @return the arrivals in an exponential time of @p mean
    Period CountExponential(double mean);

    /// @return the law of the count of @p first and then that of @p second, which has a row for
    /// each phase
    BlockLaw Convolve(const BlockLaw& first, const BlockLaw& second);

    /**
     * Arrivals in a time t are those of a Poisson number of steps, of mean t times the pace.
     * @return a matrix for each number of steps that @p time can hold, whose entry (i, k) is the
     *         mean of @p weights over the last phase, from phase i and with k arrivals
     */
    std::vector<Eigen::MatrixXd> TabulateSteps(double time, const Eigen::VectorXd& weights);

    /// @return the probability of each number of steps in @p time
    CountLaw GetStepLaw(double time) const;

    const PhasedArrivals arrivals; //!< The process
    WorkLimit work;                //!< Counts the operations

  private:
    /// Apply the cap, and drop the terms that are too small to matter.
    void Tidy(BlockLaw& law) const;

    std::size_t m_cap;   //!< The highest count
    double m_negligible; //!< The probability that is too small to matter
    BlockLaw m_step;     //!< One step of the uniformized process
};

} // namespace ns3::vacation

#endif // VACATION_COUNT_MATRICES_H
