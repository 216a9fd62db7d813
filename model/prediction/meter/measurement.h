/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_MEASUREMENT_H
#define VACATION_MEASUREMENT_H

#include "model/prediction/questions.h"
#include "model/prediction/reason.h"
#include "model/statistics/distribution-estimator.h"
#include "model/statistics/metrics.h"

#include "ns3/vacation-report.h"

namespace ns3::vacation
{

/// What became of a queue's packets.
struct PacketCounts
{
    uint64_t offered{0};   //!< All of them
    uint64_t delivered{0}; //!< Those that were served
    uint64_t queued{0};    //!< Those that still wait

    /// @return the rest
    uint64_t GetDropped() const
    {
        return offered - delivered - queued;
    }
};

/// A subject's metrics, in the report's order, and what the run gave for each.
struct Measurement
{
    /// A metric. One that is only predicted has an empty estimate.
    struct Entry
    {
        Metric metric;         //!< Which
        Estimate estimate;     //!< Its simulated value
        bool isModelled{true}; //!< Whether a model that fails leaves it the verdict NOT_APPLICABLE
        bool isCertain{false}; //!< Whether chance has no part in it, so that any run is long enough
        /// Whether it is a part of another metric whose memory is not known, so that only a replay
        /// gives it a verdict
        bool isDetail{false};
    };

    /// A quantity whose whole distribution is reported.
    struct Spread
    {
        Quantity quantity;                      //!< Which
        const DistributionEstimator* estimator; //!< Its simulated values
    };

    /// Add a metric. The first is the main one.
    void Add(const Metric& metric, const Estimate& estimate = {});

    /// Add the mean, the quantiles and the distribution of a time.
    void AddTimes(const Quantity& quantity,
                  const DistributionEstimator& times,
                  const Questions& questions,
                  Transient transient);

    /// @return the estimate of @p metric, or null
    Estimate* Find(const Metric& metric);

    Metric main{};                       //!< The metric that a precision and a sample are about
    std::vector<Entry> entries;          //!< The metrics
    std::vector<Spread> spreads;         //!< The distributions
    std::optional<PacketCounts> packets; //!< Nothing if the subject is no queue
    std::vector<std::pair<std::string, uint64_t>> counts; //!< Further counts
    std::vector<Report::Subject> curves; //!< Simulated curves, which follow all other subjects
    std::vector<std::array<double, 2>> windows; //!< When its gate is open, at the start
    std::vector<Report::Hop> hops;              //!< Those of a flow
    std::optional<double> deadline;             //!< That of a flow
    std::vector<std::string> notes;             //!< Warnings that leave the model valid
    Reasons reasons;                            //!< What the run met that a method does not know
    std::vector<Metric> unmodelled;             //!< Metrics whose prediction does not fit this run
};

} // namespace ns3::vacation

#endif // VACATION_MEASUREMENT_H
