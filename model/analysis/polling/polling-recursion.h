/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POLLING_RECURSION_H
#define VACATION_POLLING_RECURSION_H

#include "model/analysis/recursion/link-recursion.h"

#include "ns3/gated-limits.h"

#include <deque>

namespace ns3::vacation
{

/// The slots that a station can get, over all sums that the reservations can have.
struct SlotRange
{
    uint32_t leastLimit;   //!< Its smallest limit
    uint32_t largestLimit; //!< Its largest
    uint32_t latestOffset; //!< The most slots from the gate to its first
};

/// @return the range of each station
std::vector<SlotRange> GetSlotRanges(const GatedLimits& limits);

/// Hears of a station's gates. A QueueListener that is one too is told of them.
class GateListener
{
  public:
    virtual ~GateListener() = default;

    /// A gate passes, and stands for some cycles.
    virtual void OnGate(uint32_t queued, uint32_t limit, uint64_t cycles) = 0;
};

/// The stations behind a global gate.
class PollingRecursion : public LinkRecursion
{
  public:
    /**
     * @param limits the rule
     * @param slot the length of a slot
     * @param start the first gate
     * @param listeners hear the results of the first stations; the others get no packets
     * @param draws the reserved slots of each cycle
     */
    PollingRecursion(const GatedLimits& limits,
                     Ticks slot,
                     Ticks start,
                     const std::vector<QueueListener*>& listeners,
                     DrawSource& draws);

    bool Advance(Ticks time) override;
    bool Queue(uint32_t subject, const TracedPacket& packet) override;

    void Resume(const ServerState& state) override;

  private:
    /// One station.
    struct Station
    {
        QueueListener* listener;          //!< Hears the results
        GateListener* gates;              //!< The same, or null
        bool hasSlots;                    //!< Whether its limit is ever above zero
        std::deque<TracedPacket> waiting; //!< Its packets
        uint32_t granted;                 //!< Those that may still go in this cycle
        Ticks nextSlot;                   //!< When the next of these goes
    };

    GatedLimits m_limits;            //!< The rule
    Ticks m_slot;                    //!< The length of a slot
    Ticks m_cycle;                   //!< That of a cycle
    Ticks m_nextGate;                //!< The next gate
    DrawSource& m_draws;             //!< The reserved slots
    std::vector<Station> m_stations; //!< In the order of their turns
    std::size_t m_turn;              //!< The first that may have a grant left
    uint64_t m_waiting{0};           //!< Packets at all of them
};

} // namespace ns3::vacation

#endif // VACATION_POLLING_RECURSION_H
