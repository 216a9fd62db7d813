/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "slip-debt.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::vacation
{

SlipDebt::SlipDebt(double period)
    : m_period(period)
{
}

void
SlipDebt::Add(int64_t places)
{
    m_places = std::max<int64_t>(0, m_places + places);
    m_window.reset();
}

void
SlipDebt::RaiseTo(int64_t places)
{
    m_places = std::max(m_places, places);
}

int64_t
SlipDebt::Observe(Time now, Time wait, Time delay)
{
    if (m_places == 0)
    {
        return 0;
    }
    if (!m_window)
    {
        m_window = {now + Seconds(1), wait, wait};
    }
    m_window->least = std::min(m_window->least, wait);
    m_window->longest = std::max(m_window->longest, wait);
    if (now < m_window->end)
    {
        return 0;
    }

    const Window window = *std::exchange(m_window, std::nullopt);
    // A wait may be negative, for which ns-3's GetSeconds is undefined.
    const auto toPlaces = [ticks = m_period * Seconds(1).GetDouble()](Time time) {
        return time.GetDouble() / ticks;
    };
    // The path is as it was if every packet would have been in time, and the fastest as early.
    if (toPlaces(window.least) >= m_places && toPlaces(window.longest - delay) >= m_places - 0.5)
    {
        return m_places;
    }
    // Otherwise only what even the slowest packet can spare is given back.
    constexpr double ROUNDING = 1e-3;
    return std::clamp<int64_t>(std::floor(toPlaces(window.least - delay) + ROUNDING), 0, m_places);
}

} // namespace ns3::vacation
