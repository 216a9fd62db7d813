/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "swept-value.h"

#include "model/policy/message-text.h"

#include "ns3/setting-text.h"

#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

std::optional<SweptValue>
SweptValue::Read(const std::string& text)
{
    const SettingText setting("", text);
    for (const std::string unit : {"", "count", "s", "bps"})
    {
        try
        {
            return unit.empty() ? SweptValue{setting.AsNumberIn(-1e300, 1e300), ""}
                   : unit == "count"
                       ? SweptValue{static_cast<double>(setting.AsCount(0, 1ULL << 53)), ""}
                   : unit == "s"
                       ? SweptValue{setting.AsTime(SettingText::NON_NEGATIVE).GetSeconds(), unit}
                       : SweptValue{static_cast<double>(setting.AsRate().GetBitRate()), unit};
        }
        catch (const std::invalid_argument&)
        {
            continue; // It may be of the next kind.
        }
    }
    return {};
}

std::string
SweptValue::ToText() const
{
    return unit == "s"     ? ToSettingText(NanoSeconds(std::llround(1e9 * value)))
           : unit == "bps" ? Say(std::llround(value), unit)
                           : Say(std::setprecision(10), value);
}

SweptValue
SweptValue::Toward(const SweptValue& end, double share, bool byRatios) const
{
    const double between =
        byRatios ? value * std::pow(end.value / value, share) : value + (end.value - value) * share;
    // A range through zero should hit it.
    return {std::abs(between) < 1e-12 * std::abs(end.value - value) && !byRatios ? 0 : between,
            unit.empty() ? end.unit : unit};
}

bool
SweptValue::IsWhole() const
{
    return unit.empty() && value == std::floor(value);
}

} // namespace ns3::vacation
