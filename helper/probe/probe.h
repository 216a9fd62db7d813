/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PROBE_H
#define VACATION_PROBE_H

#include "helper/monitor/flow-description.h"
#include "model/prediction/comparison.h"
#include "model/prediction/predict.h"

#include "ns3/object.h"

#include <deque>
#include <functional>
#include <memory>

namespace ns3::vacation
{

/**
 * Joins one installed mechanism to its model.
 *
 * A probe only listens and describes. The module's own are listed in probe-table.cc; users derive
 * from MechanismProbe.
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

    /// All that the engine is told.
    struct Description
    {
        std::shared_ptr<const Mechanism> mechanism; //!< The settings
        std::string settings;                       //!< Changes whenever they do
        Traffic traffic;                            //!< A flow for each subject
        uint32_t first{0}; //!< The flow of the first subject, among those of a whole network
    };

    /// Make the mechanism read its settings, if the simulation has not started yet.
    virtual void Prepare();

    /// @return the mechanism and its traffic, as of the last Prepare
    virtual Description Describe() = 0;

    /// @return what the run has given so far
    virtual Measurement Measure(uint32_t subject,
                                const Questions& questions,
                                Transient transient) = 0;

    /// @return subjects that follow all others, and that the engine does not predict
    virtual std::vector<Report::Subject> ListExtras(const Description& description, Halves halves);

    /// @return the packets of a subject
    SubjectMonitor& GetMonitor(uint32_t subject);

    /// If set, it is called with each packet that leaves or is dropped.
    std::function<void(uint32_t subject, const PacketRecord&)> onPacket;

    std::shared_ptr<Memo> memo{std::make_shared<Memo>()}; //!< The work of its last prediction
    std::unique_ptr<Probe> extension; //!< If set, its one subject joins this probe's first

  protected:
    /// @return the flow of each subject, in a run that ends at @p end
    Traffic DescribeTraffic(Ticks end);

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
    std::deque<SubjectMonitor> m_monitors;                         //!< By subject
    std::vector<std::function<void()>> m_disconnect;               //!< Undoes each Listen
};

} // namespace ns3::vacation

#endif // VACATION_PROBE_H
