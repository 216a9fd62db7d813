/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "arrival-band.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

ArrivalBand
ArrivalBand::OfAnyStart(Ticks period, std::size_t cells, Ticks least, Ticks most)
{
    ArrivalBand band{period, false, {}};
    const Ticks width = (period + cells - 1) / cells;
    for (Ticks first = 0; first < period; first += width)
    {
        const Ticks last = std::min(first + width, period) - 1;
        band.cells.push_back({first, last, first + least, last + most});
    }
    return band;
}

ArrivalBand
ArrivalBand::OfKnownStart(Ticks period, const FlowLimits& limits)
{
    const Ticks repeat = std::llround(limits.period * limits.starts.size());
    std::vector<Ticks> releases;
    for (const Ticks start : limits.starts)
    {
        for (Ticks release = start % repeat; release < period; release += repeat)
        {
            releases.push_back(release);
        }
    }
    std::sort(releases.begin(), releases.end());
    ArrivalBand band{period, true, {}};
    for (const Ticks release : releases)
    {
        band.cells.push_back({release, release, release, release});
    }
    return band;
}

Ticks
ArrivalBand::GetLeastDelay() const
{
    Ticks least = FOREVER;
    for (const Cell& cell : cells)
    {
        least = std::min(least, cell.early - cell.last);
    }
    return std::max<Ticks>(0, least);
}

Ticks
ArrivalBand::GetMostDelay() const
{
    Ticks most = 0;
    for (const Cell& cell : cells)
    {
        most = std::max(most, cell.late - cell.first);
    }
    return most;
}

int64_t
ArrivalBand::FindFirst(Ticks time) const
{
    // The first period whose last cell can be that late
    const int64_t turn = -FloorDivide(cells.back().late - time, period);
    const auto cell = std::partition_point(cells.begin(), cells.end(), [&](const Cell& each) {
        return each.late + turn * period < time;
    });
    return isKnown ? turn * static_cast<int64_t>(cells.size()) + (cell - cells.begin())
                   : turn * period + cell->first;
}

int64_t
ArrivalBand::FindLast(Ticks time) const
{
    const int64_t turn = FloorDivide(time - cells.front().early, period);
    const auto cell =
        std::prev(std::partition_point(cells.begin(), cells.end(), [&](const Cell& each) {
            return each.early + turn * period <= time;
        }));
    return isKnown ? turn * static_cast<int64_t>(cells.size()) + (cell - cells.begin())
                   : turn * period + cell->last;
}

} // namespace ns3::vacation
