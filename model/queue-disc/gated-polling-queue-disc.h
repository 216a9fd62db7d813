/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATED_POLLING_QUEUE_DISC_H
#define VACATION_GATED_POLLING_QUEUE_DISC_H

#include "ns3/gated-polling-state.h"
#include "ns3/list-value.h"
#include "ns3/timed-server-queue-disc.h"

#include <deque>

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Globally gated polling of the classes on one link, with the timing of Saffer and Telek.
 *
 * A cycle is the gate, the reserved slots, and then each class's limit of slots in turn. A packet
 * takes one slot, and unused slots still pass. A packet that arrives at the gate's very instant is
 * behind it. Packet filters, or else a TrafficClassTag, choose the class.
 */
class GatedPollingQueueDisc : public TimedServerQueueDisc
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// @return the rule that the attributes describe
    vacation::GatedLimits GetLimits() const;

    /// Fix the random streams, starting at @p stream. @return the number of streams used
    int64_t AssignStreams(int64_t stream) override;

    void Describe(vacation::ServerState& state) const override;

    /// Signature of GateSample: @p cycle stands for @p cycles, which are several in a long silence.
    using GateSampleTracedCallback = void (*)(const vacation::GatedCycle& cycle, uint64_t cycles);

    /// Drop reason: the packet takes longer to send than a slot.
    static constexpr const char* NEVER_FITS_DROP = "Longer than a slot";

    /// Drop reason: the class's limit is zero in every cycle.
    static constexpr const char* NO_SLOTS_DROP = "No slots";

  protected:
    void DoDispose() override;

  private:
    void Configure() override;
    void Reconfigure() override;
    bool DoEnqueue(Ptr<QueueDiscItem> item) override;
    Ptr<QueueDiscItem> DoDequeue() override;

    /// Pass the gates up to @p now. An empty disc has no timer.
    void CatchUp(Time now) override;

    uint32_t m_stations;                       //!< Number of classes
    Time m_slot;                               //!< Length of a slot
    uint32_t m_slots;                          //!< Slots of a cycle
    vacation::NumberListValue m_weights;       //!< The Weights attribute
    vacation::ReservationListValue m_reserved; //!< The Reserved attribute
    uint32_t m_defaultClass;                   //!< Class of unmatched packets

    vacation::GatedLimits m_limits;           //!< The rule
    vacation::ReservationChains m_chains;     //!< The reservations
    std::vector<Ptr<InternalQueue>> m_queues; //!< By class
    uint32_t m_leastReserved{0};              //!< The least sum of the reservations
    uint32_t m_stride{0}; //!< The last gate stood for two to this power of cycles
    Time m_nextGate;      //!< Start of the next cycle
    std::deque<std::pair<Time, uint32_t>> m_plan; //!< This cycle's remaining starts and classes

    TracedCallback<const vacation::GatedCycle&> m_gateTrace;             //!< Gate
    TracedCallback<const vacation::GatedCycle&, uint64_t> m_sampleTrace; //!< GateSample
};

} // namespace ns3

#endif // VACATION_GATED_POLLING_QUEUE_DISC_H
