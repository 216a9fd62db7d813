/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATED_LIMITS_H
#define VACATION_GATED_LIMITS_H

#include "ns3/phase-chain.h"

#include <cstdint>

namespace ns3::vacation
{

/// The slots that a station reserves for real-time traffic, as a Markov chain over the cycles.
struct Reservation
{
    std::vector<uint32_t> slots{0}; //!< By phase
    PhaseChain chain;               //!< The phases

    /// @return whether the slots and the chains are equal
    bool operator==(const Reservation& other) const
    {
        return slots == other.slots && chain == other.chain;
    }
};

/**
 * The rule of Saffer and Telek's globally gated polling.
 *
 * A cycle's slots go first to the reservations. The rest are shared by weight, and a station may
 * send up to its limit of the packets that it held at the gate.
 */
class GatedLimits
{
  public:
    static constexpr uint32_t MAX_STATIONS = 1000; //!< Most stations
    static constexpr uint32_t MAX_SLOTS = 100000;  //!< Most slots in a cycle

    GatedLimits() = default;

    /// @throws std::invalid_argument unless the weights sum to 1 and the reservations always fit
    GatedLimits(uint32_t slots, std::vector<double> weights, std::vector<Reservation> reservations);

    /// @return the number of stations
    uint32_t GetNStations() const;

    /// @return the slots c of a cycle
    uint32_t GetSlots() const;

    /// @return the weight of each station
    const std::vector<double>& GetWeights() const;

    /// @return the reservation of each station
    const std::vector<Reservation>& GetReservations() const;

    /// @return a station's limit K_i, by the paper's eq. 1, when @p reserved slots are taken in all
    uint32_t GetLimit(uint32_t station, uint32_t reserved) const;

    /// @return the slots from the gate to a station's first
    uint32_t GetOffset(uint32_t station, uint32_t reserved) const;

  private:
    uint32_t m_slots{0};                     //!< Slots of a cycle
    std::vector<double> m_weights;           //!< By station
    std::vector<Reservation> m_reservations; //!< By station
};

} // namespace ns3::vacation

#endif // VACATION_GATED_LIMITS_H
