/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stock-recursion.h"

#include <algorithm>

namespace ns3::vacation
{

StockRecursion::StockRecursion(const NetworkPort& port, Limits limits, QueueListener& listener)
    : m_port(port),
      m_limits(std::move(limits)),
      m_listener(listener),
      m_bands(m_limits.bands.size())
{
}

std::optional<Ticks>
StockRecursion::GetNextStart() const
{
    return m_device.empty() ? FOREVER : std::max(m_free, m_device.front().arrival);
}

void
StockRecursion::FillDevice()
{
    for (auto band = m_bands.rbegin(); m_inDisc > 0 && band != m_bands.rend(); ++band)
    {
        for (; !band->empty() && m_device.size() < m_limits.device; --m_inDisc)
        {
            m_device.push_back(band->front());
            band->pop_front();
        }
    }
}

bool
StockRecursion::Advance(Ticks time)
{
    while (!m_device.empty() && std::max(m_free, m_device.front().arrival) <= time)
    {
        const FlowPacket packet = m_device.front();
        m_device.pop_front();
        m_free =
            CheckTicks(std::max(m_free, packet.arrival) + m_port.GetFrame(packet.bytes).service);
        m_listener.OnDeparture({m_free, packet.bytes, packet.flow});
        FillDevice();
    }
    return true;
}

bool
StockRecursion::Offer(uint32_t subject, const FlowPacket& packet)
{
    Advance(packet.arrival - 1);
    if (m_bands.empty() && m_device.size() < m_limits.device)
    {
        m_device.push_back(packet);
    }
    else if (!m_bands.empty() && m_inDisc < m_limits.disc &&
             m_bands[subject].size() < m_limits.bands[subject])
    {
        m_bands[subject].push_back(packet);
        ++m_inDisc;
        FillDevice();
    }
    else
    {
        m_listener.OnDrop(packet.arrival, "Buffer full");
    }
    return m_free >= packet.arrival || Advance(packet.arrival);
}

void
StockRecursion::Resume(const ServerState& /* state */)
{
    throw std::invalid_argument("a stock queue is followed only from the start of a run");
}

} // namespace ns3::vacation
