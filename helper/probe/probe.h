/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PROBE_H
#define VACATION_PROBE_H

#include "subject-watch.h"

#include "ns3/object.h"
#include "ns3/vacation-report.h"

#include <deque>
#include <functional>
#include <memory>

namespace ns3::vacation
{

/// What the user asks of a report.
struct Questions
{
    std::vector<double> quantiles{0.95, 0.99}; //!< Orders of the quantiles
    std::optional<double> lossTarget;          //!< Loss for which a buffer is sized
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
    std::vector<std::string> violations;                  //!< Events that the model rules out
    std::vector<std::string> unmodelled; //!< Metrics whose prediction does not fit this run
};

/// What the model says about a subject.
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
    bool CheckLoad(double load);

    /// Set the distribution of a count from the probability of each value.
    void SetCounts(const std::string& quantity, const std::vector<double>& law);

    PredictionKind kind{PredictionKind::EXACT};                     //!< The kind that Set gives
    std::map<std::string, std::map<PredictionKind, double>> values; //!< By metric
    std::map<std::string, Tail> tails;                              //!< By quantity
    std::vector<std::string> notes;      //!< Warnings that leave the model valid
    std::vector<std::string> violations; //!< Assumptions that fail
    double tolerance{0};                 //!< The stated relative error of an approximate model
    std::string tooLarge;                //!< Why the model was not solved, if for its size
};

/**
 * Joins one installed mechanism to its model.
 *
 * A probe only listens. To add a mechanism, derive a probe and list it in probe-table.cc.
 */
class Probe
{
  public:
    Probe() = default;
    Probe(const Probe&) = delete;
    Probe& operator=(const Probe&) = delete;
    virtual ~Probe();

    /// @return the number of classes or stations
    virtual uint32_t GetNSubjects() const = 0;

    /// @return a subject's name
    virtual std::string GetName(uint32_t subject) const;

    /// Make the mechanism read its settings, if the simulation has not started yet.
    virtual void Prepare() = 0;

    /// @return what the run has given so far
    virtual Measurement Measure(uint32_t subject, const Questions& questions) = 0;

    /// Fill @p forecast with the model's values. @throws ModelTooLarge
    virtual void Predict(uint32_t subject,
                         const Traffic& traffic,
                         const Questions& questions,
                         Forecast& forecast) = 0;

    /// @return whether the model assumes Poisson arrivals when it is given @p traffic
    virtual bool AssumesPoisson(uint32_t subject, const Traffic& traffic) const;

    /// @return how a control queue serves at the subject's load, if one helps with the first metric
    virtual std::optional<ShadowQueue::Service> GetShadowService(uint32_t subject,
                                                                 const Traffic& traffic) const;

    /// @return the packets of a subject
    SubjectWatch& GetWatch(uint32_t subject);

    /// If set, it is called with each packet that leaves or is dropped.
    std::function<void(uint32_t subject, const PacketRecord&)> onPacket;

  protected:
    /// Connect to a trace source for as long as the probe exists.
    void Listen(Ptr<Object> object, const std::string& source, const CallbackBase& callback);

    /// Add a violation for each reason of drop but @p modelled.
    void CheckDrops(uint32_t subject, const std::string& modelled, Measurement& measurement);

  private:
    std::deque<SubjectWatch> m_watches;              //!< By subject
    std::vector<std::function<void()>> m_disconnect; //!< Undoes each Listen
};

/// @return the probe for @p mechanism, or null if it is none of this module's
std::unique_ptr<Probe> CreateProbe(Ptr<Object> mechanism);

} // namespace ns3::vacation

#endif // VACATION_PROBE_H
