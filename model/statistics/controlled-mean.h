/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CONTROLLED_MEAN_H
#define VACATION_CONTROLLED_MEAN_H

#include "model/statistics/estimate.h"
#include "model/statistics/growing-batches.h"

namespace ns3::vacation
{

/// A mean whose noise is cut by a control variate: a second stream whose true mean is known.
class ControlledMean
{
  public:
    /// Add an observation, and the control's that goes with it.
    void Add(double value, double control);

    /// @return the mean, by regression on the batch means, given the control's @p trueMean
    Estimate GetMean(double trueMean) const;

  private:
    /// The sums over one batch.
    struct Sums
    {
        double count{0};   //!< Observations
        double value{0};   //!< Their sum
        double control{0}; //!< The control's

        /// Add another batch.
        void Merge(const Sums& other);
    };

    GrowingBatches<Sums> m_batches; //!< The stream so far
};

} // namespace ns3::vacation

#endif // VACATION_CONTROLLED_MEAN_H
