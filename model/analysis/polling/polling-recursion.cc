/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "polling-recursion.h"

#include <algorithm>
#include <set>

namespace ns3::vacation
{

std::vector<SlotRange>
GetSlotRanges(const GatedLimits& limits)
{
    std::vector<bool> possible{true};
    for (const auto& reservation : limits.GetReservations())
    {
        const std::set<uint32_t> values(reservation.slots.begin(), reservation.slots.end());
        std::vector<bool> next(possible.size() + *values.rbegin());
        for (std::size_t sum = 0; sum < possible.size(); ++sum)
        {
            for (auto value = values.begin(); possible[sum] && value != values.end(); ++value)
            {
                next[sum + *value] = true;
            }
        }
        possible = std::move(next);
    }

    std::vector<SlotRange> ranges(limits.GetNStations(), {UINT32_MAX, 0, 0});
    for (uint32_t sum = 0; sum < possible.size(); ++sum)
    {
        uint32_t offset = sum;
        for (uint32_t i = 0; possible[sum] && i < ranges.size(); ++i)
        {
            const uint32_t limit = limits.GetLimit(i, sum);
            ranges[i] = {std::min(ranges[i].leastLimit, limit),
                         std::max(ranges[i].largestLimit, limit),
                         std::max(ranges[i].latestOffset, offset)};
            offset += limit;
        }
    }
    return ranges;
}

PollingRecursion::PollingRecursion(const GatedLimits& limits,
                                   Ticks slot,
                                   Ticks start,
                                   const std::vector<QueueListener*>& listeners,
                                   DrawSource& draws)
    : m_limits(limits),
      m_slot(slot),
      m_cycle(slot * limits.GetSlots()),
      m_nextGate(start),
      m_draws(draws),
      m_turn(listeners.size())
{
    const auto ranges = GetSlotRanges(limits);
    for (auto* listener : listeners)
    {
        m_stations.push_back({listener,
                              dynamic_cast<GateListener*>(listener),
                              ranges.at(m_stations.size()).largestLimit > 0,
                              {},
                              0,
                              0});
    }
}

void
PollingRecursion::Resume(const ServerState& state)
{
    const auto& own = std::any_cast<const PollingState&>(state.own);
    m_nextGate = own.nextGate;
    m_turn = 0;
    for (std::size_t i = 0; i < state.waiting.size(); ++i)
    {
        for (const auto& packet : state.waiting[i])
        {
            m_stations.at(i).waiting.push_back({packet.arrival, packet.service});
            ++m_waiting;
        }
    }
    for (const auto& [start, index] : own.grants)
    {
        Station& station = m_stations.at(index);
        station.nextSlot = station.granted++ == 0 ? start : station.nextSlot;
    }
}

bool
PollingRecursion::Advance(Ticks time)
{
    while (true)
    {
        for (; m_turn < m_stations.size(); ++m_turn)
        {
            for (Station& station = m_stations[m_turn]; station.granted > 0; --station.granted)
            {
                if (station.nextSlot > time)
                {
                    return true;
                }
                const TracedPacket& packet = station.waiting.front();
                station.listener->OnStart(station.nextSlot,
                                          {packet.arrival, m_slot, packet.bytes, packet.flow});
                station.listener->OnDeparture(packet.Depart(station.nextSlot + packet.service));
                station.waiting.pop_front();
                station.nextSlot += m_slot;
                --m_waiting;
            }
        }
        if (m_nextGate > time || (m_waiting == 0 && time == FOREVER))
        {
            return true;
        }

        const Ticks quietCycles = m_waiting > 0 ? 0 : (time - m_nextGate) / m_cycle;
        const auto draw = m_draws.Next(quietCycles, 0);
        if (!draw)
        {
            return false;
        }
        const auto reserved = static_cast<uint32_t>(draw->value);
        Ticks turnStart = m_nextGate + m_slot * reserved;
        for (uint32_t i = 0; i < m_stations.size(); ++i)
        {
            Station& station = m_stations[i];
            const uint32_t limit = m_limits.GetLimit(i, reserved);
            station.granted = std::min<std::size_t>(limit, station.waiting.size());
            station.nextSlot = turnStart;
            if (station.gates)
            {
                station.gates->OnGate(station.waiting.size(), limit, draw->periods);
            }
            turnStart += m_slot * limit;
        }
        m_turn = 0;
        m_nextGate = CheckTicks(m_nextGate + m_cycle * draw->periods);
    }
}

bool
PollingRecursion::Queue(uint32_t subject, const TracedPacket& packet)
{
    if (!Advance(packet.arrival))
    {
        return false;
    }
    Station& station = m_stations[subject];
    station.listener->OnArrival(packet.arrival);
    if (packet.service > m_slot || !station.hasSlots)
    {
        station.listener->OnDrop(packet.arrival,
                                 packet.service > m_slot ? "Longer than a slot" : "No slots");
        return true;
    }
    station.waiting.push_back(packet);
    ++m_waiting;
    return true;
}

} // namespace ns3::vacation
