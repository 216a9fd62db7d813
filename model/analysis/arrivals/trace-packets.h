/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TRACE_PACKETS_H
#define VACATION_TRACE_PACKETS_H

// What the designs for a trace share. Their ticks are nanoseconds.

#include "model/analysis/recursion/recursion.h"

#include "ns3/arrival-trace.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

/// @return the packets of @p trace @throws std::invalid_argument if it is empty or out of order
std::vector<TracedPacket> ListPackets(const ArrivalTrace& trace);

/// @return @p seconds in nanoseconds, short of overflow
inline Ticks
ToNanoseconds(double seconds)
{
    return std::llround(std::min(seconds * 1e9, 4e18));
}

/// @return how often a trace of @p packets is replayed for a mean over a mechanism's random values
inline uint32_t
CountReplays(std::size_t packets)
{
    return std::clamp<std::size_t>(100000 / packets, 1, 32);
}

} // namespace ns3::vacation

#endif // VACATION_TRACE_PACKETS_H
