/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_EXPANSION_RANGE_H
#define VACATION_EXPANSION_RANGE_H

namespace ns3::vacation
{

/// The share of the exact value beyond which a light-traffic expansion is out of its range.
constexpr double MAX_EXPANSION_ERROR = 0.05;

} // namespace ns3::vacation

#endif // VACATION_EXPANSION_RANGE_H
