/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_UPLINK_LOAD_H
#define VACATION_UPLINK_LOAD_H

#include "model/policy/cell-description.h"

#include <cstdint>
#include <vector>

namespace ns3::vacation
{

/// Evenly spaced packets of one size.
struct EvenTraffic
{
    /// @return whether @p other is the same
    bool operator==(const EvenTraffic& other) const
    {
        return rate == other.rate && bytes == other.bytes;
    }

    double rate{0};    //!< Packets a second
    uint32_t bytes{0}; //!< Their size
};

/**
 * Find by trial how much an uplink rule can carry, as no formula knows a user's rule. The recursion
 * runs on more and more of the uplink traffic, and a subject's load is 0.8 if it keeps up with
 * 1 / 0.8 times as much.
 * @param cell the cell
 * @param uplinks the traffic of each subject of CellRecursion; none for a downlink
 * @return each subject's load, rounded up to one of a few steps; 1 for an overload
 */
std::vector<double> FindUplinkLoads(const CellDescription& cell,
                                    const std::vector<EvenTraffic>& uplinks);

} // namespace ns3::vacation

#endif // VACATION_UPLINK_LOAD_H
