/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef SWEEP_VALUES_H
#define SWEEP_VALUES_H

#include "ns3/setting-text.h"

namespace ns3::vacation
{

/// @return the values of a list V1/V2/V3, or of a range FROM..TO:COUNT with an optional :log
/// @throws std::invalid_argument
std::vector<std::string> ListSweepValues(const SettingText& text);

/// @return up to @p count values between those of @p values, if these are quantities of one kind
std::vector<std::string> ListValuesBetween(const std::vector<std::string>& values,
                                           std::size_t count);

} // namespace ns3::vacation

#endif // SWEEP_VALUES_H
