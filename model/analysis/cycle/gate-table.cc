/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gate-table.h"

#include <algorithm>

namespace ns3::vacation
{

GateTable::GateTable(const CycleSchedule& schedule)
    : period(schedule.GetPeriod().GetTimeStep()),
      offset(schedule.GetOffset().GetTimeStep())
{
    for (uint32_t i = 0; i < schedule.GetNClasses(); ++i)
    {
        Gate& gate = gates.emplace_back(Gate{schedule.GetWindows(i)});
        const auto& windows = gate.windows;
        const auto getLength = [&windows](std::size_t k) {
            return windows[k].close - windows[k].open;
        };
        const Ticks longest = schedule.GetWindow(i).GetTimeStep();
        gate.longestWindow = longest == period ? FOREVER : longest;
        for (uint32_t other = 0; other < schedule.GetNClasses(); ++other)
        {
            gate.overlaps |= uint32_t{schedule.Overlaps(i, other)} << other;
        }

        Index& index = m_indexes.emplace_back();
        const std::size_t count = windows.size();
        while (static_cast<std::size_t>(period >> index.shift) > 2 * count)
        {
            ++index.shift;
        }
        for (uint32_t k = 0; Ticks(index.buckets.size()) << index.shift < period;)
        {
            while (k < count && windows[k].close <= Ticks(index.buckets.size()) << index.shift)
            {
                ++k;
            }
            index.buckets.push_back(k);
        }
        index.longer.resize(count);
        std::vector<uint32_t> seeking;
        for (std::size_t step = 0; step < 2 * count; ++step)
        {
            const uint32_t k = step % count;
            for (; !seeking.empty() && getLength(seeking.back()) < getLength(k); seeking.pop_back())
            {
                index.longer[seeking.back()] = k;
            }
            if (step < count)
            {
                seeking.push_back(k);
                gate.openTime += getLength(k);
            }
        }
    }
}

GateTable::Window
GateTable::FindWindow(uint32_t index, Ticks time, Ticks service) const
{
    const auto& windows = gates[index].windows;
    if (gates[index].longestWindow == FOREVER)
    {
        return {time, FOREVER};
    }
    const Ticks remainder = time % period;
    const Ticks phase = remainder < 0 ? remainder + period : remainder;
    Ticks start = time - phase;

    // The first window that closes after the time may be the last of the cycle before.
    const Index& speedUp = m_indexes[index];
    std::size_t k = speedUp.buckets[phase >> speedUp.shift];
    if (phase < windows.back().close - period)
    {
        k = windows.size() - 1;
        start -= period;
    }
    while (k < windows.size() && start + windows[k].close <= time)
    {
        ++k;
    }
    k += k < windows.size() && start + windows[k].close < time + service;
    if (k == windows.size())
    {
        k = 0;
        start += period;
    }
    while (windows[k].close - windows[k].open < service)
    {
        start += speedUp.longer[k] < k ? period : 0;
        k = speedUp.longer[k];
    }
    return {start + windows[k].open, start + windows[k].close};
}

} // namespace ns3::vacation
