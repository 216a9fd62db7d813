/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "arrival-statistics.h"

#include "model/math/special-functions.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>
#include <utility>

namespace ns3::vacation
{
namespace
{

/// With fewer, the limiting laws of the tests' statistics are too far from the true ones.
constexpr uint64_t MIN_GAPS = 8;

/// A sum of this many exponential gaps is nearly normal, and still shows bursts of some tens.
constexpr uint64_t BLOCK_GAPS = 64;
/// Lilliefors' statistic for an exponential law passes this in under 10^-5 of runs.
constexpr double MAX_SCALED_DISTANCE = 2.0;
/// In standard errors. The correlation of exponential gaps is skewed, hence the margin.
constexpr double MAX_SCALED_CORRELATION = 5.5;

std::string
Round(double value)
{
    std::ostringstream text;
    text << std::setprecision(3) << value;
    return text.str();
}
} // namespace

void
ArrivalStatistics::Add(double gap, uint32_t bytes)
{
    ++m_sizes[bytes];
    // Logarithms keep a few huge sizes from ruling the test.
    const double lastLog = m_lastLog;
    m_lastLog = std::exchange(m_lastBytes, bytes) == bytes ? lastLog : std::log1p(bytes);
    if (m_count++ == 0)
    {
        return;
    }
    m_sizeProducts[0] += m_lastLog * lastLog;
    m_sizeProducts[1] += m_lastLog * gap;
    m_sizeProducts[2] += lastLog * gap;
    m_gaps.Add(LogHistogram::GetBin(gap));
    m_sum += gap;
    m_squares += gap * gap;
    m_products += gap * m_lastGap;
    m_firstGap = m_count == 2 ? gap : m_firstGap;
    m_lastGap = gap;
    m_block += gap;
    if (m_gaps.GetTotal() % BLOCK_GAPS == 0)
    {
        m_blockSum += m_block;
        m_blockSquares += m_block * m_block;
        m_block = 0;
    }
}

uint64_t
ArrivalStatistics::GetCount() const
{
    return m_count;
}

double
ArrivalStatistics::GetRate() const
{
    return m_sum > 0 ? m_gaps.GetTotal() / m_sum : 0;
}

double
ArrivalStatistics::GetDispersion() const
{
    const uint64_t blocks = m_gaps.GetTotal() / BLOCK_GAPS;
    return blocks < 2 || m_sum <= 0 ? 1
                                    : (m_blockSquares - m_blockSum * m_blockSum / blocks) *
                                          GetRate() * GetRate() / (BLOCK_GAPS * (blocks - 1));
}

const std::map<uint32_t, uint64_t>&
ArrivalStatistics::GetSizes() const
{
    return m_sizes;
}

double
ArrivalStatistics::GetSizeMoment(int order) const
{
    double sum = 0;
    for (const auto& [bytes, count] : m_sizes)
    {
        sum += std::pow(bytes, order) * count;
    }
    return sum / std::max<uint64_t>(m_count, 1);
}

double
ArrivalStatistics::GetDistanceFromExponential() const
{
    constexpr double ROUNDING = 0.5e-9; // Gaps are whole nanoseconds.
    const double rate = GetRate();
    const double total = m_gaps.GetTotal();
    double distance = 0;
    uint64_t below = 0;
    for (std::size_t bin = 0; bin < m_gaps.GetNBins(); ++bin)
    {
        const double edge = LogHistogram::GetLowerEdge(bin);
        distance = std::max({distance,
                             below / total + std::expm1(-rate * (edge + ROUNDING)),
                             -std::expm1(-rate * (edge - ROUNDING)) - below / total});
        below += m_gaps.GetCount(bin);
    }
    return distance;
}

std::vector<std::string>
ArrivalStatistics::TestSizes() const
{
    // A correlation is nearly normal only if the commonest size leaves this many other packets.
    constexpr uint64_t MIN_OTHERS = 200;
    constexpr double MIN_CORRELATION = 0.02; // Less moves a wait by under about 2%.
    double mean = 0;
    double square = 0;
    uint64_t commonest = 0;
    for (const auto& [bytes, count] : m_sizes)
    {
        mean += std::log1p(bytes) * count / m_count;
        square += std::pow(std::log1p(bytes), 2) * count / m_count;
        commonest = std::max(commonest, count);
    }
    const double gaps = m_gaps.GetTotal();
    const double gap = m_sum / gaps;
    const double deviation = std::sqrt(std::max(0.0, square - mean * mean));
    for (std::size_t i = 0; m_count - commonest >= MIN_OTHERS && deviation > 0.01 && i < 3; ++i)
    {
        const double correlation =
            i == 0 ? (m_sizeProducts[i] / gaps - mean * mean) / (deviation * deviation)
                   : (m_sizeProducts[i] / gaps - mean * gap) / (deviation * gap);
        // The first and the last packet each lack a neighbour.
        const double edges = 8 * mean / (deviation * gaps);
        if (std::abs(correlation) >
            std::max(MIN_CORRELATION, MAX_SCALED_CORRELATION / std::sqrt(gaps) + edges))
        {
            return {"the sizes depend on " + std::string(i == 0 ? "each other" : "the gaps") +
                    " (correlation " + Round(std::clamp(correlation, -1.0, 1.0)) + ")"};
        }
    }
    return {};
}

std::vector<std::string>
ArrivalStatistics::TestPoisson() const
{
    const uint64_t gaps = m_gaps.GetTotal();
    if (gaps < MIN_GAPS || m_sum <= 0)
    {
        return {};
    }
    std::vector<std::string> failures = TestSizes();
    const double mean = m_sum / gaps;
    const double variance = std::max(0.0, m_squares / gaps - mean * mean);

    const double distance = GetDistanceFromExponential();
    if (distance * std::sqrt(gaps) > MAX_SCALED_DISTANCE)
    {
        const double variation = std::round(100 * std::sqrt(variance) / mean) / 100;
        failures.push_back("the gaps are not exponential (coefficient of variation " +
                           Round(variation) + " for 1, Kolmogorov distance " + Round(distance) +
                           ")");
    }
    if (variance < 1e-6 * mean * mean)
    {
        return failures;
    }

    // The first and the last gap are each in one product only, which matters if gaps hardly vary.
    const double products =
        m_products - mean * (2 * m_sum - m_firstGap - m_lastGap) + (gaps - 1) * mean * mean;
    const double correlation = products / (gaps * variance);
    if (std::abs(correlation) * std::sqrt(gaps) > MAX_SCALED_CORRELATION)
    {
        failures.push_back("the gaps are correlated (" + Round(correlation) + " at lag 1)");
    }

    const uint64_t blocks = gaps / BLOCK_GAPS;
    if (blocks >= MIN_GAPS)
    {
        if (GetDispersion() * (blocks - 1) > InvertChiSquaredTail(blocks - 1, 1e-6))
        {
            failures.push_back("the arrivals come in bursts (index of dispersion " +
                               Round(GetDispersion()) + " for 1, over 64 packets)");
        }
    }
    return failures;
}
} // namespace ns3::vacation
