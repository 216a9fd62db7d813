/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TAPRIO_READER_H
#define VACATION_TAPRIO_READER_H

#include "ns3/gate-list.h"

#include <string_view>

namespace ns3::vacation
{

/// @return the list of the taprio command in @p text, or of what "tc qdisc show" prints
/// @throws std::invalid_argument with the option and the cause
GateList ReadTaprio(const std::string& text);

/// @return the gates that the hexadecimal @p word opens @throws std::invalid_argument
uint32_t ReadGateMask(std::string_view word);

} // namespace ns3::vacation

#endif // VACATION_TAPRIO_READER_H
