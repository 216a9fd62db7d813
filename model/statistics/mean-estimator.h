/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_MEAN_ESTIMATOR_H
#define VACATION_MEAN_ESTIMATOR_H

#include "model/statistics/estimate.h"
#include "model/statistics/growing-batches.h"

namespace ns3::vacation
{

/// Batch means for a ratio of two sums: a mean over packets, a time average or a share.
class MeanEstimator
{
  public:
    /// Add @p amount to the numerator and @p weight to the denominator.
    void Add(double amount, double weight = 1)
    {
        auto& batch = m_batches.Next();
        batch.amount += amount;
        batch.weight += weight;
    }

    /// @return the ratio, whose true value lies in @p range
    Estimate GetMean(Transient transient, Bounds range = NOT_NEGATIVE) const;
    /// @return the share of observations that were 1; none at all gives an upper bound
    Estimate GetRareShare(Transient transient) const;

  private:
    /// The two sums over one batch.
    struct Sums
    {
        double amount{0}; //!< Numerator
        double weight{0}; //!< Denominator

        /// Add another batch.
        void Merge(const Sums& other)
        {
            amount += other.amount;
            weight += other.weight;
        }
    };

    GrowingBatches<Sums> m_batches; //!< The stream so far
};
} // namespace ns3::vacation

#endif // VACATION_MEAN_ESTIMATOR_H
