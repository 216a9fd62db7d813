/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ESTIMATE_H
#define VACATION_ESTIMATE_H

#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

namespace ns3::vacation
{

/// A closed interval.
struct Bounds
{
    double low;  //!< Lower end
    double high; //!< Upper end
};

constexpr double UNBOUNDED = std::numeric_limits<double>::infinity(); //!< No bound
constexpr Bounds ANY_VALUE{-UNBOUNDED, UNBOUNDED}; //!< Range of a signed quantity
constexpr Bounds NOT_NEGATIVE{0, UNBOUNDED};       //!< Range of a time or a count
constexpr Bounds PROBABILITY{0, 1};                //!< Range of a share

/// A simulated value and what the run says about its error.
struct Estimate
{
    /// What it is an estimate of, which decides how long a run it needs.
    enum Statistic
    {
        MEAN,
        CONTROLLED_MEAN,
        QUANTILE,
        RARE_SHARE,
        VARIANCE
    };

    double value{0};     //!< The point estimate
    uint64_t samples{0}; //!< Observations behind it; zero means that there is no value
    bool settled{false}; //!< Whether the run was long enough for the interval to be trusted
    /// The interval that misses the true value with the given probability; may be empty
    std::function<Bounds(double risk)> interval;

    Statistic statistic{MEAN}; //!< What it is an estimate of
    double order{0};           //!< That of a quantile
    double shortfall{0}; //!< The packets that its queue's memory asks for, over those of the run
};

/// The standard error of a sum of batch terms.
struct BatchError
{
    double standardError{0}; //!< The standard error
    double degrees{0};       //!< Its degrees of freedom; zero if there are too few batches
    bool independent{false}; //!< Whether neighbouring batches look uncorrelated

    /// @return the half-width of the interval that misses with probability @p risk
    double GetHalfWidth(double risk) const;
};

/// @return the error of an estimate, from each batch's share of its deviation, in order of time
BatchError EstimateBatchError(const std::vector<double>& deviations);

/// @return an estimate whose interval follows from @p error and stays inside @p range
Estimate MakeEstimate(double value, uint64_t samples, const BatchError& error, Bounds range);

/// @return the estimate of a share of which @p samples observations held no case
Estimate MakeZeroShare(uint64_t samples, bool settled);

/// @return the estimate of a total that was counted, and so has no interval
Estimate MakeCount(uint64_t count, uint64_t samples);

/// @return the multiple of a known standard error that is exceeded, either way, with @p risk
double GetNormalFactor(double risk);
} // namespace ns3::vacation

#endif // VACATION_ESTIMATE_H
