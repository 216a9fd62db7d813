/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ARRIVAL_STATISTICS_H
#define VACATION_ARRIVAL_STATISTICS_H

#include "model/statistics/log-histogram.h"

#include <array>
#include <map>
#include <string>

namespace ns3::vacation
{

/// Measures a stream of arrivals, and tests whether it could be a Poisson process.
class ArrivalStatistics
{
  public:
    /// Add an arrival of @p bytes that came @p gap seconds after the last; a first gap is ignored.
    void Add(double gap, uint32_t bytes);

    /// @return the number of arrivals
    uint64_t GetCount() const;
    /// @return arrivals a second, or zero if no time has passed between them
    double GetRate() const;
    /// @return the variance of a sum of 64 gaps over that of Poisson arrivals; 1 if too few came
    double GetDispersion() const;

    /// @return the number of arrivals of each size
    const std::map<uint32_t, uint64_t>& GetSizes() const;
    /// @return the mean of the sizes raised to @p order
    double GetSizeMoment(int order) const;

    /**
     * Test for exponential gaps, uncorrelated gaps, bursts, and sizes that depend on the last size
     * or on the gaps. Poisson traffic fails each test about once in 10^5 runs.
     * @return a sentence for each failed test, with its size
     */
    std::vector<std::string> TestPoisson() const;

  private:
    /// @return the Kolmogorov distance between the gaps and an exponential law of their mean
    double GetDistanceFromExponential() const;

    /// @return a sentence if the sizes are not independent
    std::vector<std::string> TestSizes() const;

    uint32_t m_lastBytes{0}; //!< The previous size
    /// Sums of a size's logarithm times the last one, the gap before it and the gap after it
    std::array<double, 3> m_sizeProducts{};
    double m_lastLog{0};                  //!< The logarithm of the previous size
    uint64_t m_count{0};                  //!< Arrivals
    double m_sum{0};                      //!< Sum of gaps
    double m_squares{0};                  //!< Sum of their squares
    double m_products{0};                 //!< Sum of the products of neighbours
    double m_firstGap{0};                 //!< The first gap
    double m_lastGap{0};                  //!< The previous gap
    double m_block{0};                    //!< Length of the unfinished block of gaps
    double m_blockSum{0};                 //!< Sum of the finished blocks
    double m_blockSquares{0};             //!< Sum of their squares
    LogHistogram m_gaps;                  //!< The gaps
    std::map<uint32_t, uint64_t> m_sizes; //!< Arrivals by size
};
} // namespace ns3::vacation

#endif // VACATION_ARRIVAL_STATISTICS_H
