/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TRAFFIC_LISTS_H
#define VACATION_TRAFFIC_LISTS_H

#include "ns3/arrival-law.h"
#include "ns3/list-value.h"

namespace ns3::vacation
{

using ArrivalLawValue = ListValue<ArrivalLaw>; //!< One law, such as "bursts:10ms,30ms"

/// @return the law that @p text names: poisson, periodic, erlang:K, bursts:ON,OFF, on-off:ON,OFF or
/// map:D0:D1
ArrivalLaw ReadArrivalLaw(const SettingText& text);

/// @return @p laws as text, separated by slashes
std::string ToSettingText(const std::vector<ArrivalLaw>& laws);

/// @return the bytes and probabilities of "imix" or a list of bytes:weight, from @p low to @p high
PairListValue::Items ReadSizeMix(const SettingText& text, uint64_t low, uint64_t high);

} // namespace ns3::vacation

#endif // VACATION_TRAFFIC_LISTS_H
