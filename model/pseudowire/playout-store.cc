/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "playout-store.h"

#include <algorithm>

namespace ns3::vacation
{

int32_t
PlayoutStore::GetAhead(uint16_t sequence) const
{
    return static_cast<int16_t>(sequence - m_next);
}

void
PlayoutStore::Lock(uint16_t sequence, uint32_t ahead, bool keeps)
{
    if (keeps)
    {
        const std::size_t skipped =
            std::clamp<int64_t>(int64_t{GetAhead(sequence)} - ahead, 0, m_slots.size());
        m_slots.erase(m_slots.begin(), m_slots.begin() + skipped);
        m_ordered -= std::min(m_ordered, skipped);
    }
    else
    {
        m_slots.clear();
        m_ordered = ahead;
    }
    m_played.reset();
    m_next = sequence - ahead;
}

PlayoutStore::Fate
PlayoutStore::Add(uint16_t sequence, const Slot& slot, uint32_t reorderDepth, Time now)
{
    if (GetAhead(sequence) < 0)
    {
        const bool came = m_played[sequence];
        m_played[sequence] = true;
        return came ? DUPLICATE : LATE;
    }
    const std::size_t place = GetAhead(sequence);
    const bool fillsGap = place < m_slots.size();
    if (fillsGap && m_slots[place].payload)
    {
        return DUPLICATE;
    }
    if (place < m_ordered)
    {
        return LATE;
    }
    m_slots.resize(std::max(m_slots.size(), place + 1));
    m_slots[place] = slot;
    Order(m_slots.size() - std::min<std::size_t>(m_slots.size(), reorderDepth), now);
    return fillsGap ? REORDERED : STORED;
}

void
PlayoutStore::Order(std::size_t atLeast, Time now)
{
    for (; m_ordered < m_slots.size() && (m_ordered < atLeast || m_slots[m_ordered].payload);
         ++m_ordered)
    {
        m_slots[m_ordered].inOrder = now;
    }
}

PlayoutStore::Slot
PlayoutStore::Take(Time now)
{
    Slot slot;
    if (!m_slots.empty())
    {
        Order(1, now);
        slot = m_slots.front();
        m_slots.pop_front();
    }
    m_ordered -= m_ordered > 0;
    m_played[m_next++] = static_cast<bool>(slot.payload);
    return slot;
}

bool
PlayoutStore::HasNext() const
{
    return !m_slots.empty() && m_slots.front().payload;
}

bool
PlayoutStore::IsEmpty() const
{
    return m_slots.empty();
}

} // namespace ns3::vacation
