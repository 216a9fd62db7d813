/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-trace-fit.h"

#include "model/analysis/arrivals/trace-packets.h"
#include "model/analysis/recursion/own-draws.h"
#include "model/analysis/sleep/sleep-bound.h"
#include "model/policy/message-text.h"

#include <iomanip>

namespace ns3::vacation
{

namespace
{

/// Adds up the sojourns and the time in each state.
struct SleepTotals : QueueListener
{
    void OnStart(Ticks now, const TracedPacket& packet) override
    {
        const Ticks sojourn = now + packet.service - packet.arrival;
        sojourns += sojourn;
        late += sojourn > limit;
        if (each)
        {
            each->push_back(sojourn);
        }
    }

    void OnSleepCycle(const SleepPeriods& periods) override
    {
        for (std::size_t i = 0; i < timeIn.values.size(); ++i)
        {
            timeIn.values[i] += periods.timeIn.values[i];
        }
    }

    Ticks limit{0};
    double sojourns{0};
    double late{0}; //!< Sojourns above the limit
    ByRadioState timeIn;
    std::vector<Ticks>* each{nullptr}; //!< If set, it gets every sojourn
};

SleepRule
MakeRule(const SleepDesign& design, const SleepDesign::Choice& choice)
{
    return {SleepWindows::OfClass(design.sleepClass,
                                  choice.initialWindow,
                                  choice.factor,
                                  choice.maxExponent),
            design.queue.exponentialWindows ? std::nullopt : std::optional(1.0),
            ToNanoseconds(design.queue.listen),
            ToNanoseconds(design.queue.warmUp)};
}

/// Replay @p packets. @return false, as soon as it is known, if @p broken holds
template <typename Broken>
bool
Replay(const SleepRule& rule,
       const std::vector<TracedPacket>& packets,
       uint64_t seed,
       SleepTotals& totals,
       const Broken& broken)
{
    ExponentialDraws draws(1, seed);
    SleepRecursion recursion(rule, 0, totals, &draws);
    for (auto packet = packets.begin(); packet != packets.end() && !broken(); ++packet)
    {
        recursion.Offer(0, *packet);
    }
    recursion.Advance(FOREVER);
    return !broken();
}

/// @return the bound on the wait, or a value above @p enough as soon as there is one
Ticks
FindWorstWait(const SleepRule& rule, const std::vector<TracedPacket>& packets, Ticks enough)
{
    SleepWorstCase worst(rule);
    for (auto packet = packets.begin(); packet != packets.end() && worst.GetWait() <= enough;
         ++packet)
    {
        worst.Add(*packet);
    }
    return worst.GetWait();
}

SleepReplay
Summarize(const SleepTotals& totals, const ByRadioState& power, double count)
{
    const double energy = GetEnergy(totals.timeIn, power);
    return {1 - energy / GetEnergyWithoutSleep(totals.timeIn, power),
            energy / GetEnergy(totals.timeIn, {{1, 1, 1, 1}}),
            totals.sojourns / count / 1e9,
            totals.late / count};
}

} // namespace

SleepReplay
ReplaySleep(const SleepDesign& design,
            const SleepDesign::Choice& choice,
            const std::vector<TracedPacket>& packets,
            double limit)
{
    SleepTotals totals;
    totals.limit = ToNanoseconds(limit);
    Replay(MakeRule(design, choice), packets, 0, totals, [] { return false; });
    return Summarize(totals, design.queue.power, packets.size());
}

SleepTraceFit::SleepTraceFit(const SleepDesign& design)
    : m_design(design),
      m_packets(ListPackets(*design.trace))
{
    if (design.frame > 0 || (design.queue.exponentialWindows && std::isfinite(design.worstWait)))
    {
        throw std::invalid_argument(design.frame > 0 ? "a design in frames takes no trace"
                                                     : "exponential windows have no worst wait");
    }
}

std::optional<SleepDesign::Result>
SleepTraceFit::Evaluate(const SleepDesign::Choice& given) const
{
    constexpr double MAX_WINDOW_SECONDS = 1e6;
    // A nanosecond can move a packet into another window, so the value tried is one that can be
    // set.
    SleepDesign::Choice choice = given;
    choice.initialWindow = std::max<Ticks>(1, ToNanoseconds(given.initialWindow)) / 1e9;
    const SleepRule rule = MakeRule(m_design, choice);
    const Ticks worstWait = ToNanoseconds(m_design.worstWait);
    if (rule.windows.GetStages().back() > MAX_WINDOW_SECONDS ||
        (std::isfinite(m_design.worstWait) &&
         FindWorstWait(rule, m_packets, worstWait) > worstWait))
    {
        return std::nullopt;
    }

    const uint32_t replays = rule.scale ? 1 : CountReplays(m_packets.size());
    const double count = static_cast<double>(replays) * m_packets.size();
    const double mostLate = m_design.quantile ? (1 - *m_design.quantile) * count : HUGE_VAL;
    const double mostSojourns = m_design.quantile ? HUGE_VAL : 1e9 * m_design.maxDelay * count;
    SleepTotals totals;
    totals.limit = ToNanoseconds(m_design.maxDelay);
    for (uint32_t seed = 0; seed < replays; ++seed)
    {
        if (!Replay(rule, m_packets, seed, totals, [&] {
                return totals.late > mostLate || totals.sojourns > mostSojourns;
            }))
        {
            return std::nullopt;
        }
    }

    const SleepReplay replay = Summarize(totals, m_design.queue.power, count);
    return SleepDesign::Result{choice,
                               m_design.minimizeEnergy ? replay.power : replay.gain,
                               replay.meanDelay};
}

std::string
SleepTraceFit::DescribeFloor() const
{
    const SleepRule rule = MakeRule(m_design,
                                    {m_design.initialWindow.low,
                                     m_design.factor.low,
                                     static_cast<uint32_t>(m_design.maxExponent.low)});
    const auto describe = [](const char* name, double limit, double nanoseconds) {
        return Say(std::setprecision(4),
                   "the ",
                   name,
                   " limit of ",
                   1e3 * limit,
                   "ms cannot be met; the best within reach, with the shortest windows, is ",
                   nanoseconds / 1e6,
                   "ms");
    };
    if (const Ticks worst = rule.scale ? FindWorstWait(rule, m_packets, FOREVER) : 0;
        worst > ToNanoseconds(m_design.worstWait))
    {
        return describe("worst wait", m_design.worstWait, worst);
    }

    std::vector<Ticks> sojourns;
    SleepTotals totals;
    totals.each = &sojourns;
    Replay(rule, m_packets, 0, totals, [] { return false; });
    std::sort(sojourns.begin(), sojourns.end());
    return describe("delay",
                    m_design.maxDelay,
                    m_design.quantile
                        ? sojourns[static_cast<std::size_t>(*m_design.quantile * sojourns.size())]
                        : totals.sojourns / sojourns.size());
}

} // namespace ns3::vacation
