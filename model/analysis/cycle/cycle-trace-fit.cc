/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-trace-fit.h"

#include "model/analysis/arrivals/trace-packets.h"
#include "model/analysis/cycle/cycle-bound.h"
#include "model/analysis/numerics/root-search.h"
#include "model/policy/message-text.h"

#include <iomanip>

namespace ns3::vacation
{

CycleTraceFit::CycleTraceFit(const CycleDesign::Demand& demand, uint32_t maxBuffer)
    : m_demand(demand),
      m_maxBuffer(maxBuffer),
      m_packets(ListPackets(*demand.trace))
{
    for (const auto& packet : m_packets)
    {
        m_longest = std::max(m_longest, packet.service);
    }
}

bool
CycleTraceFit::KeepsLoss(CycleRule rule) const
{
    constexpr Ticks OFFSETS = 16;
    for (Ticks i = 0; i < OFFSETS; ++i)
    {
        rule.opening = rule.period / OFFSETS * i;
        WaitTotals totals;
        CycleRecursion recursion;
        recursion.AddClass(rule, totals);
        for (const auto& packet : m_packets)
        {
            recursion.Offer(0, packet);
            if (totals.dropped > m_demand.maxLoss * m_packets.size())
            {
                return false;
            }
        }
    }
    return true;
}

bool
CycleTraceFit::Allows(Ticks window, Ticks period) const
{
    const CycleRule rule{window, period, 0, {}};
    if (!rule.Carries(m_longest))
    {
        return false;
    }

    // The cheapest tests come first, and each ends as soon as it fails.
    const bool limitsMean = std::isfinite(m_demand.maxWait);
    const double mostWaits = 1e9 * m_demand.maxWait * m_packets.size();
    WaitTotals totals;
    CycleRecursion recursion;
    recursion.AddClass(rule, totals);
    for (auto packet = m_packets.begin();
         limitsMean && packet != m_packets.end() && totals.waits <= mostWaits;
         ++packet)
    {
        recursion.Offer(0, *packet);
    }
    recursion.Advance(FOREVER);
    if (totals.waits > mostWaits)
    {
        return false;
    }

    const Ticks worstWait = ToNanoseconds(m_demand.worstWait);
    CycleWorstCase worst(rule, limitsMean);
    for (const auto& packet : m_packets)
    {
        worst.Add(packet);
        if (worst.GetWait() > worstWait)
        {
            return false;
        }
    }
    return (!limitsMean || worst.GetAnyOffset().wait <= 1e9 * m_demand.maxWait) &&
           (worst.GetQueue() <= m_maxBuffer || KeepsLoss({window, period, 0, m_maxBuffer}));
}

std::optional<Ticks>
CycleTraceFit::FindWindow(Ticks period, Ticks longest) const
{
    Ticks allowed = std::min(longest, period);
    if (allowed < 1 || !Allows(allowed, period))
    {
        return std::nullopt;
    }
    for (Ticks broken = std::min(m_longest, period) - 1;
         allowed - broken > std::max<Ticks>(1, allowed / 100000);)
    {
        const Ticks middle = broken + (allowed - broken) / 2;
        (Allows(middle, period) ? allowed : broken) = middle;
    }
    return allowed;
}

uint32_t
CycleTraceFit::FindBuffer(Ticks window, Ticks period) const
{
    CycleWorstCase worst({window, period, 0, {}});
    for (const auto& packet : m_packets)
    {
        worst.Add(packet);
    }
    // A guarantee is for every packet, so its buffer loses none where that is allowed.
    const uint64_t largest = std::min<uint64_t>(worst.GetQueue(), m_maxBuffer);
    return std::isfinite(m_demand.worstWait)
               ? largest
               : FindFirst(
                     [&](uint32_t buffer) {
                         return KeepsLoss({window, period, 0, buffer});
                     },
                     1,
                     largest)
                     .value_or(largest);
}

std::string
CycleTraceFit::DescribeFloor() const
{
    const CycleRule open{1, 1, 0, {}};
    CycleWorstCase worst(open, true);
    for (const auto& packet : m_packets)
    {
        worst.Add(packet);
    }
    const auto describe = [](const char* name, double limit, double nanoseconds) {
        return Say(std::setprecision(4),
                   "the limit of ",
                   1e3 * limit,
                   "ms on the ",
                   name,
                   " wait cannot be met; the best within reach, with the whole link, is ",
                   nanoseconds / 1e6,
                   "ms");
    };
    if (worst.GetWait() > ToNanoseconds(m_demand.worstWait))
    {
        return describe("worst", m_demand.worstWait, worst.GetWait());
    }
    if (worst.GetAnyOffset().wait > 1e9 * m_demand.maxWait)
    {
        return describe("mean", m_demand.maxWait, worst.GetAnyOffset().wait);
    }
    return Allows(1, 1) ? ""
                        : Say("the loss limit cannot be met with a buffer of ",
                              m_maxBuffer,
                              "; even with the whole link, ",
                              worst.GetQueue(),
                              " packets wait at once");
}

} // namespace ns3::vacation
