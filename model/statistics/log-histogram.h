/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LOG_HISTOGRAM_H
#define VACATION_LOG_HISTOGRAM_H

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

namespace ns3::vacation
{

/// Counts values of zero or more in bins whose width is at most 0.4% of their position.
class LogHistogram
{
  public:
    static constexpr std::size_t PAGE_BINS = 256; //!< Bins in each doubling of the value

    /// @return the bin of @p value; bin 0 holds zero, and values outside 2^-40 to 2^40 are clamped
    static std::size_t GetBin(double value)
    {
        // The bits of a double are its exponent plus 1023, and then 52 of the mantissa.
        value = std::min(value, 0x1p40);
        uint64_t bits = 0;
        std::memcpy(&bits, &value, sizeof(bits));
        return value >= 0x1p-40 ? (bits >> 44) - (1022 - MAX_EXPONENT) * PAGE_BINS : 0;
    }

    /// @return the smallest value of a bin
    static double GetLowerEdge(std::size_t bin);

    /// Count @p count values in @p bin.
    void Add(std::size_t bin, uint64_t count = 1)
    {
        const std::size_t page = bin / PAGE_BINS;
        if (page >= m_pages.size() || m_pages[page].empty())
        {
            AddPage(page);
        }
        m_pages[page][bin % PAGE_BINS] += count;
        m_total += count;
    }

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
    static constexpr int MAX_EXPONENT = 40; //!< Doublings on each side of 1

    /// Make room for the bins of @p page.
    void AddPage(std::size_t page);

    std::vector<std::vector<uint64_t>> m_pages; //!< A page is empty until it is used
    uint64_t m_total{0};                        //!< Number of values
};
} // namespace ns3::vacation

#endif // VACATION_LOG_HISTOGRAM_H
