/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_QUEUE_METER_H
#define VACATION_QUEUE_METER_H

#include "model/prediction/meter/measurement.h"
#include "model/prediction/ticks.h"

#include <map>
#include <string>

namespace ns3::vacation
{

/// The delays, lengths and losses of one queue, simulated or predicted.
class QueueMeter
{
  public:
    /// Start at @p now with @p waiting packets, which count as offered.
    void Inherit(Ticks now, uint64_t waiting);

    /// A packet is offered.
    void NoteArrival(Ticks now);

    /// A packet leaves the queue; @p delay is the time that the mechanism's model is about.
    void NoteDelivery(Ticks now, Ticks wait, Ticks delay);

    /// A packet that was offered is dropped.
    void NoteDrop(Ticks now, const char* reason);

    /// @return the packets offered, delivered, dropped and still queued
    PacketCounts GetCounts() const;

    /// @return the packets that are queued now
    uint64_t GetQueued() const;

    /// @return the time average from the first arrival to the last event, or to @p end if any wait
    Estimate GetMeanQueue(Ticks end, Transient transient) const;

    /// @return the longest wait of a delivered packet
    Estimate GetMaxWait() const;

    /// @return the most packets that were queued at once, with one that has just been admitted
    Estimate GetMaxQueue() const;

    DistributionEstimator delays;    //!< Of delivered packets
    DistributionEstimator queueSeen; //!< Packets that an arrival finds queued
    MeanEstimator losses;            //!< One for each drop, zero for each delivery
    std::map<std::string, uint64_t, std::less<>> drops; //!< By reason

  private:
    /// Add the time since the last event to the queue's average.
    void Advance(Ticks now);

    MeanEstimator m_queue;   //!< Packets queued, over time
    Ticks m_lastEvent{0};    //!< The last change of the queue
    Ticks m_maxWait{0};      //!< The longest wait
    uint64_t m_offered{0};   //!< Packets offered
    uint64_t m_delivered{0}; //!< Packets delivered
    uint64_t m_queued{0};    //!< Packets queued
    uint64_t m_maxQueued{0}; //!< The most, before the last event
};

} // namespace ns3::vacation

#endif // VACATION_QUEUE_METER_H
