/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "polling-bound.h"

namespace ns3::vacation
{

PollingWorstCase::PollingWorstCase(const SlotRange& range, Ticks slot, uint32_t slots)
    : m_range(range),
      m_slot(slot),
      m_cycle(slot * slots)
{
}

std::optional<Ticks>
PollingWorstCase::FindLatestStart(const TracedPacket& packet)
{
    if (packet.service > m_slot)
    {
        return std::nullopt;
    }
    Ticks gate = packet.arrival + m_cycle;
    if (m_gates.size() == m_range.leastLimit)
    {
        gate = std::max(gate, m_gates.front() + m_cycle);
        m_gates.pop_front();
    }
    m_gates.push_back(gate);

    // Any of the last K packets may be the first of this one's turn.
    ++m_packets;
    m_lags.Add(m_packets, gate - m_slot * m_packets);
    return m_lags.Get(m_packets - m_range.leastLimit) + m_slot * (m_packets + m_range.latestOffset);
}

} // namespace ns3::vacation
