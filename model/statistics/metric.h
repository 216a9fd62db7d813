/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_METRIC_H
#define VACATION_METRIC_H

#include <optional>
#include <string>
#include <string_view>

namespace ns3::vacation
{

/// Names one value of a report.
struct Metric
{
    /// How the values of several replications, or of several starts, make one.
    enum Kind
    {
        PLAIN,   //!< By their mean
        COST,    //!< The same, and the greatest is the worst
        MAXIMUM, //!< By the greatest
        MINIMUM  //!< By the least
    };

    /// @return the metric whose key is @p key, if a mechanism has it
    static std::optional<Metric> Find(const std::string& key);

    /// @return its key in a report, such as "mean_wait" or "p99.9_wait"
    std::string GetKey() const;

    std::string_view name;    //!< Its key; for a quantile, the name of the quantity
    std::string_view unit;    //!< "s", "packets", ..., or "1" for a ratio
    Kind kind{PLAIN};         //!< How its values combine
    std::string_view gloss{}; //!< What it means, unless its key says so
    double order{0};          //!< Above zero for a quantile
};

/// @return whether @p a and @p b are one metric
inline bool
operator==(const Metric& a, const Metric& b)
{
    return a.name == b.name && a.order == b.order;
}

/// @return whether @p a goes before @p b in a map
inline bool
operator<(const Metric& a, const Metric& b)
{
    return a.name != b.name ? a.name < b.name : a.order < b.order;
}

/// Something that each packet has a value of, and whose distribution is reported.
struct Quantity
{
    /// @return its quantile of @p order
    constexpr Metric GetQuantile(double order) const
    {
        return {name, mean.unit, Metric::COST, {}, order};
    }

    std::string_view name; //!< Its key
    Metric mean;           //!< Its mean, which has its unit
};

} // namespace ns3::vacation

#endif // VACATION_METRIC_H
