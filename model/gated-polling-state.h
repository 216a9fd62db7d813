/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATED_POLLING_STATE_H
#define VACATION_GATED_POLLING_STATE_H

#include "ns3/gated-limits.h"
#include "ns3/random-variable-stream.h"
#include "ns3/setting-text.h"

namespace ns3::vacation
{

/// @return the reservation of each of @p stations, from "values:matrix/values:matrix/..."
std::vector<Reservation> ReadReservations(const SettingText& text, uint32_t stations);

/// @return @p reservations as the text that ReadReservations reads
std::string ToSettingText(const std::vector<Reservation>& reservations);

/// @return the rule that these settings describe; weights that are not set are equal
/// @throws std::invalid_argument naming the setting at fault
GatedLimits ReadGatedLimits(uint32_t stations,
                            const SettingText& slots,
                            const SettingText& weights,
                            const SettingText& reserved);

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
