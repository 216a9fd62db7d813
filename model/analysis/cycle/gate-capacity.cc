/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gate-capacity.h"

#include "model/analysis/arrivals/arrival-sample.h"
#include "model/analysis/cycle/gate-recursion.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

/// Follows the work that waits in the full class.
struct FullQueue : WaitTotals
{
    void OnStart(Ticks now, const TracedPacket& packet) override
    {
        WaitTotals::OnStart(now, packet);
        work -= packet.service;
    }

    Ticks work{0};
};

/// @return how long the gate is open from the start of a cycle to @p end
double
CountOpenTime(const GateTable::Gate& gate, Ticks period, Ticks end)
{
    const Ticks cycles = end / period;
    double open = static_cast<double>(cycles) * gate.openTime;
    for (const auto& window : gate.windows)
    {
        open += std::clamp(end % period, window.open, window.close) - window.open;
        open += std::clamp<Ticks>(window.close - period, 0, end % period);
    }
    return open;
}

} // namespace

double
FindGateCapacity(const std::shared_ptr<const GateTable>& table,
                 const LinkTiming& link,
                 double ticksPerSecond,
                 const std::vector<const Arrivals*>& laws,
                 uint32_t subject)
{
    constexpr uint64_t ENOUGH = 60000; // Packets, once a whole cycle has passed
    constexpr uint64_t MOST = 1000000;
    const GateTable::Gate& gate = table->gates[subject];
    const DurationLaw& sizes = laws[subject]->size;
    double carried =
        sizes.GetAtoms().empty() && gate.openTime > 0
            ? -std::expm1(-static_cast<double>(std::min(gate.longestWindow, gate.longestService)) /
                          link.GetService(sizes.GetMean()))
            : 0;
    for (const auto& [bytes, probability] : sizes.GetAtoms())
    {
        carried += gate.Carries(link.GetService(std::llrint(bytes))) ? probability : 0;
    }
    constexpr double LEAST_SHARE = 1e-3; // Fewer would take too many draws.
    if (carried < LEAST_SHARE)
    {
        return HUGE_VAL;
    }

    auto unlimited = std::make_shared<GateTable>(*table);
    unlimited->gates[subject].buffer.reset();
    FullQueue full;
    QueueListener nobody;
    std::vector<QueueListener*> listeners(laws.size(), &nobody);
    listeners[subject] = &full;
    GateRecursion recursion(unlimited, 0, listeners);

    std::vector<std::unique_ptr<ArrivalSample>> samples(laws.size());
    std::vector<ArrivalSample::Frame> next(laws.size(), {HUGE_VAL, 0});
    for (uint32_t i = 0; i < laws.size(); ++i)
    {
        if (laws[i] && i != subject)
        {
            Arrivals law = *laws[i];
            law.start = 0;
            samples[i] = ArrivalSample::Create(law, i);
            next[i] = samples[i]->Next();
        }
    }
    const auto own = ArrivalSample::Create({1, sizes}, subject);

    // A stride holds about a hundred packets, and the queue never less than that can send.
    const double stride = 100.0 * link.GetService(sizes.GetMean()) * table->period / gate.openTime;
    const double room = std::min(stride, gate.openTime * (stride / table->period + 1));
    Ticks now = 0;
    for (uint64_t steps = 0; steps < MOST && (steps < ENOUGH || now < table->period) &&
                             now + stride < static_cast<double>(FOREVER) / 2;
         ++steps)
    {
        const auto first = std::min_element(next.begin(), next.end(), [](auto& a, auto& b) {
            return a.time < b.time;
        });
        const bool arrives = first->time * ticksPerSecond < now + stride;
        const Ticks until = std::llround(arrives ? first->time * ticksPerSecond : now + stride);
        for (; steps < MOST && (full.work <= std::min<double>(room, until - now) ||
                                recursion.GetNWaiting(subject) < 2);
             ++steps)
        {
            const auto packet =
                link.Place({now, static_cast<uint64_t>(std::llrint(own->Next().size))});
            full.work += gate.Carries(packet.service) ? packet.service : 0;
            recursion.Queue(subject, packet);
        }
        now = steps < MOST ? until : now;
        recursion.Advance(now);
        if (const uint32_t other = first - next.begin(); arrives)
        {
            recursion.Queue(other,
                            link.Place({now, static_cast<uint64_t>(std::llrint(first->size))}));
            *first = samples[other]->Next();
        }
    }
    // The part of the cycle that was covered stands for the rest.
    const double covered = CountOpenTime(gate, table->period, now);
    const double perOpenTick =
        covered > 0 ? full.started / covered : 1.0 / link.GetService(sizes.GetMean());
    return perOpenTick / carried * gate.openTime / table->period * ticksPerSecond;
}

} // namespace ns3::vacation
