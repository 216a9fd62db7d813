/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ARRIVAL_BAND_H
#define VACATION_ARRIVAL_BAND_H

#include "model/analysis/network/flow-limits.h"

namespace ns3::vacation
{

/// @return @p value over @p period, rounded down
inline int64_t
FloorDivide(Ticks value, Ticks period)
{
    return value / period - (value % period < 0);
}

/// The earliest and the latest arrival of a flow's packets at one place, by the time of their
/// release. All of it repeats with a period.
struct ArrivalBand
{
    /// The releases of a short stretch, or one packet whose release is known.
    struct Cell
    {
        Ticks first; //!< The first of them
        Ticks last;  //!< The last
        Ticks early; //!< None of them or of later ones arrives before this
        Ticks late;  //!< None of them or of earlier ones arrives after this
    };

    /// @return that of releases at any time, in @p cells cells, after a delay from @p least to
    /// @p most
    static ArrivalBand OfAnyStart(Ticks period, std::size_t cells, Ticks least, Ticks most);
    /// @return that of the known releases of @p limits, at the source; they must repeat in @p
    /// period
    static ArrivalBand OfKnownStart(Ticks period, const FlowLimits& limits);

    /// @return the least time from release to arrival
    Ticks GetLeastDelay() const;
    /// @return the greatest
    Ticks GetMostDelay() const;
    /// @return the first release that can arrive at @p time or later; if known, the packet's number
    int64_t FindFirst(Ticks time) const;
    /// @return the same for the last that can arrive by @p time
    int64_t FindLast(Ticks time) const;

    Ticks period{1};         //!< After which it repeats
    bool isKnown{false};     //!< Whether each cell is one packet
    std::vector<Cell> cells; //!< In order; none if nothing limits the arrivals
};

} // namespace ns3::vacation

#endif // VACATION_ARRIVAL_BAND_H
