/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-frame-layout.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::vacation
{

FrameLayout::FrameLayout(Ptr<const WimaxPhy> phy, double uplinkShare)
    : symbol(phy->GetSymbolDuration()),
      gap(phy->GetPsDuration() * phy->GetTtg())
{
    const uint32_t symbols = phy->GetSymbolsPerFrame() - 4; // Each gap is two.
    uplinkSymbols = std::lround(symbols * uplinkShare);
    downlinkSymbols = symbols - uplinkSymbols;
}

uint32_t
FrameLayout::GetSymbolBytes(Modulation modulation)
{
    return std::array{12, 24, 36, 48, 72, 96, 108}.at(modulation);
}

uint32_t
FrameLayout::CountSymbols(uint32_t bytes, Modulation modulation)
{
    return (bytes + GetSymbolBytes(modulation) - 1) / GetSymbolBytes(modulation);
}

uint32_t
FrameLayout::GetPollSymbols(Modulation modulation)
{
    constexpr uint32_t POLL_BYTES = 60; // A sleep request and four bandwidth requests
    return CountSymbols(POLL_BYTES, modulation) + GUARD;
}

double
FrameLayout::GetMapBytes(double allocations)
{
    constexpr double DOWNLINK_MAP = 20;
    constexpr double EMPTY_UPLINK_MAP = 22;
    return DOWNLINK_MAP + EMPTY_UPLINK_MAP + 9 * allocations;
}

Time
FrameLayout::GetPeriod() const
{
    return GetUplinkTime(uplinkSymbols) + gap;
}

Time
FrameLayout::GetUplinkTime(uint32_t index) const
{
    return symbol * (downlinkSymbols + index) + gap;
}

uint32_t
FrameLayout::GetMaxAllocations() const
{
    constexpr uint32_t IN_ONE_PDU = 220;
    return std::min<uint32_t>(IN_ONE_PDU, (6 * downlinkSymbols - GetMapBytes(0)) / 9);
}

} // namespace ns3::vacation
