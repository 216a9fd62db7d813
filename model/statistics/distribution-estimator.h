/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DISTRIBUTION_ESTIMATOR_H
#define VACATION_DISTRIBUTION_ESTIMATOR_H

#include "model/statistics/log-histogram.h"
#include "model/statistics/mean-estimator.h"

namespace ns3::vacation
{

/// The mean, quantiles and tail of a correlated stream of values of zero or more.
class DistributionEstimator
{
  public:
    /// Add an observation, which stands for @p weight equal values.
    void Add(double value, uint64_t weight = 1);

    /// Save the memory of the quantiles' intervals. Call it before the first observation.
    void ForgoIntervals();

    /// @return the mean
    Estimate GetMean(Transient transient) const;
    /// @return the quantile of order @p probability, with Woodruff's interval on the batches
    Estimate GetQuantile(double probability, Transient transient) const;
    /// @return the share of values above @p value
    Estimate GetTail(double value, Transient transient) const;

  private:
    /// @return the share of values below a point that lies @p fraction into @p bin, and its error
    std::pair<double, BatchError> GetShareBelow(std::size_t bin,
                                                double fraction,
                                                Transient transient) const;
    /// @return the least and greatest value seen in @p bin
    Bounds GetExtent(std::size_t bin) const;

    MeanEstimator m_mean;                   //!< Sums by batch
    GrowingBatches<LogHistogram> m_batches; //!< Counts by batch
    /// The extent of each bin's values, by page. It makes a quantile that falls on an atom exact.
    std::vector<std::vector<Bounds>> m_extents;
};
} // namespace ns3::vacation

#endif // VACATION_DISTRIBUTION_ESTIMATOR_H
