/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_VARIANCE_ESTIMATOR_H
#define VACATION_VARIANCE_ESTIMATOR_H

#include "model/statistics/estimate.h"
#include "model/statistics/growing-batches.h"

#include <optional>

namespace ns3::vacation
{

/// The variance of a correlated stream, with an interval from batches.
class VarianceEstimator
{
  public:
    /// Add an observation.
    void Add(double value);

    /// @return the variance
    Estimate GetVariance(Transient transient) const;

  private:
    /// The sums over one batch, of the values less the first of all.
    struct Sums
    {
        double count{0};   //!< Values
        double sum{0};     //!< Their sum
        double squares{0}; //!< The sum of their squares

        /// Add another batch.
        void Merge(const Sums& other);
    };

    std::optional<double> m_origin; //!< The first value, which keeps a small variance's digits
    GrowingBatches<Sums> m_batches; //!< The stream so far
};

} // namespace ns3::vacation

#endif // VACATION_VARIANCE_ESTIMATOR_H
