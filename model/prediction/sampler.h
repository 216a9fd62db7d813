/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SAMPLER_H
#define VACATION_SAMPLER_H

#include "model/analysis/arrivals/arrival-sample.h"
#include "model/prediction/gap-controls.h"
#include "model/prediction/replay.h"

#include <queue>

namespace ns3::vacation
{

/// A mechanism's recursion, and the samples of declared laws that feed it.
class Sampler
{
  public:
    /// One subject.
    struct Lane
    {
        uint32_t subject;                      //!< Which
        const Flow& flow;                      //!< Its traffic
        std::unique_ptr<ArrivalSample> sample; //!< Draws that
        ArrivalSample::Frame next;             //!< Its next packet
        const QueueMeter& queue;               //!< Its queue
        std::optional<GapControls> controls;   //!< Cut its noise, if they can
        uint64_t packets{0};                   //!< Those offered
        QueueMemory memory{};                  //!< How long its sample must be, once that is set
    };

    /// Start with no packets. @p traffic must outlive this object.
    Sampler(const Mechanism& mechanism,
            const Traffic& traffic,
            const std::vector<uint32_t>& subjects,
            const Questions& questions);

    /// Offer @p packets more. @return false if Time or the memory for a queue ends first
    bool Run(uint64_t packets);

    /// @return the work so far, in Poisson packets through a link's recursion
    double GetWork() const;

    /// @return the part of the sample that counts
    Coverage GetCoverage() const;

    /// @return the estimates of @p lane
    Measurement Measure(const Lane& lane, const Questions& questions) const;

    std::shared_ptr<Replay> replay; //!< The recursion
    std::vector<Lane> lanes;        //!< The subjects
    bool isRandom;                  //!< Whether another seed would give other values

  private:
    using Arrival = std::pair<double, std::size_t>; //!< A time, and its lane

    std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> m_order; //!< The next ones
    double m_drawCost; //!< The work of a step that is no packet
    Ticks m_end{0};    //!< The last arrival
};

} // namespace ns3::vacation

#endif // VACATION_SAMPLER_H
