/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "line-clock.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::vacation
{

LineClock::LineClock(Time first, double period, std::optional<Loop> loop, Oscillator oscillator)
    : m_period(period),
      m_loop(loop),
      m_oscillator(std::move(oscillator)),
      m_due(first),
      m_nominalTicks(period * Seconds(1).GetDouble())
{
    SetRate();
}

void
LineClock::SetRate()
{
    constexpr double MAX_ERROR = 0.1;
    const double seconds = m_due.GetDouble() * m_period / m_nominalTicks;
    const double error = m_oscillator.offset + m_oscillator.drift * seconds;
    m_rate = (1 + m_pull) * (1 + std::clamp(error, -MAX_ERROR, MAX_ERROR));
}

Time
LineClock::GetDue(int64_t ahead) const
{
    return m_due + Time(std::llround(m_fraction + ahead * m_nominalTicks / m_rate));
}

int64_t
LineClock::CountBefore(Time time) const
{
    // Half a tick keeps rounding from costing a whole period.
    return std::ceil(((time - m_due).GetDouble() - m_fraction - 0.5) * m_rate / m_nominalTicks);
}

void
LineClock::Rewind(int64_t places)
{
    m_fraction -= places * m_nominalTicks / m_rate;
    const int64_t whole = std::llround(m_fraction);
    m_due += Time(whole);
    m_fraction -= whole;
    m_time -= places * m_period;
}

void
LineClock::Tick()
{
    m_fraction += m_nominalTicks / m_rate;
    if (m_oscillator.noise > 0)
    {
        // White noise of the frequency makes the phase a random walk.
        m_fraction +=
            m_oscillator.draw() * m_oscillator.noise * m_nominalTicks / std::sqrt(m_period);
    }
    const int64_t whole = std::llround(m_fraction);
    m_due += Time(whole);
    m_fraction -= whole;
    m_time += m_period;
    m_pulled += m_period * m_pull / (1 + m_pull);
    if (m_loop && (++m_played + 0.5) * m_period >= m_loop->window)
    {
        Steer();
    }
    SetRate();
}

void
LineClock::NoteWait(Time wait)
{
    if (!m_longest || wait > *m_longest)
    {
        m_longest = wait;
        // The payloads that lie ahead of it are played at the present pull too.
        const double seconds = wait.GetDouble() * m_period / m_nominalTicks;
        m_point = {m_time + seconds, seconds * m_rate + m_pulled};
    }
}

void
LineClock::NoteJump(bool isNewStream)
{
    m_longest.reset();
    m_weight = 0;
    if (isNewStream)
    {
        m_windows = m_timeSquares = m_products = 0;
    }
}

void
LineClock::Steer()
{
    const double window = std::exchange(m_played, 0) * m_period;
    const double memory = std::max(m_loop->memory, 2 * window);
    const bool hasPoint = std::exchange(m_longest, std::nullopt).has_value();
    const bool isFresh = m_weight == 0;
    if (hasPoint)
    {
        const double kept = 1 - window / memory;
        const Point away{m_point.time - m_mean.time, m_point.wait - m_mean.wait};
        m_weight = kept * m_weight + 1;
        m_mean = {m_mean.time + away.time / m_weight, m_mean.wait + away.wait / m_weight};
        m_timeSquares = kept * m_timeSquares + away.time * away.time * (1 - 1 / m_weight);
        m_products = kept * m_products + away.time * away.wait * (1 - 1 / m_weight);
        ++m_windows;
    }
    if (m_windows < 2)
    {
        return;
    }

    // Two points from the two sides of a window's edge would give any slope.
    const double slope = m_products / std::max(m_timeSquares, window * window / 2);
    const double wait = m_mean.wait + slope * (m_time - m_mean.time) - m_pulled;
    m_target = isFresh || m_windows <= SETTLING_WINDOWS ? wait : m_target;
    // With no packet, the clock holds its frequency.
    const double correction = hasPoint ? (wait - m_target) / memory : 0;
    m_pull =
        std::clamp(slope / std::max(0.5, 1 - slope) + correction, -m_loop->range, m_loop->range);
}

} // namespace ns3::vacation
