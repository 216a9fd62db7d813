/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FORECAST_H
#define VACATION_FORECAST_H

#include "model/analysis/run-length/run-length.h"
#include "model/prediction/meter/measurement.h"

#include <functional>

namespace ns3::vacation
{

/// What a prediction is worked out from.
enum class Basis
{
    POISSON, //!< The steady state with Poisson arrivals
    MARKOV,  //!< The steady state with declared phases
    SAMPLED, //!< The recursion on a sample of the declared law
    TRACE    //!< The recursion on the traced arrivals
};

/// The probability that the error of a value which keeps a limit is larger than it is taken to be.
constexpr double LIMIT_RISK = 0.02;

/// What the engine says about a subject.
struct Forecast
{
    /// A predicted number.
    struct Value
    {
        double number{0};    //!< The number
        double tolerance{0}; //!< The model's stated error, as a share
        /// If set, the interval that misses the true value with a given probability
        std::function<Bounds(double risk)> error{};
    };

    /// The probability that a quantity exceeds a value.
    struct Tail
    {
        std::function<double(double)> above; //!< The function
        double scale;                        //!< A typical value
    };

    /// Set a metric's value, of the forecast's own kind and tolerance.
    void Set(const Metric& metric, double number);

    /// Set a value of another kind, such as a bound.
    void Set(const Metric& metric, PredictionKind otherKind, double number);

    /// Say that the main value of @p metric is known to within @p error either way.
    void SetError(const Metric& metric, double error);

    /// Set the mean, the quantiles and the distribution of a time.
    void SetTimes(const Quantity& quantity,
                  double mean,
                  const std::function<double(double)>& tail,
                  const Questions& questions);

    /// Set the distribution of a count from the probability of each value.
    void SetCounts(const Quantity& quantity, const std::vector<double>& law);

    /// @return whether a queue with no limit is stable at @p load; if not, that is a reason
    /// @throws ModelTooLarge for a baseline that would take long
    bool CheckLoad(double load, const Questions& questions);

    /// @return the value of @p metric of the kind @p wanted, or null
    const Value* Find(const Metric& metric, PredictionKind wanted) const;

    /// @return the exact or approximate value of a metric, which a verdict is about, or null
    const Value* FindMain(const Metric& metric) const;

    /// @return the value that stands for all starts: the main one, or else the mean over them
    const Value* FindTypical(const Metric& metric) const;

    /// @return the value that no start exceeds: a bound, the worst of the starts, or the main one
    const Value* FindWorst(const Metric& metric) const;

    /// @return whether @p limit surely holds from any start, with the error of the value
    bool Keeps(const Limit& limit) const;

    /// Call the exact values approximate.
    void MarkApproximate();

    /// Take from @p sample the values and tails that this forecast lacks.
    void Complete(const Forecast& sample);

    /// Take the main values of @p steady, but for its advice, as those of Poisson arrivals.
    void AddPoisson(const Forecast& steady);

    std::map<Metric, std::map<PredictionKind, Value>> values; //!< By metric
    std::map<std::string_view, Tail> tails;                   //!< By the name of the quantity
    PredictionKind kind{PredictionKind::EXACT};               //!< The kind that Set gives
    double tolerance{0};                                      //!< The tolerance that it gives

    Basis basis{Basis::POISSON};    //!< The best method that fits, or else the nearest
    bool applies{true};             //!< Whether it fits
    Reasons reasons;                //!< Why the steady-state model does not apply
    std::vector<std::string> notes; //!< Warnings that leave the method valid
    QueueMemory memory;             //!< How long a run must be; a model may set it on the way

    bool wantsQuantiles{false};          //!< Whether a model leaves them to a sample
    std::optional<Limit> broken;         //!< The limit at which a search's step was given up
    std::vector<Metric> advice;          //!< The metrics that recommend a setting
    std::optional<PacketCounts> packets; //!< Those of a recursion that must match the run's
    /// If set, the forecasts at both ends of the sampling error of measured traffic
    std::function<std::vector<Forecast>(double risk)> extremes;
};

} // namespace ns3::vacation

#endif // VACATION_FORECAST_H
