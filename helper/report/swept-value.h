/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef SWEPT_VALUE_H
#define SWEPT_VALUE_H

#include <optional>
#include <string>

namespace ns3::vacation
{

/// A swept value that has a place on an axis: a number, a time or a rate.
struct SweptValue
{
    double value;     //!< In SI units
    std::string unit; //!< "s", "bps" or nothing

    /// @return what @p text stands for, if it is a single quantity
    static std::optional<SweptValue> Read(const std::string& text);

    /// @return a flag's text for it, with up to 10 digits
    std::string ToText() const;

    /// @return the quantity at @p share of the way to @p end, by differences or else by ratios
    SweptValue Toward(const SweptValue& end, double share, bool byRatios) const;

    /// @return whether it may be a count
    bool IsWhole() const;
};

} // namespace ns3::vacation

#endif // SWEPT_VALUE_H
