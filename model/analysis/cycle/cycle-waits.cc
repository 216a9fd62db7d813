/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-waits.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::vacation
{

CycleWaits::CycleWaits(const CycleUnits& cycle, std::size_t phases, Arrivals arrivals)
    : m_cycle(cycle),
      m_phases(phases),
      m_arrivals(std::move(arrivals))
{
}

void
CycleWaits::Add(double start, double length, std::size_t startsLeft, CountLaw waiting)
{
    for (std::size_t i = m_phases; i < waiting.size(); ++i)
    {
        waiting[i] += waiting[i - m_phases];
    }
    m_stretches.push_back({start, length, startsLeft, std::move(waiting)});
}

double
CycleWaits::GetStart(const Stretch& stretch, std::size_t ahead) const
{
    if (ahead < stretch.startsLeft)
    {
        return stretch.start + 1 + ahead;
    }
    const std::size_t later = ahead - stretch.startsLeft;
    const std::size_t cycles = 1 + later / m_cycle.starts;
    return cycles * m_cycle.period + later % m_cycle.starts;
}

std::size_t
CycleWaits::CountStarts(const Stretch& stretch, double time) const
{
    const double cycles = std::floor(time / m_cycle.period);
    const double now = std::clamp<double>(std::floor(time - stretch.start), 0, stretch.startsLeft);
    const double later =
        cycles < 1
            ? 0
            : (cycles - 1) * m_cycle.starts +
                  std::min<double>(m_cycle.starts, std::floor(time - cycles * m_cycle.period) + 1);
    return std::min<double>({now + later, static_cast<double>(m_cycle.buffer), 1e15});
}

double
CycleWaits::CountWithin(double wait) const
{
    // The short stretches are many, and share a few lengths but for rounding.
    constexpr double SHORT = 2;
    std::map<int64_t, CountLaw> known;
    CountLaw own;
    const auto getArrivals =
        [&](double length, std::size_t& first, std::size_t end) -> const CountLaw& {
        if (length > SHORT)
        {
            return own = m_arrivals(length, first, end);
        }
        first = 0;
        const auto [entry, isNew] = known.try_emplace(std::llround(length * 1e12));
        return isNew ? entry->second = m_arrivals(length, 0, NO_CAP) : entry->second;
    };

    double count = 0;
    for (const auto& stretch : m_stretches)
    {
        const std::size_t levels = stretch.atMost.size() / m_phases;
        // From `until` on, one more packet starts soon enough. All arrivals are counted with the
        // last number of places, less those that came too early for the place that they need.
        for (std::size_t places = CountStarts(stretch, stretch.start + wait);; ++places)
        {
            const double until = places >= m_cycle.buffer
                                     ? stretch.length
                                     : std::clamp(GetStart(stretch, places) - wait - stretch.start,
                                                  0.0,
                                                  stretch.length);
            const bool isLast = until >= stretch.length;
            const std::size_t end = isLast ? places : places + 1;
            std::size_t first = isLast ? 0 : end - std::min(end, levels);
            const CountLaw& arrivals = getArrivals(until, first, end);
            for (std::size_t arrived = first;
                 arrived < std::min(end, first + arrivals.size() / m_phases);
                 ++arrived)
            {
                const std::size_t waiting = end - 1 - arrived;
                for (std::size_t phase = 0; phase < m_phases && (isLast || waiting < levels);
                     ++phase)
                {
                    const std::size_t i = std::min(waiting, levels - 1) * m_phases + phase;
                    const double share = isLast ? stretch.atMost[i]
                                                : (waiting > 0 ? stretch.atMost[i - m_phases] : 0) -
                                                      stretch.atMost[i];
                    count += share * arrivals[(arrived - first) * m_phases + phase];
                }
            }
            if (isLast)
            {
                break;
            }
        }
    }
    return count;
}

} // namespace ns3::vacation
