/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wander-meter.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace ns3::vacation
{

namespace
{
constexpr std::size_t BLOCKS = 10;
constexpr std::size_t MAX_MARKS = 1024;
} // namespace

WanderMeter::WanderMeter(double period, double settling, std::vector<double> intervals)
    : m_period(period),
      m_settling(std::llround(settling / period)),
      m_perSecond(std::max(1LL, std::llround(1 / period)))
{
    for (int power = -2; power <= 5; ++power)
    {
        for (const double digit : {1, 2, 5})
        {
            intervals.push_back(power < 0 ? digit / std::pow(10, -power)
                                          : digit * std::pow(10, power));
        }
    }
    for (const double seconds : std::set(intervals.begin(), intervals.end()))
    {
        const uint64_t size = std::llround(seconds / BLOCKS / period);
        if (std::abs(size * BLOCKS * period / seconds - 1) < 0.05)
        {
            m_levels.push_back({seconds, size});
        }
    }
}

void
WanderMeter::AddDeviation(Level& level)
{
    level.means.push_back(level.sum / level.blockSize);
    if (level.means.size() == 3 * BLOCKS)
    {
        double difference = 0;
        for (std::size_t i = 0; i < BLOCKS; ++i)
        {
            difference +=
                level.means[i] - 2 * level.means[BLOCKS + i] + level.means[2 * BLOCKS + i];
        }
        level.squares += std::pow(difference / BLOCKS, 2);
        ++level.terms;
        level.means.pop_front();
    }
}

void
WanderMeter::Observe(Level& level, double timeError)
{
    level.open = {std::min(level.open.low, timeError), std::max(level.open.high, timeError)};
    if (level.left > 1)
    {
        --level.left;
        level.sum += timeError;
        return;
    }
    if (level.left == 1)
    {
        level.blocks.push_back(level.open);
        AddDeviation(level);
    }
    if (level.blocks.size() == BLOCKS)
    {
        Bounds range = level.open;
        for (const Bounds& block : level.blocks)
        {
            range = {std::min(range.low, block.low), std::max(range.high, block.high)};
        }
        level.mtie = std::max(level.mtie.value_or(0), range.high - range.low);
        level.blocks.pop_front();
    }
    // Neighbours share a sample, so that ten blocks span the whole interval.
    level.open = {timeError, timeError};
    level.sum = timeError;
    level.left = level.blockSize;
}

void
WanderMeter::Add(double timeError)
{
    for (std::size_t i = 0; m_count >= m_settling && i < m_levels.size(); ++i)
    {
        Observe(m_levels[i], timeError);
    }
    if (m_count % m_perSecond == 0 &&
        std::abs(timeError - std::exchange(m_secondStart, timeError)) >
            1e-6 * m_perSecond * m_period)
    {
        m_unlocked = m_count;
    }
    if (m_count % m_stride == 0 && m_marks.size() == MAX_MARKS)
    {
        for (std::size_t i = 0; i < MAX_MARKS / 2; ++i)
        {
            m_marks[i] = m_marks[2 * i];
        }
        m_marks.resize(MAX_MARKS / 2);
        m_stride *= 2;
    }
    if (m_count++ % m_stride == 0)
    {
        m_marks.push_back(timeError);
    }
    m_last = timeError;
}

std::vector<std::pair<double, double>>
WanderMeter::GetMtie() const
{
    std::vector<std::pair<double, double>> curve;
    double greatest = 0; // A window holds every shorter one.
    for (const Level& level : m_levels)
    {
        if (level.mtie)
        {
            greatest = std::max(greatest, *level.mtie);
            curve.emplace_back(level.seconds, greatest);
        }
    }
    return curve;
}

std::vector<std::pair<double, double>>
WanderMeter::GetTdev() const
{
    constexpr uint64_t LEAST_INTERVALS = 12;
    std::vector<std::pair<double, double>> curve;
    for (const Level& level : m_levels)
    {
        if (level.terms >= (LEAST_INTERVALS - 3) * BLOCKS)
        {
            curve.emplace_back(level.seconds, std::sqrt(level.squares / level.terms / 6));
        }
    }
    return curve;
}

std::optional<double>
WanderMeter::GetFrequencyError() const
{
    if (m_count < 8)
    {
        return std::nullopt;
    }
    const uint64_t mark = 3 * (m_count - 1) / 4 / m_stride;
    const double fallen = m_last - m_marks[mark];
    const double seconds = (m_count - 1 - mark * m_stride) * m_period;
    // Each instant is rounded to a nanosecond, and less than that is no error.
    return std::abs(fallen) < 1e-9 ? 0 : -fallen / (seconds + fallen);
}

std::optional<double>
WanderMeter::GetLockTime() const
{
    return m_count >= m_unlocked + 10 * m_perSecond ? std::optional(m_unlocked * m_period)
                                                    : std::nullopt;
}

uint64_t
WanderMeter::GetCount() const
{
    return m_count;
}

} // namespace ns3::vacation
