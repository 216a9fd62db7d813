/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "errored-seconds.h"

namespace ns3::vacation
{

void
ErroredSeconds::Add(uint64_t second, bool filler, bool defect)
{
    if (second != m_second)
    {
        Close();
        m_second = second;
    }
    ++m_played;
    m_filled += filler;
    m_defect = m_defect || defect;
}

void
ErroredSeconds::Close()
{
    constexpr uint64_t SEVERE_PERCENT = 30; // The default of pwTDMCfgMissingPktsToSes
    constexpr uint32_t RUN = 10;
    if (m_played == 0)
    {
        return;
    }
    const bool severe = m_defect || 100 * m_filled >= SEVERE_PERCENT * m_played;
    const bool errored = severe || m_filled > 0;
    m_played = m_filled = 0;
    m_defect = false;

    m_totals.errored += m_available && errored;
    m_totals.severe += m_available && severe;
    m_totals.unavailable += !m_available;
    m_run = severe == m_available ? m_run + 1 : 0;
    m_runErrored = m_run > 0 ? m_runErrored + errored : 0;
    if (m_run < RUN)
    {
        return;
    }
    // The ten seconds belong to the state that they bring.
    m_totals =
        m_available
            ? Totals{m_totals.errored - RUN, m_totals.severe - RUN, m_totals.unavailable + RUN}
            : Totals{m_totals.errored + m_runErrored, m_totals.severe, m_totals.unavailable - RUN};
    m_available = !m_available;
    m_run = m_runErrored = 0;
}

ErroredSeconds::Totals
ErroredSeconds::Get() const
{
    ErroredSeconds closed = *this;
    closed.Close();
    return closed.m_totals;
}

} // namespace ns3::vacation
