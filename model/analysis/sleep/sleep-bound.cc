/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-bound.h"

namespace ns3::vacation
{

SleepWorstCase::SleepWorstCase(const SleepRule& rule)
    : m_rule(rule)
{
    // The first vacation has no listening window, so even a lone stage has a longer second one.
    const std::size_t vacations = rule.windows.Repeats() ? rule.windows.GetStages().size() + 1 : 1;
    Ticks begin = rule.RoundUp(rule.idleTimer);
    if (begin > 0)
    {
        m_begins.push_back(0);
        m_longest.push_back(rule.slot);
    }
    for (std::size_t i = 0; i < vacations; ++i)
    {
        const Ticks vacation =
            rule.GetWindow(i, rule.scale.value()) + (i > 0 ? rule.GetPause() : 0);
        m_begins.push_back(begin);
        m_longest.push_back(
            std::max(vacation + rule.GetLead(), m_longest.empty() ? 0 : m_longest.back()));
        begin = std::min(begin + vacation, FOREVER / 2);
    }
}

std::optional<Ticks>
SleepWorstCase::FindLatestStart(const TracedPacket& packet)
{
    const Ticks idle = m_fifoEnd ? packet.arrival - *m_fifoEnd : FOREVER;
    const auto begun = std::upper_bound(m_begins.begin(), m_begins.end(), idle) - m_begins.begin();
    const Ticks latest =
        std::max(m_latestEnd, packet.arrival + (begun > 0 ? m_longest[begun - 1] : 0));
    const Ticks service = m_rule.RoundUp(packet.service);
    m_fifoEnd = std::max(packet.arrival, m_fifoEnd.value_or(packet.arrival)) + service;
    m_latestEnd = latest + service;
    return latest;
}

} // namespace ns3::vacation
