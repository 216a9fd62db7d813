/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POLLING_BOUND_H
#define VACATION_POLLING_BOUND_H

#include "model/analysis/polling/polling-recursion.h"
#include "model/analysis/recursion/worst-case.h"

namespace ns3::vacation
{

/**
 * The worst case of a polled station, over all offsets of the gate and all runs of reservations.
 *
 * With its least limit K in every cycle, a packet's gate comes at most a cycle after its arrival
 * or after the gate of the Kth packet before it. Larger limits only move a packet forward.
 */
class PollingWorstCase : public WorstCase
{
  public:
    /// @param range the station's slots, with a least limit above zero @param slot a slot's length
    /// @param slots the slots of a cycle
    PollingWorstCase(const SlotRange& range, Ticks slot, uint32_t slots);

  private:
    std::optional<Ticks> FindLatestStart(const TracedPacket& packet) override;

    SlotRange m_range;         //!< The station's slots
    Ticks m_slot;              //!< The length of a slot
    Ticks m_cycle;             //!< That of a cycle
    int64_t m_packets{0};      //!< Packets so far
    std::deque<Ticks> m_gates; //!< The latest gates of the last K
    SlidingMaximum m_lags;     //!< By packet, its latest gate less a slot for each before it
};

} // namespace ns3::vacation

#endif // VACATION_POLLING_BOUND_H
