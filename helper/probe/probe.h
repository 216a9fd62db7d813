/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PROBE_H
#define VACATION_PROBE_H

#include "helper/probe/forecast.h"
#include "helper/probe/traffic-survey.h"
#include "model/analysis/run-length/run-length.h"

#include "ns3/object.h"

#include <deque>
#include <functional>
#include <memory>

namespace ns3::vacation
{

/**
 * Joins one installed mechanism to its model.
 *
 * A probe only listens. The module's own are listed in probe-table.cc; users derive from
 * MechanismProbe.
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

    /// @return whether @p subject is in the report; by default each is
    virtual bool IsReported(uint32_t subject);

    /// @return a subject's name
    virtual std::string GetName(uint32_t subject) const;

    /// Start to follow the mechanism, which may be running already.
    virtual void Start();

    /// Add a source to those of a subject; null takes them all away.
    void Declare(uint32_t subject, Ptr<Application> source);

    /// Make the mechanism read its settings, if the simulation has not started yet.
    virtual void Prepare() = 0;

    /// @return what the run has given so far
    virtual Measurement Measure(uint32_t subject,
                                const Questions& questions,
                                Transient transient) = 0;

    /// Fill @p forecast with the model's values. @throws ModelTooLarge
    virtual void Predict(uint32_t subject,
                         const Arrivals& traffic,
                         const Questions& questions,
                         Forecast& forecast) = 0;

    /// @return how long a run of the surveyed traffic must be; with no rate, no run is long enough
    QueueMemory Recall(uint32_t subject, const TrafficSurvey& survey);

    /// @return whether Replay can predict for the traffic of @p survey
    virtual bool CanReplay(uint32_t subject, const TrafficSurvey& survey) const;

    /// @return the recursion's values on the traced arrivals, or on a capture that is yet to run
    virtual Forecast Replay(uint32_t subject,
                            const TrafficSurvey& survey,
                            const Questions& questions);

    /// @return whether Sample can predict a subject whose law is declared
    virtual bool CanSample(uint32_t subject) const;

    /// @return the recursion's values on a sample of the declared law
    virtual Forecast Sample(uint32_t subject, const Questions& questions);

    /// Add the bounds for the arrivals that came to a steady-state @p forecast.
    virtual void AddBounds(uint32_t subject, Forecast& forecast) const;

    /// @return what a reader must know of how @p traffic is sent, whatever the method
    virtual std::vector<std::string> Remark(const Arrivals& traffic) const;

    /// @return whether the model has no place for the phases of @p traffic
    virtual bool AssumesPoisson(uint32_t subject, const Arrivals& traffic) const;

    /// @return how a control queue serves at the subject's load, if one helps with the first metric
    virtual std::optional<ShadowQueue::Service> GetShadowService(uint32_t subject,
                                                                 const Arrivals& traffic) const;

    /// @return the number of verdicts that Amend may add
    virtual std::size_t CountAdded(const Questions& questions) const;

    /// Add to the first subject's @p result what lies outside its queue, with each verdict at @p
    /// risk.
    virtual void Amend(const Questions& questions,
                       Halves halves,
                       double risk,
                       Report::Subject& result);

    /// @return simulated curves, which follow all other subjects of the report
    virtual std::vector<Report::Subject> ListCurves() const;

    /// @return the packets of a subject
    SubjectWatch& GetWatch(uint32_t subject);

    /// If set, it is called with each packet that leaves or is dropped.
    std::function<void(uint32_t subject, const PacketRecord&)> onPacket;

  protected:
    friend class PathWatch;
    friend class WireWatch;

    /// @return the memory of a subject's queue; by default none, which leaves it to the batches
    /// @throws std::invalid_argument or ModelTooLarge if it cannot be told
    virtual QueueMemory Sketch(uint32_t subject, const Arrivals& traffic);

    /// Connect to a trace source for as long as the probe exists.
    void Listen(Ptr<Object> object, const std::string& source, const CallbackBase& callback);

    /// Call @p hear with a sentence for each setting of @p object that changes during the run.
    void ListenToChanges(Ptr<Object> object, std::function<void(const std::string&)> hear);

    /// @return a sentence if time averages from @p start to @p end cover a silence that Poisson
    /// traffic would not have, and that is over @p share of that time
    std::vector<std::string> FindSilence(uint32_t subject, Ticks start, Ticks end, double share);

    /// The reasons of drop that each method knows.
    struct KnownDrops
    {
        std::vector<std::string> byBoth;      //!< The steady-state model and the recursion
        std::vector<std::string> byRecursion; //!< The recursion alone
    };

    /// Tell @p measurement of each reason of drop that a method does not know.
    void CheckDrops(uint32_t subject, const KnownDrops& known, Measurement& measurement);

  private:
    std::deque<std::function<void(const std::string&)>> m_hearers; //!< Those of ListenToChanges
    std::deque<SubjectWatch> m_watches;                            //!< By subject
    std::vector<std::function<void()>> m_disconnect;               //!< Undoes each Listen
};

} // namespace ns3::vacation

#endif // VACATION_PROBE_H
