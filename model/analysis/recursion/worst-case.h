/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WORST_CASE_H
#define VACATION_WORST_CASE_H

#include "model/analysis/recursion/recursion.h"

#include <algorithm>
#include <deque>

namespace ns3::vacation
{

/// The longest wait and queue that a trace can meet, however it lies against the mechanism's clock.
class WorstCase
{
  public:
    virtual ~WorstCase() = default;

    /// Add the next packet.
    void Add(const TracedPacket& packet)
    {
        while (!m_starts.empty() && m_starts.front() <= packet.arrival)
        {
            m_starts.pop_front();
        }
        if (const auto start = FindLatestStart(packet))
        {
            m_starts.push_back(CheckTicks(*start));
            m_wait = std::max(m_wait, *start - packet.arrival);
            m_queue = std::max<uint64_t>(m_queue, m_starts.size());
        }
    }

    /// @return the bound on the time until a packet's service starts
    virtual Ticks GetWait() const
    {
        return m_wait;
    }

    /// @return the bound on the packets that an arrival finds waiting, with itself
    virtual uint64_t GetQueue() const
    {
        return m_queue;
    }

    /// Means over the offsets.
    struct AnyOffset
    {
        double wait;      //!< The mean wait, in ticks
        double loss;      //!< The share dropped
        uint32_t offsets; //!< The offsets that stand for all, or zero if they are over all
        std::optional<Ticks> longestWait{}; //!< At any of those, if the bound may be far above it
    };

    /// @return those means, for the packets so far, if it has followed them
    virtual std::optional<AnyOffset> GetAnyOffset() const
    {
        return std::nullopt;
    }

  private:
    /// @return the latest start of the next packet if none is lost; nothing if it is never sent
    virtual std::optional<Ticks> FindLatestStart(const TracedPacket& packet) = 0;

    std::deque<Ticks> m_starts; //!< The latest starts that are yet to come
    Ticks m_wait{0};            //!< The longest wait
    uint64_t m_queue{0};        //!< The longest queue
};

/// The greatest of the values whose keys have not expired. Keys are added in rising order.
class SlidingMaximum
{
  public:
    /// Add a value.
    void Add(int64_t key, Ticks value)
    {
        while (!m_candidates.empty() && m_candidates.back().second <= value)
        {
            m_candidates.pop_back();
        }
        m_candidates.emplace_back(key, value);
    }

    /// @return the greatest value with a key above @p expired; there must be one
    Ticks Get(int64_t expired)
    {
        while (m_candidates.front().first <= expired)
        {
            m_candidates.pop_front();
        }
        return m_candidates.front().second;
    }

  private:
    std::deque<std::pair<int64_t, Ticks>> m_candidates; //!< Rising keys with falling values
};

} // namespace ns3::vacation

#endif // VACATION_WORST_CASE_H
