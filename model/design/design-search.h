/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DESIGN_SEARCH_H
#define VACATION_DESIGN_SEARCH_H

#include <functional>
#include <optional>
#include <stdexcept>
#include <vector>

namespace ns3::vacation
{

/**
 * @ingroup vacation-queues
 * Thrown when no setting meets a design's limits. The message names the limit that cannot be met,
 * and the best value within reach.
 */
class TargetUnreachable : public std::invalid_argument
{
  public:
    using std::invalid_argument::invalid_argument;
};

/// The values that a design may choose for one parameter.
struct SearchRange
{
    double low{0};  //!< The least, above zero unless there is a step
    double high{0}; //!< The greatest
    double step{0}; //!< If above zero, only low plus its multiples

    /// Whether a design that finds its answer at an end may look beyond that
    bool widens{false};

    /// @return every value if there is a step, and else @p points values in equal ratios
    /// @throws std::invalid_argument for an empty range, or over 100,000 steps
    std::vector<double> Sample(std::size_t points) const;
};

/// A value and its score.
struct Optimum
{
    double value; //!< The parameter
    double score; //!< Higher is better
};

/**
 * Search a whole range, as neither the score nor the limit need be monotonic. Without a step, the
 * best samples are refined, also up to the edge of what is allowed.
 *
 * @param range the values
 * @param points the samples of a range with no step
 * @param score gives a value's score, or nothing if it breaks a limit
 * @param precision the share of a value to which it is refined
 * @return the best value, or nothing if all break a limit
 */
std::optional<Optimum> Maximize(const SearchRange& range,
                                std::size_t points,
                                const std::function<std::optional<double>(double)>& score,
                                double precision = 1e-7);

} // namespace ns3::vacation

#endif // VACATION_DESIGN_SEARCH_H
