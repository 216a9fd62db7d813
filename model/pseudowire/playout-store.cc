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
PlayoutStore::Lock(uint16_t sequence, uint32_t ahead)
{
    m_slots.clear();
    m_came.reset();
    m_ordered = m_lead = ahead;
    m_next = sequence - ahead;
}

void
PlayoutStore::Move(int32_t places)
{
    for (; places < 0; ++places)
    {
        Advance();
    }
    if (places > 0)
    {
        m_slots.insert(m_slots.begin(), m_slots.empty() ? 0 : places, Slot{});
        m_ordered += places;
        m_lead = 0;
        m_next -= places;
    }
}

void
PlayoutStore::Extend(uint32_t places)
{
    const std::size_t lead = m_lead + places;
    Move(places);
    m_lead = lead;
}

bool
PlayoutStore::NoteArrival(uint16_t sequence)
{
    const bool came = m_came[sequence];
    m_came[sequence] = true;
    return came;
}

uint32_t
PlayoutStore::CountRun(uint16_t sequence, uint32_t most) const
{
    uint32_t run = 1;
    for (const int step : {-1, 1})
    {
        for (uint16_t other = sequence + step; m_came[other] && run < most; other += step)
        {
            ++run;
        }
    }
    return run;
}

PlayoutStore::Fate
PlayoutStore::Add(uint16_t sequence, const Slot& slot, uint32_t reorderDepth, Time now)
{
    if (NoteArrival(sequence))
    {
        return DUPLICATE;
    }
    if (GetAhead(sequence) < 0)
    {
        return LATE;
    }
    const std::size_t place = GetAhead(sequence);
    const bool fillsGap = place < m_slots.size();
    if (place < m_lead && place + reorderDepth >= m_slots.size())
    {
        m_ordered = m_lead = place; // The stream began earlier than it seemed.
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
    }
    Advance();
    return slot;
}

void
PlayoutStore::Advance()
{
    if (!m_slots.empty())
    {
        m_slots.pop_front();
    }
    m_ordered -= m_ordered > 0;
    m_lead -= m_lead > 0;
    // The number that lay farthest behind now lies ahead.
    m_came[static_cast<uint16_t>(m_next++ + m_came.size() / 2)] = false;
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
