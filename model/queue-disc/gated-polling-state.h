/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATED_POLLING_STATE_H
#define VACATION_GATED_POLLING_STATE_H

#include "ns3/gated-lists.h"
#include "ns3/random-variable-stream.h"

namespace ns3::vacation
{

/// The reservation chains of a running scheduler. Each starts in its first phase.
class ReservationChains
{
  public:
    ReservationChains();

    /// Fix the random stream. @return the number of streams used
    int64_t AssignStreams(int64_t stream);

    /// Make the next step the first, for other chains.
    void Restart();

    /// Go on by two to the power of @p exponent cycles. @return each station's reserved slots then
    const std::vector<uint32_t>& Step(const GatedLimits& limits, uint32_t exponent = 0);

  private:
    Ptr<UniformRandomVariable> m_random; //!< Drives the chains
    std::vector<PhaseWalk> m_walks;      //!< By station
    std::vector<uint32_t> m_slots;       //!< By station
};

/// What a gated scheduler decides for one station in one cycle.
struct GatedCycle
{
    Time gate;         //!< The instant of the gate
    uint32_t station;  //!< The station
    uint32_t queued;   //!< Its packets that had passed the gate and were not yet granted
    uint32_t reserved; //!< Its reserved slots
    uint32_t limit;    //!< Its limit K_i
    uint32_t granted;  //!< The packets that it may send
};

/// Signature of a Gate trace source.
using GatedCycleTracedCallback = void (*)(const GatedCycle& cycle);

} // namespace ns3::vacation

#endif // VACATION_GATED_POLLING_STATE_H
