/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gate-bound.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// Past this a time is taken as no bound, and sums of a few cannot overflow.
constexpr Ticks TOO_LONG = FOREVER / 16;

/// Call @p visit with each window of @p gate that holds an instant from @p first to @p last.
template <typename Visit>
void
ForEachWindow(const GateTable::Gate& gate,
              Ticks period,
              Ticks first,
              Ticks last,
              const Visit& visit)
{
    const auto& windows = gate.windows;
    for (Ticks start = -2 * period; start <= last && !windows.empty(); start += period)
    {
        auto window = std::partition_point(windows.begin(), windows.end(), [&](const auto& each) {
            return start + each.close <= first;
        });
        for (; window != windows.end() && start + window->open <= last; ++window)
        {
            visit(start + window->open,
                  gate.longestWindow == FOREVER ? TOO_LONG : start + window->close);
        }
    }
}

/// The instants at which any packet of a class could start, and what the link surely does in them.
class Supply
{
  public:
    /// @param avoidsHigher whether to leave out the windows of higher classes
    Supply(const GateTable& table,
           const std::vector<Envelope>& envelopes,
           uint32_t subject,
           bool avoidsHigher)
        : m_table(table),
          m_envelopes(envelopes),
          m_own(envelopes[subject])
    {
        for (uint32_t i = 0; i < envelopes.size(); ++i)
        {
            if ((table.gates[subject].overlaps >> i & 1) != 0 && !envelopes[i].IsEmpty())
            {
                (i < subject ? m_lower : higher).push_back(i);
                m_blocking = std::max(m_blocking, i < subject ? envelopes[i].longest : 0);
            }
        }
        const GateTable::Gate& gate = table.gates[subject];
        m_isEndless = gate.longestWindow == FOREVER;
        for (const auto& [open, close] : gate.windows)
        {
            // A gate that never closes has one zone, which the next continues.
            AddWindow(m_isEndless ? open : open + FindBlocking(open),
                      m_isEndless ? close - 1 : close - m_own.longest,
                      avoidsHigher);
        }
        GiveCredits();
    }

    /// @return the most time from the start of a busy period until a packet with @p work ahead of
    /// it starts; TOO_LONG if there is no limit
    Ticks FindLatestStart(Ticks work)
    {
        const std::size_t count = m_zones.size();
        m_budget -= count + 10;
        if (count == 0 || m_budget < 0 || work >= TOO_LONG ||
            (static_cast<double>(work) / m_sums[count] + 4) * m_table.period >
                static_cast<double>(TOO_LONG))
        {
            return TOO_LONG;
        }
        const Ticks cycles = work / m_sums[count];
        const Ticks rest = work % m_sums[count];
        Ticks latest = 0;
        // The zones from the one after the lost one, over two cycles
        for (std::size_t lost = 0, k = 1; lost < count; ++lost)
        {
            const auto getLeft = [&] { return rest - (m_sums[k] - m_sums[lost + 1]); };
            for (k = std::max(k, lost + 1); getLeft() > GetZone(k).last - GetZone(k).first; ++k)
            {
            }
            latest = std::max(latest,
                              GetZone(k).first + std::max<Ticks>(0, getLeft()) -
                                  (m_zones[lost].last + 1));
        }
        return m_blocking + cycles * m_table.period + latest;
    }

    std::vector<uint32_t> higher; //!< The classes with packets that can go before its own

  private:
    /// A stretch of those instants.
    struct Zone
    {
        Ticks first;
        Ticks last;
        bool isAlone; //!< Whether no packet that is sent in it is of a higher class or another zone
    };

    Zone GetZone(std::size_t index) const
    {
        Ticks shift = 0;
        for (; index >= m_zones.size(); index -= m_zones.size())
        {
            shift += m_table.period;
        }
        const Zone& zone = m_zones[index];
        return {zone.first + shift, zone.last + shift, zone.isAlone};
    }

    /// @return for how long a lower packet that began before the opening at @p open may go on
    Ticks FindBlocking(Ticks open) const
    {
        Ticks blocking = 0;
        for (const uint32_t i : m_lower)
        {
            ForEachWindow(m_table.gates[i],
                          m_table.period,
                          open - 1,
                          open - 1,
                          [&](Ticks, Ticks close) {
                              blocking =
                                  std::max(blocking,
                                           std::min(m_envelopes[i].longest - 1, close - open));
                          });
        }
        return blocking;
    }

    void AddWindow(Ticks first, Ticks last, bool avoidsHigher)
    {
        std::vector<std::pair<Ticks, Ticks>> taken;
        for (const uint32_t i : higher)
        {
            ForEachWindow(m_table.gates[i],
                          m_table.period,
                          first,
                          last,
                          [&](Ticks open, Ticks close) { taken.emplace_back(open, close); });
        }
        bool isAlone = !m_isEndless && (avoidsHigher || taken.empty());
        std::sort(taken.begin(), taken.end());
        for (const auto& [open, close] : avoidsHigher ? taken : decltype(taken){})
        {
            if (open > first)
            {
                m_zones.push_back({first, open - 1, std::exchange(isAlone, false)});
            }
            first = std::max(first, close);
        }
        if (first <= last)
        {
            m_zones.push_back({first, last, isAlone});
        }
    }

