/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FORECAST_H
#define VACATION_FORECAST_H

#include "helper/probe/measurement.h"

#include "ns3/vacation-report.h"

#include <functional>

namespace ns3::vacation
{

/// What a model or a recursion says about a subject.
struct Forecast
{
    /// The probability that a quantity exceeds a value.
    struct Tail
    {
        std::function<double(double)> above; //!< The function
        double scale;                        //!< A typical value
    };

    /// Set a metric's value of the forecast's own kind.
    void Set(const std::string& metric, double value);

    /// Set the value that a paper's formula gives.
    void Publish(const std::string& metric, double value);

    /// Set the mean, the quantiles and the distribution of a time.
    void SetTimes(const std::string& quantity,
                  double mean,
                  const std::function<double(double)>& tail,
                  const Questions& questions);

    /// @return whether a queue with no limit is stable at @p load; if not, that is a violation
    /// @throws ModelTooLarge for a side value that would take long
    bool CheckLoad(double load);

    /// Set the distribution of a count from the probability of each value.
    void SetCounts(const std::string& quantity, const std::vector<double>& law);

    /// @return the exact or approximate value of a metric, which a verdict is about
    std::optional<double> FindMain(const std::string& metric) const;

    /// Call the exact values approximate.
    void MarkApproximate();

    /// Take from @p sample, as approximate, the values and tails that this forecast lacks.
    void Complete(const Forecast& sample);

    /// Take the main values of @p steady, but for its advice, as those of Poisson arrivals.
    void AddPoisson(const Forecast& steady);

    PredictionKind kind{PredictionKind::EXACT};                     //!< The kind that Set gives
    std::map<std::string, std::map<PredictionKind, double>> values; //!< By metric
    /// For a value from a sample, the interval that misses the true one with a given probability
    std::map<std::string, std::function<Bounds(double)>> errors;
    std::map<std::string, Tail> tails;                    //!< By quantity
    std::vector<std::string> advice;                      //!< The metrics that recommend a setting
    std::vector<std::string> notes;                       //!< Warnings that leave the model valid
    std::vector<std::string> violations;                  //!< Assumptions that fail
    std::vector<std::pair<std::string, uint64_t>> counts; //!< A recursion's packets
    double tolerance{0};  //!< The stated relative error of an approximate model
    std::string refusal;  //!< Why the model does not take these settings
    std::string tooLarge; //!< Why the model was not solved, if for its size
    bool unstable{false}; //!< Whether the queue has no steady state
    bool aside{false}; //!< Whether it will only stand beside another, and is not worth a long wait
};

} // namespace ns3::vacation

#endif // VACATION_FORECAST_H
