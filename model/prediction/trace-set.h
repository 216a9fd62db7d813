/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TRACE_SET_H
#define VACATION_TRACE_SET_H

#include "model/prediction/replay.h"

namespace ns3::vacation
{

/// The forecasts of some subjects.
using Forecasts = std::map<uint32_t, Forecast>;

/// @return the means of the main values of @p passes; if they are @p independent, with their errors
Forecasts AverageEach(const std::vector<Forecasts>& passes, bool independent);

/// The packets of a subject that are known ahead of a run, with those of the subjects that move it.
class TraceSet
{
  public:
    /// Gather the packets. The arguments must outlive this object.
    TraceSet(const Mechanism& mechanism,
             const Traffic& traffic,
             uint32_t subject,
             const Questions& questions);

    /**
     * Replay them. A search's replay ends as soon as a limit is broken.
     * @param start if set, the time to which the first arrival is moved
     * @param seed picks the mechanism's draws
     * @param withBounds whether to follow the worst cases too
     * @return the values of each subject whose packets are no sample, or that has a limit
     */
    Forecasts Run(std::optional<Ticks> start, uint64_t seed, bool withBounds);

    /// @return the bounds of the first subject, as soon as they are known or break a limit
    Forecast FindBounds() const;

    /// @return the metric that the subjects' replays are mainly about
    Metric GetMain() const;

    bool isRandom{false};   //!< Whether the mechanism's draws differ by the seed
    bool hasSamples{false}; //!< Whether chance has a part in the packets
    uint64_t packets{0};    //!< In one replay
    uint64_t steps{0};      //!< The work of all replays so far

  private:
    /// Call @p visit with each subject and packet in order of time, until it returns false.
    template <typename Visit>
    void ForEach(const Visit& visit) const;

    /// Add the first packets of the law of @p subject, up to @p most of them or the time @p end.
    void AddSample(uint32_t subject, double most, Ticks end);

    /// @return the limit that the packets of @p queue have broken, whatever follows
    std::optional<Limit> FindBroken(const QueueMeter& queue) const;

    const Mechanism& m_mechanism;     //!< The settings
    const Traffic& m_traffic;         //!< The flows
    const Questions& m_questions;     //!< What is asked
    uint32_t m_subject;               //!< The subject that was asked for
    std::vector<uint32_t> m_reported; //!< Those that get values
    uint32_t m_subjects{0};           //!< One more than the last that gets packets
    /// The packets, unless they are those of one capture, which is read each time
    std::vector<std::pair<FlowPacket, uint32_t>> m_merged;
};

} // namespace ns3::vacation

#endif // VACATION_TRACE_SET_H
