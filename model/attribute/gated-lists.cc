/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gated-lists.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::vacation
{

std::vector<double>
ReadWeights(const SettingText& text)
{
    return text.IsSet() ? text.AsNumbersIn(0, 1e9) : std::vector<double>{};
}

std::vector<Reservation>
ReadReservationList(const SettingText& text)
{
    std::vector<Reservation> reservations;
    for (const auto& item : text.Split('/'))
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
        item.Explain(
            [&] { return GatedLimits(GatedLimits::MAX_SLOTS, {1}, {reservations.back()}); });
    }
    return reservations;
}

std::vector<Reservation>
ReadReservations(const SettingText& text, uint32_t stations)
{
    return text.Spread(ReadReservationList(text), stations, '/');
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
    return !items.empty() && std::equal(items.begin() + 1, items.end(), items.begin())
               ? items[0]
               : Join(items, "/");
}

GatedLimits
ReadGatedLimits(uint32_t stations,
                const SettingText& slots,
                const SettingText& weights,
                const SettingText& reserved)
{
    return MakeGatedLimits(stations,
                           slots.AsCount(1, GatedLimits::MAX_SLOTS),
                           {ReadWeights(weights), weights},
                           {ReadReservationList(reserved), reserved});
}

GatedLimits
MakeGatedLimits(uint32_t stations,
                uint32_t slots,
                const NumberListValue& weights,
                const ReservationListValue& reserved)
{
    std::vector<double> shares(stations, 1.0 / stations);
    if (const auto& text = weights.GetText(); text.IsSet())
    {
        shares = weights.Spread(stations);
        const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
        if (sum == 0)
        {
            text.Refuse("a list with a weight above 0");
        }
        if (std::abs(sum - 1) > 1.0001e-6)
        {
            text.Remark(Say("the weights sum to ", sum, ", and are scaled to sum to 1"));
            std::for_each(shares.begin(), shares.end(), [sum](double& share) { share /= sum; });
        }
        text.Explain(
            [&] { return GatedLimits(slots, shares, std::vector<Reservation>(stations)); });
    }
    const auto reservations = reserved.Spread(stations, '/');
    return reserved.GetText().Explain([&] { return GatedLimits(slots, shares, reservations); });
}

} // namespace ns3::vacation
