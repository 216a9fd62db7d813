/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_MEASUREMENT_H
#define VACATION_MEASUREMENT_H

#include "model/statistics/distribution-estimator.h"

#include <optional>
#include <string>

namespace ns3::vacation
{

/// What the user asks of a report.
struct Questions
{
    std::vector<double> quantiles{0.95, 0.99}; //!< Orders of the quantiles
    std::optional<double> lossTarget;          //!< Loss for which a buffer is sized
};

/// Which halves of a report are wanted.
struct Halves
{
    bool simulated{true}; //!< The run's values
    bool predicted{true}; //!< The model's values
};

/// @return the metric name of a quantile, such as "p99.9_wait"
std::string NameQuantile(double order, const std::string& quantity);

/// A subject's metrics, in the report's order, and what the run gave for each.
struct Measurement
{
    /// A metric. One that is only predicted has an empty estimate.
    struct Entry
    {
        std::string name;  //!< Its key
        std::string unit;  //!< Its unit
        Estimate estimate; //!< Its simulated value
    };

    /// A quantity whose whole distribution is reported.
    struct Spread
    {
        std::string name;                       //!< Its key
        std::string unit;                       //!< "s", or "packets" for whole numbers
        const DistributionEstimator* estimator; //!< Its simulated values
    };

    /// Add a metric.
    void Add(const std::string& name, const std::string& unit, const Estimate& estimate = {});

    /// Add the mean, the quantiles and the distribution of a time.
    void AddTimes(const std::string& quantity,
                  const DistributionEstimator& times,
                  const Questions& questions,
                  Transient transient);

    std::vector<Entry> entries;                           //!< The metrics
    std::vector<Spread> spreads;                          //!< The distributions
    std::vector<std::pair<std::string, uint64_t>> counts; //!< Counts besides the watch's
    std::vector<std::string> notes;                       //!< Warnings that leave the model valid
    std::vector<std::string> violations;                  //!< Events that every method rules out
    std::vector<std::string> unsteady;   //!< Events that only the steady-state model rules out
    std::vector<std::string> unmodelled; //!< Metrics whose prediction does not fit this run
};

/// Add @p more to the end of @p list.
inline void
Append(std::vector<std::string>& list, const std::vector<std::string>& more)
{
    list.insert(list.end(), more.begin(), more.end());
}

} // namespace ns3::vacation

#endif // VACATION_MEASUREMENT_H
