/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "log-histogram.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::vacation
{

double
LogHistogram::GetLowerEdge(std::size_t bin)
{
    const int page = bin / PAGE_BINS;
    return page == 0 ? 0
                     : std::ldexp(1 + static_cast<double>(bin % PAGE_BINS) / PAGE_BINS,
                                  page - MAX_EXPONENT - 1);
}

void
LogHistogram::AddPage(std::size_t page)
{
    m_pages.resize(std::max(m_pages.size(), page + 1));
    m_pages[page].resize(PAGE_BINS);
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
