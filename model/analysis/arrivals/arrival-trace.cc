/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "arrival-trace.h"

#include "model/analysis/arrivals/trace-packets.h"

#include <algorithm>

namespace ns3::vacation
{

int64_t
ArrivalTrace::GetService(uint32_t bytes) const
{
    return std::max<uint64_t>(1, bytes * uint64_t{8000000000} / bitRate);
}

std::vector<TracedPacket>
ListPackets(const ArrivalTrace& trace)
{
    constexpr uint32_t MAX_BYTES = 1000000000;
    if (trace.frames.empty() || trace.bitRate == 0)
    {
        throw std::invalid_argument("a trace needs a frame and a link rate");
    }
    std::vector<TracedPacket> packets;
    for (const auto& [nanoseconds, bytes] : trace.frames)
    {
        if (nanoseconds < (packets.empty() ? 0 : packets.back().arrival) || bytes > MAX_BYTES)
        {
            throw std::invalid_argument(
                "a trace's frames must be in order of time from zero on, and of at most 1e9 bytes");
        }
        packets.push_back({nanoseconds, trace.GetService(bytes)});
    }
    return packets;
}

} // namespace ns3::vacation
