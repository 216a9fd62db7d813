/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "log-histogram.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::vacation
{
namespace
{
constexpr int MAX_EXPONENT = 40;
}

std::size_t
LogHistogram::GetBin(double value)
{
    if (!(value >= 0x1p-40))
    {
        return 0;
    }
    int exponent = 0;
    const double mantissa = std::frexp(std::min(value, 0x1p40), &exponent);
    return (exponent + MAX_EXPONENT) * PAGE_BINS +
           static_cast<std::size_t>((2 * mantissa - 1) * PAGE_BINS);
}

double
LogHistogram::GetLowerEdge(std::size_t bin)
{
    const int page = bin / PAGE_BINS;
    return page == 0 ? 0
                     : std::ldexp(1 + static_cast<double>(bin % PAGE_BINS) / PAGE_BINS,
                                  page - MAX_EXPONENT - 1);
}

void
LogHistogram::Add(std::size_t bin, uint64_t count)
{
    if (bin >= GetNBins())
    {
        m_pages.resize(bin / PAGE_BINS + 1);
    }
    auto& page = m_pages[bin / PAGE_BINS];
    page.resize(PAGE_BINS);
    page[bin % PAGE_BINS] += count;
    m_total += count;
}

void
LogHistogram::Merge(const LogHistogram& other)
{
    m_pages.resize(std::max(m_pages.size(), other.m_pages.size()));
    for (std::size_t i = 0; i < other.m_pages.size(); ++i)
    {
        const auto& source = other.m_pages[i];
        m_pages[i].resize(std::max(m_pages[i].size(), source.size()));
        std::transform(source.begin(),
                       source.end(),
                       m_pages[i].begin(),
                       m_pages[i].begin(),
                       std::plus<>());
    }
    m_total += other.m_total;
}

uint64_t
LogHistogram::GetTotal() const
{
    return m_total;
}

std::size_t
LogHistogram::GetNBins() const
{
    return m_pages.size() * PAGE_BINS;
}

uint64_t
LogHistogram::GetCount(std::size_t bin) const
{
    return bin < GetNBins() && !m_pages[bin / PAGE_BINS].empty()
               ? m_pages[bin / PAGE_BINS][bin % PAGE_BINS]
               : 0;
}

uint64_t
LogHistogram::CountBelow(std::size_t bin) const
{
    uint64_t count = 0;
    for (std::size_t i = 0; i < m_pages.size() && i * PAGE_BINS < bin; ++i)
    {
        const auto& page = m_pages[i];
        count = std::accumulate(page.begin(),
                                page.begin() + std::min(page.size(), bin - i * PAGE_BINS),
                                count);
    }
    return count;
}
} // namespace ns3::vacation
