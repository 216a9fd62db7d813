/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gated-limits.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <numeric>
#include <stdexcept>

namespace ns3::vacation
{

GatedLimits::GatedLimits(uint32_t slots,
                         std::vector<double> weights,
                         std::vector<Reservation> reservations)
    : m_slots(slots),
      m_weights(std::move(weights)),
      m_reservations(std::move(reservations))
{
    if (slots < 1 || slots > MAX_SLOTS || m_weights.size() > MAX_STATIONS ||
        m_weights.size() != m_reservations.size())
    {
        throw std::invalid_argument(Say("gated polling needs 1 to ",
                                        MAX_SLOTS,
                                        " slots, and a weight and a reservation for each of up to ",
                                        MAX_STATIONS,
                                        " stations"));
    }
    const double sum = std::accumulate(m_weights.begin(), m_weights.end(), 0.0);
    if (!(std::abs(sum - 1) <= 1.0001e-6) ||
        *std::min_element(m_weights.begin(), m_weights.end()) < 0)
    {
        throw std::invalid_argument(
            Say("the weights must not be negative and must sum to 1; they sum to ",
                std::setprecision(9),
                sum));
    }
    uint64_t most = 0;
    for (const auto& reservation : m_reservations)
    {
        if (reservation.slots.size() != reservation.chain.GetNPhases() ||
            reservation.chain.GetPeriod() > 1)
        {
            throw std::invalid_argument("a reservation needs a chain that is not periodic, and a "
                                        "value for each of its rows");
        }
        most += *std::max_element(reservation.slots.begin(), reservation.slots.end());
    }
    if (most > slots)
    {
        throw std::invalid_argument(
            Say("the stations may reserve ", most, " slots together, and a cycle has ", slots));
    }
}

uint32_t
GatedLimits::GetNStations() const
{
    return m_weights.size();
}

uint32_t
GatedLimits::GetSlots() const
{
    return m_slots;
}

const std::vector<double>&
GatedLimits::GetWeights() const
{
    return m_weights;
}

const std::vector<Reservation>&
GatedLimits::GetReservations() const
{
    return m_reservations;
}

uint32_t
GatedLimits::GetLimit(uint32_t station, uint32_t reserved) const
{
    // The guard keeps 0.29 times 100 at 29, and 0.333333 times 6 at 2.
    return static_cast<uint32_t>(m_weights[station] * (m_slots - reserved) * (1 + 2e-6));
}

uint32_t
GatedLimits::GetOffset(uint32_t station, uint32_t reserved) const
{
    uint32_t offset = reserved;
    for (uint32_t earlier = 0; earlier < station; ++earlier)
    {
        offset += GetLimit(earlier, reserved);
    }
    return offset;
}

} // namespace ns3::vacation
