/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATE_TEXT_H
#define VACATION_GATE_TEXT_H

#include "ns3/gate-list.h"
#include "ns3/list-value.h"

namespace ns3::vacation
{

using GateListValue = ListValue<GateList>; //!< One list, or none

/**
 * Read hexadecimal masks with their lengths, as in "04:100us,03:400us"; or a tc command that sets
 * up taprio; or the path of a file that holds either.
 * @throws std::invalid_argument with the entry or the option, and the cause
 */
GateList ReadGateList(const SettingText& text);

/// @return the list in @p lists, if any, as text that ReadGateList reads back
std::string ToSettingText(const std::vector<GateList>& lists);

/// @return the tc command that gives @p gates to @p device, whose nth queue is for class n
/// @throws std::invalid_argument for a name that no Linux device has, or a part of a nanosecond
std::string ToTaprio(const GateList& gates, const std::string& device);

} // namespace ns3::vacation

#endif // VACATION_GATE_TEXT_H
