/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-schedule.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <map>
#include <stdexcept>

namespace ns3::vacation
{

namespace
{

void
CheckPeriod(int64_t period)
{
    if (period > Days(100).GetTimeStep())
    {
        throw std::invalid_argument("the windows and gaps of a cycle may last 100 days in all");
    }
}

} // namespace

CycleSchedule::CycleSchedule(std::vector<Time> windows, const std::vector<Time>& gaps, Time offset)
    : m_offset(offset.GetTimeStep())
{
    if (windows.empty() || gaps.size() != windows.size())
    {
        throw std::invalid_argument("a cycle needs at least one window, and a gap for each");
    }
    std::vector<Gate> gates;
    for (std::size_t i = 0; i < windows.size(); ++i)
    {
        if (!windows[i].IsStrictlyPositive() || gaps[i].IsStrictlyNegative())
        {
            throw std::invalid_argument("windows must be above zero, and gaps zero or more");
        }
        const int64_t length = windows[i].GetTimeStep();
        gates.push_back({{{m_period, m_period + length}}, length});
        m_period += length + gaps[i].GetTimeStep();
        CheckPeriod(m_period);
    }
    m_gates = std::make_shared<std::vector<Gate>>(std::move(gates));
}

CycleSchedule::CycleSchedule(const GateList& list, Time offset)
{
    std::vector<Gate> gates(list.GetNClasses());
    if (gates.empty() || gates.size() > GateList::MAX_CLASSES ||
        list.entries.size() > GateList::MAX_ENTRIES)
    {
        throw std::invalid_argument(Say("a gate list opens from 1 to ",
                                        GateList::MAX_CLASSES,
                                        " gates, in up to ",
                                        GateList::MAX_ENTRIES,
                                        " entries"));
    }
    for (const auto& [mask, length] : list.entries)
    {
        if (!length.IsStrictlyPositive())
        {
            throw std::invalid_argument("each entry of a gate list must last for over zero");
        }
        CheckPeriod(length.GetTimeStep());
        const int64_t end = m_period + length.GetTimeStep();
        for (uint32_t i = 0; i < gates.size(); ++i)
        {
            auto& windows = gates[i].windows;
            if ((mask >> i & 1) == 0)
            {
                continue;
            }
            if (windows.empty() || windows.back().close < m_period)
            {
                windows.push_back({m_period, end});
            }
            windows.back().close = end;
            gates[i].overlaps |= mask & ~(1U << i);
        }
        m_period = end;
        CheckPeriod(m_period);
    }
    for (auto& [windows, longest, overlaps] : gates)
    {
        if (windows.size() > 1 && windows.front().open == 0 && windows.back().close == m_period)
        {
            windows.back().close += windows.front().close;
            windows.erase(windows.begin());
        }
        for (const Window& window : windows)
        {
            longest = std::max(longest, window.close - window.open);
        }
    }
    m_offset = list.baseTime.GetTimeStep() % m_period + offset.GetTimeStep();
    m_gates = std::make_shared<std::vector<Gate>>(std::move(gates));
}

uint32_t
CycleSchedule::GetNClasses() const
{
    return m_gates->size();
}

Time
CycleSchedule::GetPeriod() const
{
    return Time(m_period);
}

Time
CycleSchedule::GetOffset() const
{
    return Time(m_offset);
}

const std::vector<CycleSchedule::Window>&
CycleSchedule::GetWindows(uint32_t classIndex) const
{
    return m_gates->at(classIndex).windows;
}

Time
CycleSchedule::GetWindow(uint32_t classIndex) const
{
    return Time(m_gates->at(classIndex).longest);
}

bool
CycleSchedule::IsAlwaysOpen() const
{
    return std::all_of(m_gates->begin(), m_gates->end(), [this](const Gate& gate) {
        return gate.longest == m_period;
    });
}

bool
CycleSchedule::Overlaps(uint32_t classIndex, uint32_t other) const
{
    return other < GateList::MAX_CLASSES && (m_gates->at(classIndex).overlaps >> other & 1) != 0;
}

GateList
CycleSchedule::ToGateList() const
{
    if (GetNClasses() > GateList::MAX_CLASSES)
    {
        throw std::invalid_argument(
            Say("a gate list has at most ", GateList::MAX_CLASSES, " classes"));
    }
    std::map<int64_t, uint32_t> toggles{{0, 0}, {m_period, 0}};
    for (uint32_t i = 0; i < GetNClasses(); ++i)
    {
        for (const auto& [open, close] : GetWindows(i))
        {
            toggles[open] ^= 1U << i;
            toggles[close > m_period ? close - m_period : close] ^= 1U << i;
            toggles[0] ^= close > m_period ? 1U << i : 0;
        }
    }
    GateList list{{}, Time((m_offset % m_period + m_period) % m_period)};
    uint32_t mask = 0;
    for (auto edge = toggles.begin(); edge->first < m_period; ++edge)
    {
        mask ^= edge->second;
        list.entries.push_back({mask, Time(std::next(edge)->first - edge->first)});
    }
    return list;
}

std::pair<int64_t, std::size_t>
CycleSchedule::Locate(uint32_t classIndex, Time time) const
{
    const auto& windows = (*m_gates)[classIndex].windows;
    const int64_t remainder = (time.GetTimeStep() - m_offset) % m_period;
    const int64_t phase = remainder < 0 ? remainder + m_period : remainder;
    const std::size_t opened =
        std::partition_point(windows.begin(),
                             windows.end(),
                             [phase](const Window& window) { return window.open <= phase; }) -
        windows.begin();
    const int64_t start = time.GetTimeStep() - phase;
    return opened > 0 ? std::pair(start, opened - 1)
                      : std::pair(start - m_period, windows.size() - 1);
}

uint32_t
CycleSchedule::GetClassAt(Time time) const
{
    std::pair<Time, uint32_t> latest{Time::Min(), 0};
    for (uint32_t i = 0; i < GetNClasses(); ++i)
    {
        if (!GetWindows(i).empty())
        {
            latest = std::max(latest, {std::min(GetClosing(i, time), time + Time(1)), i});
        }
    }
    return latest.second;
}

Time
CycleSchedule::GetLastOpening(uint32_t classIndex, Time time) const
{
    const auto [start, index] = Locate(classIndex, time);
    return Time(start + GetWindows(classIndex).at(index).open);
}

Time
CycleSchedule::GetNextOpening(uint32_t classIndex, Time time) const
{
    return FindOpening(classIndex, time, Time(0));
}

Time
CycleSchedule::GetClosing(uint32_t classIndex, Time time) const
{
    const Gate& gate = (*m_gates)[classIndex];
    const auto [start, index] = Locate(classIndex, time);
    return gate.longest == m_period ? Time::Max() : Time(start + gate.windows.at(index).close);
}

bool
CycleSchedule::Fits(uint32_t classIndex, Time start, Time duration) const
{
    return (*m_gates)[classIndex].longest > 0 && start + duration <= GetClosing(classIndex, start);
}

bool
CycleSchedule::CanEverFit(uint32_t classIndex, Time duration) const
{
    const int64_t longest = (*m_gates)[classIndex].longest;
    return longest == m_period || duration.GetTimeStep() <= longest;
}

Time
CycleSchedule::FindOpening(uint32_t classIndex, Time time, Time duration) const
{
    const Gate& gate = (*m_gates)[classIndex];
    const int64_t length = std::min(duration.GetTimeStep(), gate.longest);
    auto [start, index] = Locate(classIndex, time);
    do
    {
        index = index + 1 == gate.windows.size() ? 0 : index + 1;
        start += index == 0 ? m_period : 0;
    } while (gate.windows.at(index).close - gate.windows[index].open < length);
    return Time(start + gate.windows[index].open);
}

} // namespace ns3::vacation
