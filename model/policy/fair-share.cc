/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "fair-share.h"

#include <algorithm>
#include <utility>

namespace ns3::vacation
{

void
FairShare::AddStation(uint64_t credit)
{
    m_accounts.push_back({credit});
}

void
FairShare::Note(uint32_t station, Need need)
{
    Account& account = m_accounts[station];
    account.served =
        std::max(account.served, m_level - (need == IDLE ? 0 : std::min(m_level, account.credit)));
    if (need == READY)
    {
        m_ready.push_back(station);
    }
}

std::vector<uint32_t>
FairShare::TakeOrder(uint64_t frame)
{
    const auto rank = [&](uint32_t station) {
        const std::size_t stations = m_accounts.size();
        return std::pair{m_accounts[station].served,
                         (station + stations - frame % stations) % stations};
    };
    std::sort(m_ready.begin(), m_ready.end(), [&rank](uint32_t a, uint32_t b) {
        return rank(a) < rank(b);
    });
    return std::exchange(m_ready, {});
}

void
FairShare::Charge(uint32_t station, uint32_t symbols)
{
    Account& account = m_accounts[station];
    if (symbols > 0)
    {
        m_level = std::max(m_level, account.served);
        account.served += symbols;
        ++account.turns;
    }
}

uint64_t
FairShare::GetTurns(uint32_t station) const
{
    return m_accounts[station].turns;
}

} // namespace ns3::vacation
