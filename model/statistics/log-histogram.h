/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LOG_HISTOGRAM_H
#define VACATION_LOG_HISTOGRAM_H

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

namespace ns3::vacation
{

/// Counts values of zero or more in bins whose width is at most 0.4% of their position.
class LogHistogram
{
  public:
    static constexpr std::size_t PAGE_BINS = 256; //!< Bins in each doubling of the value

    /// @return the bin of @p value; bin 0 holds zero, and values outside 2^-40 to 2^40 are clamped
    static std::size_t GetBin(double value);
    /// @return the smallest value of a bin
    static double GetLowerEdge(std::size_t bin);

    /// Count @p count values in @p bin.
    void Add(std::size_t bin, uint64_t count = 1);
    /// Add the counts of another histogram.
    void Merge(const LogHistogram& other);

    /// @return the number of values
    uint64_t GetTotal() const;
    /// @return one more than the highest bin that can hold a value
    std::size_t GetNBins() const;
    /// @return the number of values in @p bin
    uint64_t GetCount(std::size_t bin) const;
    /// @return the number of values in lower bins than @p bin
    uint64_t CountBelow(std::size_t bin) const;

  private:
    std::vector<std::vector<uint64_t>> m_pages; //!< A page is empty until it is used
    uint64_t m_total{0};                        //!< Number of values
};
} // namespace ns3::vacation

#endif // VACATION_LOG_HISTOGRAM_H
