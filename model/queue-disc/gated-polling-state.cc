/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gated-polling-state.h"

#include "ns3/log.h"

namespace ns3::vacation
{

NS_LOG_COMPONENT_DEFINE("ReservationChains");

ReservationChains::ReservationChains()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

int64_t
ReservationChains::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
ReservationChains::Restart()
{
    m_walks.clear();
}

const std::vector<uint32_t>&
ReservationChains::Step(const GatedLimits& limits, uint32_t exponent)
{
    NS_LOG_FUNCTION(this << exponent);
    m_slots.resize(limits.GetNStations());
    for (std::size_t i = 0; i < m_slots.size(); ++i)
    {
        const auto& reservation = limits.GetReservations()[i];
        if (i == m_walks.size())
        {
            m_walks.emplace_back(reservation.chain);
        }
        else if (reservation.slots.size() > 1)
        {
            m_walks[i].Step(exponent, m_random->GetValue());
        }
        m_slots[i] = reservation.slots[m_walks[i].GetPhase()];
    }
    return m_slots;
}

} // namespace ns3::vacation