    /// Sum up the least work that is done in each zone that a waiting packet sees pass.
    void GiveCredits()
    {
        Ticks shortest = m_own.shortest;
        Ticks longest = m_own.longest;
        for (const uint32_t i : higher)
        {
            shortest = std::min(shortest, m_envelopes[i].shortest);
            longest = std::max(longest, m_envelopes[i].longest);
        }
        const std::size_t count = m_zones.size();
        m_sums = {0};
        for (std::size_t k = count; k < 4 * count; ++k)
        {
            const Zone zone = GetZone(k);
            const Ticks instants = zone.last - zone.first + 1;
            // A packet counts whole in a zone, unless it may reach into another.
            const bool isApart = zone.first - GetZone(k - 1).last >= longest &&
                                 GetZone(k + 1).first - zone.last >= longest;
            const bool endsAlone =
                zone.isAlone && GetZone(k + 1).first - zone.last >= m_own.longest;
            const auto countWhole = [instants](Ticks least, Ticks most) {
                return (instants + most - 1) / most * least;
            };
            const Ticks credit = std::max(instants,
                                          endsAlone ? countWhole(m_own.shortest, m_own.longest)
                                          : isApart ? countWhole(shortest, longest)
                                                    : 0);
            m_sums.push_back(m_sums.back() + credit);
        }
    }

    const GateTable& m_table;
    const std::vector<Envelope>& m_envelopes;
    const Envelope& m_own;
    std::vector<uint32_t> m_lower;
    bool m_isEndless;
    Ticks m_blocking{
        0}; //!< By a lower packet, which may start at the very instant of a busy period
    std::vector<Zone> m_zones;
    std::vector<Ticks> m_sums;  //!< The credits before each zone, over three cycles
    int64_t m_budget{20000000}; //!< Zones that it may still look at, in a tenth of a second
};

/// @return the bound on the wait, if @p interfere gives the higher classes' work within a time
std::optional<Ticks>
FindLongestWait(Supply& supply, const Envelope& own, const std::function<Ticks(Ticks)>& interfere)
{
    const auto findStart = [&](Ticks ahead) {
        // Any work that covers its own interference will do, so a slow approach may take strides.
        constexpr int EXACT_STEPS = 50;
        Ticks work = ahead;
        for (int step = 0;; ++step)
        {
            const Ticks start = supply.FindLatestStart(work);
            const Ticks needed = start < TOO_LONG ? ahead + interfere(start) : 0;
            if (needed <= work)
            {
                return start;
            }
            work = std::max(needed, step < EXACT_STEPS ? 0 : work + work / 64);
        }
    };
    // The packets of a busy period, one by one at first and then in groups
    Ticks wait = 0;
    for (uint64_t first = 1;;)
    {
        const uint64_t last = first + first / 256;
        const Ticks start = findStart(own.GetWork(last - 1));
        if (start >= TOO_LONG)
        {
            return std::nullopt;
        }
        wait = std::max(wait, start - own.GetSpan(first));
        first = last + 1;
        // The busy period lasts for as long as a further packet would have to wait.
        if (const Ticks span = own.GetSpan(first);
            span == FOREVER || span > findStart(own.GetWork(last)))
        {
            return wait;
        }
    }
}

} // namespace

std::vector<std::optional<GateBound>>
FindGateBounds(const GateTable& table, const std::vector<Envelope>& envelopes)
{
    std::vector<std::optional<GateBound>> bounds(envelopes.size());
    for (uint32_t subject = envelopes.size(); subject-- > 0;)
    {
        const Envelope& own = envelopes[subject];
        if (own.IsEmpty() || !own.HasTimes())
        {
            continue;
        }
        Supply apart(table, envelopes, subject, true);
        auto wait = FindLongestWait(apart, own, [](Ticks) { return Ticks{0}; });
        const auto& higher = apart.higher;
        if (!higher.empty() && std::all_of(higher.begin(), higher.end(), [&bounds](uint32_t i) {
                return bounds[i].has_value();
            }))
        {
            Supply shared(table, envelopes, subject, false);
            const auto among = FindLongestWait(shared, own, [&](Ticks span) {
                // What they send within a time may have come earlier, by as much as they can wait.
                Ticks work = 0;
                for (const uint32_t i : higher)
                {
                    const Envelope& other = envelopes[i];
                    work += other.GetWork(
                        other.CountWithin(span + bounds[i]->wait + other.longest - 1));
                }
                return work;
            });
            wait = among && (!wait || *among < *wait) ? among : wait;
        }
        if (wait)
        {
            const uint64_t buffer = table.gates[subject].buffer.value_or(UINT32_MAX);
            bounds[subject] = {*wait, std::min(buffer, own.CountWithin(*wait))};
        }
    }
    return bounds;
}

} // namespace ns3::vacation
