/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATED_UPLINK_SCHEDULER_H
#define VACATION_GATED_UPLINK_SCHEDULER_H

#include "ns3/cell-uplink-scheduler.h"
#include "ns3/gated-polling-state.h"
#include "ns3/list-value.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * The globally gated uplink scheduler of Saffer and Telek, for a WimaxCell.
 *
 * The uplink subframe opens with the gate and a poll for every station. The reserved slots follow,
 * for UGS and rtPS, and then each station's limit of slots. There nrtPS sends what it held at the
 * previous frame's gate, and best effort gets what is left. Unused slots pass, so no station's
 * data moves another's. A slot carries one PDU; a longer packet is fragmented.
 */
class GatedUplinkScheduler : public CellUplinkScheduler
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    int64_t AssignStreams(int64_t stream) override;

    /// @return the rule; valid after Prepare
    const vacation::GatedLimits& GetLimits() const;

    /// @return whether the reservations follow the real-time flows, and not the chains
    bool IsDemandDriven() const;

    /// @return the symbols of polls and guards before a station's real-time or other slots
    uint32_t GetOverhead(uint32_t station, bool realTime) const;

    /// Signature of Grant: a flow of @p type gets @p slots, from the uplink symbol @p start.
    using GrantTracedCallback = void (*)(uint32_t station,
                                         ServiceFlow::SchedulingType type,
                                         uint32_t start,
                                         uint32_t slots);

  private:
    uint32_t Configure() override;
    void Allocate(uint32_t end) override;

    /// @throws std::invalid_argument if a UGS flow gathers more in a sleep than can be sent after
    /// it
    void CheckSleepers() const;

    /// Find the stations whose limit is always zero. @throws std::invalid_argument if one needs it
    void CheckLimits();

    /// @return the slots that a flow could use in this frame
    uint32_t GetDemand(const vacation::CellStation& station, const vacation::WimaxFlow& flow) const;

    /// @return each station's real-time demand, cut to the cycle
    std::vector<uint32_t> GetReservedByDemand() const;

    /// Share @p slots, from the symbol @p start, among a station's flows of @p types in order.
    /// @return the slots that the first type asked for, and those that it got
    std::pair<uint32_t, uint32_t> Share(vacation::CellStation& station,
                                        const std::vector<ServiceFlow::SchedulingType>& types,
                                        uint32_t start,
                                        uint32_t slots);

    uint32_t m_slots;                          //!< Slots of a frame
    uint32_t m_packetSize;                     //!< Bytes of a slot
    vacation::NumberListValue m_weights;       //!< The Weights attribute
    vacation::ReservationListValue m_reserved; //!< The Reserved attribute

    vacation::GatedLimits m_limits;       //!< The rule
    vacation::ReservationChains m_chains; //!< The reservations
    std::vector<uint32_t> m_overheads;    //!< Before each real-time region, then each other one
    std::vector<std::string> m_shutOut;   //!< By station, why its limit is always zero; or empty

    TracedCallback<const vacation::GatedCycle&> m_gateTrace; //!< Gate
    TracedCallback<uint32_t, ServiceFlow::SchedulingType, uint32_t, uint32_t>
        m_grantTrace; //!< Grant
};

} // namespace ns3

#endif // VACATION_GATED_UPLINK_SCHEDULER_H
