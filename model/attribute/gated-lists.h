/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATED_LISTS_H
#define VACATION_GATED_LISTS_H

#include "ns3/gated-limits.h"
#include "ns3/list-value.h"

namespace ns3::vacation
{

using ReservationListValue = ListValue<Reservation>; //!< Such as "0/1,4:0.9,0.1,0.2,0.8"

/// @return the weights that @p text lists
std::vector<double> ReadWeights(const SettingText& text);

/// @return the reservations that @p text lists
std::vector<Reservation> ReadReservationList(const SettingText& text);

/// @return the reservation of each of @p stations, from "values:matrix/values:matrix/..."
std::vector<Reservation> ReadReservations(const SettingText& text, uint32_t stations);

/// @return @p reservations as the text that ReadReservations reads
std::string ToSettingText(const std::vector<Reservation>& reservations);

/// @return the rule that these settings describe; weights that are not set are equal
/// @throws std::invalid_argument naming the setting at fault
GatedLimits ReadGatedLimits(uint32_t stations,
                            const SettingText& slots,
                            const SettingText& weights,
                            const SettingText& reserved);

/// The same, from attribute values.
GatedLimits MakeGatedLimits(uint32_t stations,
                            uint32_t slots,
                            const NumberListValue& weights,
                            const ReservationListValue& reserved);

} // namespace ns3::vacation

#endif // VACATION_GATED_LISTS_H
