/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TICKS_H
#define VACATION_TICKS_H

#include "model/analysis/recursion/recursion.h"

#include "ns3/nstime.h"

#include <cmath>

namespace ns3::vacation
{

/// @return the ticks of Time in a second, as of the first call or the last ReadResolution
[[gnu::always_inline]] inline double&
GetTicksPerSecond()
{
    static double ticksPerSecond = Seconds(1).GetDouble();
    return ticksPerSecond;
}

/// Follow a call of Time::SetResolution, which may come after a design and before a simulation.
inline void
ReadResolution()
{
    GetTicksPerSecond() = Seconds(1).GetDouble();
}

/// @return @p time in seconds
[[gnu::always_inline]] inline double
ToSeconds(Ticks time)
{
    return time / GetTicksPerSecond();
}

/// @return @p time in seconds, several times faster than Time::GetSeconds
inline double
ToSeconds(Time time)
{
    return ToSeconds(time.GetTimeStep());
}

/// @return @p seconds in ticks, short of overflow
inline Ticks
ToTicks(double seconds)
{
    return std::llround(std::min(seconds * GetTicksPerSecond(), 4e18));
}

} // namespace ns3::vacation

#endif // VACATION_TICKS_H
