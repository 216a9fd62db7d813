/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PROBE_SET_H
#define VACATION_PROBE_SET_H

#include "helper/probe/assessment.h"

#include <fstream>
#include <stdexcept>

namespace ns3::vacation
{

/// The probes behind one AnalyticPredictorHelper.
class ProbeSet
{
  public:
    /// Add the probe of @p mechanism. A mechanism that has one already keeps it.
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

    /// Put @p name before the names of a mechanism's subjects.
    void SetName(Ptr<Object> mechanism, const std::string& name);

    /// Give each subject a control variate, where one is valid. Call it before the run.
    void ReduceVariance();

    /// Call @p ring after @p arrivals, and again after as many as it returns. Zero turns it off.
    void SetAlarm(uint64_t arrivals, std::function<uint64_t()> ring);

    /// @return the sum of one of SubjectWatch's counts, over the subjects that the alarm covers
    uint64_t Count(const std::string& name) const;

    /// @return the estimate of each subject's first metric
    std::vector<Estimate> GetFirstEstimates();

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

    /// @return the assessment of each subject of each mechanism
    std::vector<Assessment> Assess(Halves halves);

    /// @return what tells the subjects of the mechanism at @p index from those of the others
    std::string GetPrefix(std::size_t index) const;

    /// Make every probe write to the packet trace, if that is open.
    void ConnectPacketTrace();

    /// Write a row of the packet trace.
    void WriteRow(std::size_t index, uint32_t subject, const PacketRecord& record);

    std::vector<Entry> m_entries;               //!< In order of installation
    std::vector<const SubjectWatch*> m_watches; //!< Those that the alarm covers
    Alarm m_alarm;                              //!< Shared by the watches
    Questions m_questions;                      //!< What the user asks
    std::string m_sizeLimit;                    //!< What GetSizeLimit returns
    std::string m_tracePath;                    //!< The packet trace's file
    std::ofstream m_trace;                      //!< The packet trace
};

} // namespace ns3::vacation

#endif // VACATION_PROBE_SET_H
