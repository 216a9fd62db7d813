/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_QUEUE_DISC_H
#define VACATION_CYCLE_QUEUE_DISC_H

#include "ns3/cycle-schedule.h"
#include "ns3/gate-text.h"
#include "ns3/list-value.h"
#include "ns3/timed-server-queue-disc.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Splits a link among classes by windows in a fixed cycle: one for each Parallel Internet, or those
 * of a gate control list.
 *
 * A packet starts only if it ends inside a window of its class, and of those that could, the
 * highest class goes. Unused time is not lent, so only classes that are open together affect each
 * other. Packet filters, a TrafficClassTag or a priority choose the class. Each class keeps its
 * packets in a child disc; a class that was given none gets a FIFO.
 */
class CycleQueueDisc : public TimedServerQueueDisc
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// @return the timetable that the attributes describe
    vacation::CycleSchedule GetSchedule() const;
    /// @return how many packets of a class may wait, if that is limited; valid once initialized
    std::optional<uint32_t> GetBuffer(uint32_t classIndex) const;

    /// @return the list of the attribute Gates, or null if Windows and Gaps give the schedule
    const vacation::GateList* GetGates() const;
    /// @return the longest packet that a class takes, if its gate list limits that
    std::optional<uint32_t> GetMaxSdu(uint32_t classIndex) const;

    /// Signature of WindowEdge: a class's window opens or closes.
    using WindowEdgeTracedCallback = void (*)(uint32_t classIndex, bool open);

    /// Drop reason: the packet takes longer to send than its class's whole window.
    static constexpr const char* NEVER_FITS_DROP = "Longer than its window";
    /// Drop reason: the packet is longer than its class's max-sdu.
    static constexpr const char* MAX_SDU_DROP = "Longer than max-sdu";

  protected:
    void DoDispose() override;

  private:
    void Configure() override;
    /// Take up a new MaxSize of a class's FIFO, which announces no change itself.
    void FollowChild(uint32_t classIndex);
    void Reconfigure() override;
    std::optional<std::pair<uint32_t, uint32_t>> FindOwnFraming() const override;
    int32_t MapPriority(const QueueDiscItem& item) const override;
    /// @return the timetable, worked out from the attributes
    vacation::CycleSchedule MakeSchedule() const;
    bool DoEnqueue(Ptr<QueueDiscItem> item) override;
    Ptr<QueueDiscItem> DoDequeue() override;

    /// Pass a child's drop on, with its class.
    static void NoteChildDrop(CycleQueueDisc* disc,
                              uint32_t classIndex,
                              Ptr<const QueueDiscItem> item,
                              const char* reason);
    /// Drop what no longer fits its window. @return whether the next packet may start at @p now
    bool HasPacketThatFits(uint32_t classIndex, Time now);

    /// Set the timer for the next opening of a window that has packets.
    void WakeAtNextBacklog();
    /// Schedule the first edge at or after @p from, if WindowEdge has a listener.
    void WatchEdges(Time from);
    /// Trace the edges of this instant.
    void TraceEdges();

    vacation::TimeListValue m_windows;     //!< The Windows attribute
    vacation::GateListValue m_gates;       //!< The Gates attribute
    vacation::TimeListValue m_gaps;        //!< The Gaps attribute
    vacation::LimitListValue m_bufferList; //!< The Buffers attribute
    Time m_offset;                         //!< Start of a cycle
    uint32_t m_defaultClass;               //!< Class of unmatched packets

    vacation::CycleSchedule m_schedule;             //!< The timetable
    std::vector<std::optional<uint32_t>> m_buffers; //!< Limit of each class
    std::vector<Ptr<QueueDisc>> m_children;         //!< Queue of each class
    std::vector<uint32_t>
        m_childLimits;               //!< The packets that each queue was last seen to hold at most
    std::vector<uint32_t> m_largest; //!< Largest packet that each class has queued
    EventId m_edgeEvent;             //!< Next traced edge
    TracedCallback<uint32_t, bool> m_edgeTrace; //!< WindowEdge
};
} // namespace ns3

#endif // VACATION_CYCLE_QUEUE_DISC_H
