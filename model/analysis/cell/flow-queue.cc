/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "flow-queue.h"

#include <algorithm>

namespace ns3::vacation
{

namespace
{
constexpr uint32_t MAC_HEADER = 6;
constexpr uint32_t MAX_REQUEST = 65535;
} // namespace

uint32_t
FlowQueue::Take(uint32_t room)
{
    if (waiting.empty())
    {
        return 0;
    }
    const uint32_t whole = waiting.front().bytes;
    const bool fits = m_sent == 0 && whole <= room;
    if (!fits && room <= FRAGMENT_HEADERS)
    {
        return 0;
    }
    const uint32_t part =
        fits ? whole - MAC_HEADER : std::min(whole - MAC_HEADER - m_sent, room - FRAGMENT_HEADERS);
    m_sent += part;
    if (m_sent + MAC_HEADER == whole)
    {
        onAir.push_back(waiting.front());
        waiting.pop_front();
        m_sent = 0;
    }
    return fits ? whole : part + FRAGMENT_HEADERS;
}

uint32_t
FlowQueue::GetRequest(Ticks gate, uint32_t slotBytes) const
{
    uint32_t bytes = 0;
    uint32_t sent = m_sent;
    for (auto packet = waiting.begin();
         packet != waiting.end() && packet->arrival < gate && bytes < MAX_REQUEST;
         ++packet, sent = 0)
    {
        const uint32_t payload = packet->bytes - MAC_HEADER - sent;
        const uint32_t pdu = payload + (sent > 0 ? FRAGMENT_HEADERS : MAC_HEADER);
        bytes +=
            slotBytes == 0
                ? pdu
                : slotBytes *
                      (pdu <= slotBytes ? 1 : (payload - 1) / (slotBytes - FRAGMENT_HEADERS) + 1);
    }
    return std::min(bytes, slotBytes == 0 ? MAX_REQUEST : MAX_REQUEST / slotBytes * slotBytes);
}

} // namespace ns3::vacation
