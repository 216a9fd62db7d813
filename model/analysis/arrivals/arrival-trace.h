/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ARRIVAL_TRACE_H
#define VACATION_ARRIVAL_TRACE_H

#include <cstdint>
#include <vector>

namespace ns3::vacation
{

/// Recorded traffic on a link of a given rate, for a design to search with.
struct ArrivalTrace
{
    /// One packet.
    struct Frame
    {
        int64_t nanoseconds; //!< Its arrival, from zero on; none is before the last
        uint32_t bytes;      //!< Its size on the wire
    };

    std::vector<Frame> frames; //!< At least one
    uint64_t bitRate{0};       //!< The link's rate

    /// @return the nanoseconds that @p bytes take, rounded down as by the queue discs
    int64_t GetService(uint32_t bytes) const;
};

} // namespace ns3::vacation

#endif // VACATION_ARRIVAL_TRACE_H
