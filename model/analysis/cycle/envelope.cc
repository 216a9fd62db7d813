/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "envelope.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

Envelope
Envelope::OfSizes(Ticks least, Ticks most)
{
    Envelope envelope;
    envelope.shortest = least;
    envelope.longest = most;
    return envelope;
}

Envelope
Envelope::Periodic(Ticks least, Ticks most, double period)
{
    Envelope envelope = OfSizes(least, most);
    envelope.m_period = period;
    return envelope;
}

void
Envelope::Level::Mark(Ticks time, Ticks work, std::size_t nearest)
{
    const std::size_t head = (MARKS - marks % MARKS) % MARKS;
    const std::size_t known = std::min<uint64_t>(marks, MARKS);
    if (marks > 0 && marks <= MARKS)
    {
        spans[marks - 1] = FOREVER;
    }
    for (std::size_t back = nearest; back < known; ++back)
    {
        spans[back] = std::min(spans[back], time - times[head + back]);
        loads[back] = std::max(loads[back], work - works[head + back]);
    }
    const std::size_t next = (head + MARKS - 1) % MARKS;
    times[next] = times[next + MARKS] = time;
    works[next] = works[next + MARKS] = work;
    ++marks;
}

void
Envelope::Add(const TracedPacket& packet)
{
    if (m_levels.empty())
    {
        m_levels.emplace_back();
    }
    else if (m_count == uint64_t{1} << (m_levels.size() - 1))
    {
        // The first packet is a mark of each level, and the widest holds no other yet.
        const Level widest = m_levels.back();
        m_levels.push_back(widest);
    }
    // Shorter runs than half a level's are known from the level below.
    for (std::size_t level = 0; level < m_levels.size() && m_count % (uint64_t{1} << level) == 0;
         ++level)
    {
        m_levels[level].Mark(packet.arrival, m_work, level == 0 ? 0 : MARKS / 2 - 2);
    }
    ++m_count;
    m_work += packet.service;
    shortest = std::min(shortest, packet.service);
    longest = std::max(longest, packet.service);
}

bool
Envelope::IsEmpty() const
{
    return longest == 0;
}

bool
Envelope::HasTimes() const
{
    return m_period > 0 || m_count > 0 || IsEmpty();
}

Ticks
Envelope::GetSpan(uint64_t count) const
{
    if (m_period > 0)
    {
        const double span = (count - 1) * m_period;
        return span >= static_cast<double>(FOREVER) / 2
                   ? FOREVER
                   : std::max<Ticks>(0, static_cast<Ticks>(span) - (span != std::floor(span)));
    }
    if (count > m_count)
    {
        return FOREVER;
    }
    // So many packets in a row hold at least count / 2^level marks.
    Ticks span = 0;
    for (std::size_t level = 0; level < m_levels.size(); ++level)
    {
        const uint64_t marks = std::min<uint64_t>(count >> level, MARKS + 1);
        if (marks >= (level == 0 ? 2 : MARKS / 2))
        {
            span = std::max(span, m_levels[level].spans[marks - 2]);
        }
    }
    return span;
}

Ticks
Envelope::GetWork(uint64_t count) const
{
    const double plain = static_cast<double>(count) * longest;
    Ticks work = plain < static_cast<double>(FOREVER) / 64 ? count * longest : FOREVER / 64;
    if (m_count == 0 || count == 0)
    {
        return work;
    }
    for (std::size_t level = 0; level < m_levels.size(); ++level)
    {
        // They lie within so many blocks between marks, of which the last may be unfinished.
        const Level& each = m_levels[level];
        const uint64_t size = uint64_t{1} << level;
        const uint64_t blocks =
            std::max<uint64_t>((count + 2 * size - 2) / size, level == 0 ? 1 : MARKS / 2 - 1);
        if (blocks <= MARKS && blocks <= each.marks)
        {
            const std::size_t head = (MARKS - each.marks % MARKS) % MARKS;
            work =
                std::min(work,
                         std::max(each.loads[blocks - 1], m_work - each.works[head + blocks - 1]));
        }
    }
    return std::min(work, m_work);
}

uint64_t
Envelope::CountWithin(Ticks span) const
{
    uint64_t low = 1;
    uint64_t high =
        m_period > 0 ? static_cast<uint64_t>(std::min((span + 2) / m_period + 2, 1e18)) : m_count;
    while (low < high)
    {
        const uint64_t middle = low + (high - low + 1) / 2;
        GetSpan(middle) <= span ? low = middle : high = middle - 1;
    }
    return high;
}

} // namespace ns3::vacation
