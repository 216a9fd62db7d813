/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-bound.h"

#include "model/policy/wide-integer.h"

#include <map>

namespace ns3::vacation
{

/// The offsets that stand for all when the buffer can overflow.
constexpr uint32_t SAMPLED_OFFSETS = 32;

/// The integral of max(0, y - floor) over a changing set of intervals, for a floor that only rises.
class CycleWorstCase::ExcessIntegral
{
  public:
    /// Add the interval from @p from to @p to; one with its ends exchanged takes that away.
    void Add(Ticks from, Ticks to)
    {
        AddEnd(to, 1);
        AddEnd(from, -1);
    }

    /// Raise the floor.
    void Raise(Ticks floor)
    {
        m_floor = floor;
        while (!m_ends.empty() && m_ends.begin()->first <= floor)
        {
            Count(m_ends.begin()->first, -m_ends.begin()->second);
            m_ends.erase(m_ends.begin());
        }
    }

    /// @return the integral
    double Get() const
    {
        const Wide floor = Widen(m_floor);
        return (m_squares - 2 * floor * m_sum + floor * floor * m_count).convert_to<double>() / 2;
    }

  private:
    /// The sums may wrap around, but what Get makes of them is small and so exact.
    using Wide = Uint128;

    static Wide Widen(int64_t value)
    {
        return value < 0 ? Wide(0) - Wide(static_cast<uint64_t>(-value))
                         : Wide(static_cast<uint64_t>(value));
    }

    void AddEnd(Ticks end, int64_t sign)
    {
        if (end > m_floor)
        {
            Count(end, sign);
            const auto entry = m_ends.try_emplace(end, 0).first;
            if ((entry->second += sign) == 0)
            {
                m_ends.erase(entry);
            }
        }
    }

    void Count(Ticks end, int64_t sign)
    {
        const Wide term = Widen(sign) * Widen(end);
        m_count += Widen(sign);
        m_sum += term;
        m_squares += term * Widen(end);
    }

    Ticks m_floor{0};
    std::map<Ticks, int64_t> m_ends; //!< Those above the floor: upper ends less lower ones
    Wide m_count{0};
    Wide m_sum{0};
    Wide m_squares{0};
};

struct CycleWorstCase::Averages
{
    ExcessIntegral excess;          //!< Of a start over that on a link with no windows
    WaitTotals lossless;            //!< Over all offsets
    std::vector<WaitTotals> totals; //!< By sampled offset
    CycleRecursion sampled;         //!< With a class for each
};

CycleWorstCase::CycleWorstCase(const CycleRule& rule, bool averages)
    : m_rule(rule),
      m_averages(averages ? std::make_unique<Averages>() : nullptr)
{
    if (averages && rule.buffer)
    {
        m_averages->totals.resize(SAMPLED_OFFSETS);
        for (uint32_t i = 0; i < SAMPLED_OFFSETS; ++i)
        {
            CycleRule shifted = rule;
            shifted.opening = static_cast<Ticks>((i + 0.5) / SAMPLED_OFFSETS * rule.period);
            m_averages->sampled.AddClass(shifted, m_averages->totals[i]);
        }
    }
}

CycleWorstCase::~CycleWorstCase() = default;

void
CycleWorstCase::MovePieces(Ticks fifoEnd, Ticks service)
{
    const Ticks least = fifoEnd - m_rule.window;
    const Ticks oldEnd = m_pieces.empty() ? least : m_pieces.back().end;
    while (!m_pieces.empty())
    {
        const auto [end, workBefore] = m_pieces.front();
        const bool full = m_work + service - workBefore > m_rule.window;
        const Ticks cut = full ? end : std::clamp(least, m_earliest, end);
        if (m_averages && cut > m_earliest)
        {
            m_averages->excess.Add(cut - workBefore, m_earliest - workBefore);
        }
        m_earliest = cut;
        if (cut < end)
        {
            break;
        }
        m_pieces.pop_front();
    }

    m_earliest = m_pieces.empty() ? std::max(least, oldEnd) : m_earliest;
    const Ticks end = m_earliest + m_rule.period;
    if (end > oldEnd)
    {
        m_pieces.push_back({end, m_work});
        m_lags.Add(end, end - 1 - m_work);
        if (m_averages)
        {
            m_averages->excess.Add(std::max(oldEnd, m_earliest) - m_work, end - m_work);
        }
    }
}

std::optional<Ticks>
CycleWorstCase::FindLatestStart(const TracedPacket& packet)
{
    for (uint32_t i = 0; m_averages && i < m_averages->totals.size(); ++i)
    {
        m_averages->sampled.Queue(i, packet);
    }
    if (!m_rule.Carries(packet.service))
    {
        if (m_averages)
        {
            ++m_averages->lossless.dropped;
        }
        return std::nullopt;
    }

    // A packet starts as on a link with no windows, or behind the others of its window.
    const Ticks fifoStart = std::max(packet.arrival, m_fifoEnd);
    m_fifoEnd = fifoStart + packet.service;
    m_longest = std::max(m_longest, packet.service);
    Ticks latest = fifoStart;
    if (m_averages)
    {
        m_averages->excess.Raise(fifoStart - m_work);
    }
    if (m_rule.window < m_rule.period)
    {
        MovePieces(m_fifoEnd, packet.service);
        latest = std::max(latest, m_work + m_lags.Get(m_earliest));
    }
    if (m_averages)
    {
        m_averages->lossless.OnStart(fifoStart, packet);
        m_averages->lossless.waits += m_averages->excess.Get() / m_rule.period;
    }
    m_work += packet.service;
    return latest;
}

Ticks
CycleWorstCase::GetWait() const
{
    // Drops never delay another packet, and a full buffer caps the packets ahead.
    const Ticks lossless = WorstCase::GetWait();
    if (!m_rule.buffer || m_longest == 0)
    {
        return lossless;
    }
    const Ticks ahead = *m_rule.buffer - 1;
    const Ticks fitting = std::max<Ticks>(1, m_rule.window / m_longest);
    const Ticks windows = ahead / fitting;
    const double capped =
        m_rule.window >= m_rule.period
            ? (ahead + 1.0) * m_longest
            : (windows + 1.0) * m_rule.period - m_rule.window + (ahead % fitting + 2.0) * m_longest;
    return capped < lossless ? static_cast<Ticks>(capped) : lossless;
}

uint64_t
CycleWorstCase::GetQueue() const
{
    return std::min<uint64_t>(WorstCase::GetQueue(), m_rule.buffer.value_or(UINT32_MAX));
}

std::optional<WorstCase::AnyOffset>
CycleWorstCase::GetAnyOffset() const
{
    if (!m_averages)
    {
        return std::nullopt;
    }
    if (GetQueue() == WorstCase::GetQueue())
    {
        return AnyOffset{m_averages->lossless.GetMeanWait(), m_averages->lossless.GetLoss(), 0};
    }
    AnyOffset mean{0, 0, SAMPLED_OFFSETS};
    for (const auto& totals : m_averages->totals)
    {
        mean.wait += totals.GetMeanWait() / SAMPLED_OFFSETS;
        mean.loss += totals.GetLoss() / SAMPLED_OFFSETS;
    }
    return mean;
}

} // namespace ns3::vacation
