/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gated-polling-state.h"

#include "policy/message-text.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::vacation
{

std::vector<Reservation>
ReadReservations(const SettingText& text, uint32_t stations)
{
    std::vector<Reservation> reservations;
    for (const auto& item : text.SplitInto(stations, '/'))
    {
        const auto parts = item.Split(':');
        if (parts.size() > 2)
        {
            item.Refuse("a chain's values, a colon, and its matrix row after row");
        }
        std::vector<uint32_t> slots;
        for (const auto& value : parts[0].Split())
        {
            slots.push_back(value.AsCount(0, GatedLimits::MAX_SLOTS));
        }
        const RowMajor matrix = parts.size() == 2 ? parts[1].AsNumbersIn(0, 1) : RowMajor{1};
        reservations.push_back({slots, item.Explain([&matrix] { return PhaseChain(matrix); })});
    }
    return reservations;
}

std::string
ToSettingText(const std::vector<Reservation>& reservations)
{
    std::vector<std::string> items;
    for (const auto& [slots, chain] : reservations)
    {
        std::vector<std::string> entries;
        for (std::size_t i = 0; i < slots.size() * slots.size(); ++i)
        {
            entries.push_back(ToSettingText(chain.Get(i / slots.size(), i % slots.size())));
        }
        items.push_back(Join(slots, ",") + ":" + Join(entries, ","));
    }
    return std::equal(items.begin() + 1, items.end(), items.begin()) ? items[0] : Join(items, "/");
}

GatedLimits
ReadGatedLimits(uint32_t stations,
                const SettingText& slots,
                const SettingText& weights,
                const SettingText& reserved)
{
    const uint32_t count = slots.AsCount(1, GatedLimits::MAX_SLOTS);
    std::vector<double> shares(stations, 1.0 / stations);
    if (weights.IsSet())
    {
        shares.clear();
        for (const auto& weight : weights.SplitInto(stations))
        {
            shares.push_back(weight.AsNumberIn(0, 1e9));
        }
        const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
        if (sum == 0)
        {
            weights.Refuse("a list with a weight above 0");
        }
        if (std::abs(sum - 1) > 1.0001e-6)
        {
            weights.Remark(Say("the weights sum to ", sum, ", and are scaled to sum to 1"));
            std::for_each(shares.begin(), shares.end(), [sum](double& share) { share /= sum; });
        }
        weights.Explain(
            [&] { return GatedLimits(count, shares, std::vector<Reservation>(stations)); });
    }
    const auto reservations = ReadReservations(reserved, stations);
    return reserved.Explain([&] { return GatedLimits(count, shares, reservations); });
}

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
