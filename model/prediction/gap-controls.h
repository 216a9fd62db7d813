/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef GAP_CONTROLS_H
#define GAP_CONTROLS_H

#include "model/analysis/arrivals/arrivals.h"
#include "model/prediction/meter/measurement.h"
#include "model/statistics/control-regression.h"

#include <map>

namespace ns3::vacation
{

/**
 * Cuts the noise of the means of a sample whose gaps are independent.
 *
 * Such a gap's departure from its mean averages to zero, also when it is multiplied by the queue
 * before it, and so does that of its square. Together they explain most of a queue's wandering.
 */
class GapControls
{
  public:
    /// @return the controls of @p traffic, or nothing if its gaps are not independent and random
    static std::optional<GapControls> Create(const Arrivals& traffic);

    /// Add a gap of @p seconds that follows a queue of @p queued. @return whether CloseBatch is due
    bool Add(double seconds, double queued)
    {
        const double excess = seconds * m_rate - 1;
        m_sums[0] += excess;
        m_sums[1] += excess * queued;
        m_sums[2] += excess * excess - m_variance;
        return ++m_packets == (m_marks.size() + 1) * m_batchSize;
    }

    /// End a batch; @p soFar covers the whole sample, and has no quantile.
    void CloseBatch(const Measurement& soFar);

    /// Replace each mean and variance in @p measurement whose interval this makes much narrower.
    void Apply(Measurement& measurement) const;

  private:
    /// The sample up to the end of a batch.
    struct Mark
    {
        std::map<Metric, double> totals; //!< Each metric, times the packets
        Controls sums;                   //!< The controls
    };

    double m_rate{0};           //!< Packets a second
    double m_variance{0};       //!< That of a gap, over its mean squared
    Controls m_sums{};          //!< The controls so far
    uint64_t m_packets{0};      //!< The gaps so far
    uint64_t m_batchSize{8192}; //!< It doubles, to keep the batches few
    std::vector<Mark> m_marks;  //!< By batch
};

} // namespace ns3::vacation

#endif // GAP_CONTROLS_H
