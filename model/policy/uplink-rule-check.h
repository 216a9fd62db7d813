/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_UPLINK_RULE_CHECK_H
#define VACATION_UPLINK_RULE_CHECK_H

// The way to a user's rule, for the simulation and the recursion alike. A rule's fault is a
// std::runtime_error, as a prediction takes std::invalid_argument for a method that declines.

#include "model/policy/cell-description.h"

#include "ns3/uplink-rule.h"

#include <string>
#include <vector>

namespace ns3::vacation
{

/// @return the name of the TypeId of @p rule, or of its class if it has none of its own
std::string GetRuleName(const UplinkRule& rule);

/// @return a copy of @p rule @throws std::runtime_error if its Fork gives none
Ptr<UplinkRule> ForkRule(const UplinkRule& rule);

/// @return what all frames of @p cell have in common
UplinkRule::Frame OutlineFrame(const CellDescription& cell);

/// @return the grants of @p rule for @p frame, by their start
/// @throws std::runtime_error for one that the cell cannot give
std::vector<UplinkRule::Grant> TakeGrants(UplinkRule& rule, const UplinkRule::Frame& frame);

} // namespace ns3::vacation

#endif // VACATION_UPLINK_RULE_CHECK_H
