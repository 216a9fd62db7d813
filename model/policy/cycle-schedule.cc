/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-schedule.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::vacation
{

CycleSchedule::CycleSchedule(std::vector<Time> windows, const std::vector<Time>& gaps, Time offset)
    : m_windows(std::move(windows)),
      m_offset(offset)
{
    if (m_windows.empty() || gaps.size() != m_windows.size())
    {
        throw std::invalid_argument("a cycle needs at least one window, and a gap for each");
    }
    for (std::size_t i = 0; i < m_windows.size(); ++i)
    {
        if (!m_windows[i].IsStrictlyPositive() || gaps[i].IsStrictlyNegative())
        {
            throw std::invalid_argument("windows must be above zero, and gaps zero or more");
        }
        m_openings.push_back(m_period);
        m_period += m_windows[i] + gaps[i];
        if (m_period > Days(100))
        {
            throw std::invalid_argument("the windows and gaps of a cycle may last 100 days in all");
        }
    }
}

uint32_t
CycleSchedule::GetNClasses() const
{
    return m_windows.size();
}

Time
CycleSchedule::GetPeriod() const
{
    return m_period;
}

Time
CycleSchedule::GetWindow(uint32_t classIndex) const
{
    return m_windows.at(classIndex);
}

bool
CycleSchedule::IsAlwaysOpen() const
{
    return m_windows.front() == m_period;
}

Time
CycleSchedule::GetPhase(Time time, Time shift) const
{
    const int64_t period = m_period.GetTimeStep();
    const int64_t remainder = (time - m_offset - shift).GetTimeStep() % period;
    return Time(remainder < 0 ? remainder + period : remainder);
}

uint32_t
CycleSchedule::GetClassAt(Time time) const
{
    const auto later =
        std::upper_bound(m_openings.begin(), m_openings.end(), GetPhase(time, Time(0)));
    return later - m_openings.begin() - 1;
}

Time
CycleSchedule::GetLastOpening(uint32_t classIndex, Time time) const
{
    return time - GetPhase(time, m_openings[classIndex]);
}

Time
CycleSchedule::GetNextOpening(uint32_t classIndex, Time time) const
{
    return GetLastOpening(classIndex, time) + m_period;
}

bool
CycleSchedule::Fits(uint32_t classIndex, Time start, Time duration) const
{
    return IsAlwaysOpen() ||
           GetPhase(start, m_openings[classIndex]) + duration <= m_windows[classIndex];
}

bool
CycleSchedule::CanEverFit(uint32_t classIndex, Time duration) const
{
    return IsAlwaysOpen() || duration <= m_windows[classIndex];
}
} // namespace ns3::vacation
