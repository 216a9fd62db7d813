/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PROBE_SET_H
#define VACATION_PROBE_SET_H

#include "helper/probe/probe.h"
#include "model/prediction/comparison.h"

#include <fstream>
#include <stdexcept>

namespace ns3::vacation
{

/// The probes behind one AnalyticPredictorHelper.
class ProbeSet
{
  public:
    /// Add the probe of @p mechanism. A mechanism that has one already keeps it; flows have null.
    void Add(Ptr<Object> mechanism, std::unique_ptr<Probe> probe);

    /// @return the probe of @p mechanism, or null
    Probe* Find(Ptr<Object> mechanism) const;

    /// @return the questions, for a change
    Questions& ChangeQuestions();

    /// Write a CSV row for each packet to @p path. @throws std::runtime_error
    void OpenPacketTrace(const std::string& path);

    /// @return why a subject of the last report has no prediction, if for its model's size
    const std::string& GetSizeLimit() const;

    /// @return the report, with "differs" by chance at @p risk
    /// @throws std::runtime_error if the packet trace could not be written
    Report GetReport(Halves halves, double risk);

    /// Add a @p limit on the expectation over the subjects, which have @p weights in the report's
    /// order.
    void AddTarget(const Limit& limit, const std::vector<double>& weights);

    /// Predict from any start of the traffic, before the run. @return the targets that are missed
    std::vector<std::string> ListMisses();

    /// Put @p name before the names of a mechanism's subjects.
    void SetName(Ptr<Object> mechanism, const std::string& name);

    /// Give each subject a control variate, where one is valid. Call it before the run.
    void ReduceVariance();

    /// Call @p ring after @p arrivals, and again after as many as it returns. Zero turns it off.
    void SetAlarm(uint64_t arrivals, std::function<uint64_t()> ring);

    /// @return the packets of the subjects that the alarm covers
    PacketCounts Count() const;

    /// @return the estimate of each subject's main metric
    std::vector<Estimate> GetFirstEstimates();

    std::shared_ptr<Probe> lineFlows; //!< Follows the network for all pseudowires, if there is one

  private:
    /// A mechanism and what is known about it.
    struct Entry
    {
        Ptr<Object> mechanism;        //!< The mechanism
        std::unique_ptr<Probe> probe; //!< Its probe

        std::string name; //!< The user's name for it, or empty
    };

    /// Call @p visit with each subject of each mechanism, once these have read their settings.
    void ForEachSubject(const std::function<void(Entry&, uint32_t)>& visit);

    /// One subject of a probe or of its extension, with its measurement beside its forecast.
    struct Assessment
    {
        std::size_t index;     //!< The mechanism
        uint32_t subject;      //!< The subject
        bool isExtension;      //!< Whether it joins the mechanism's first
        Comparison comparison; //!< The values
    };

    /// Add the assessments of @p probe, which is of the mechanism at @p index, to @p assessments.
    void Assess(std::size_t index,
                Probe& probe,
                Probe::Description& description,
                Halves halves,
                std::vector<Assessment>& assessments);

    /// @return what tells the subjects of the mechanism at @p index from those of the others
    std::string GetPrefix(std::size_t index) const;

    /// Make every probe write to the packet trace, if that is open.
    void ConnectPacketTrace();

    /// Write a row of the packet trace.
    void WriteRow(std::size_t index, uint32_t subject, const PacketRecord& record);

    std::vector<Entry> m_entries;                                 //!< In order of installation
    std::vector<const SubjectMonitor*> m_monitors;                //!< Those that the alarm covers
    Alarm m_alarm;                                                //!< Shared by the monitors
    Questions m_questions;                                        //!< What the user asks
    std::vector<std::pair<Limit, std::vector<double>>> m_targets; //!< Each with its weights
    std::string m_sizeLimit;                                      //!< What GetSizeLimit returns
    std::string m_tracePath;                                      //!< The packet trace's file
    std::ofstream m_trace;                                        //!< The packet trace
};

} // namespace ns3::vacation

#endif // VACATION_PROBE_SET_H
