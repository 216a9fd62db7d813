/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-cell-fit.h"

#include "model/analysis/arrivals/arrival-sample.h"
#include "model/analysis/arrivals/trace-packets.h"
#include "model/analysis/cell/cell-recursion.h"

#include <algorithm>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// A sample of a law has fewer packets than on a link, as each takes several frames.
constexpr double SAMPLE_PACKETS = 40000;

struct Totals : WaitTotals
{
    void OnStart(Ticks now, const TracedPacket& packet) override
    {
        WaitTotals::OnStart(now, packet);
        late += now - packet.arrival > limit;
        OnRadio(now, state);
    }

    void OnRadio(Ticks now, RadioState next) override
    {
        timeIn[std::exchange(state, next)] += std::max<Ticks>(0, now - since);
        since = std::max(since, now);
    }

    Ticks limit{0};
    double late{0};
    ByRadioState timeIn;
    RadioState state{RadioState::IDLE};
    Ticks since{0};
};

} // namespace

SleepCellFit::SleepCellFit(const SleepDesign& design, double rate)
    : m_design(design)
{
    const auto* span = design.trace.get();
    const double seconds =
        span ? span->frames.back().nanoseconds / 1e9 : SAMPLE_PACKETS / (rate + design.uplinkRate);
    for (const uint32_t uplink : {0, 1})
    {
        if (const auto& trace = uplink ? design.uplinkTrace : design.trace)
        {
            for (const auto& frame : trace->frames)
            {
                m_packets.push_back({{frame.nanoseconds, frame.bytes}, uplink});
            }
            continue;
        }
        Arrivals traffic{uplink ? design.uplinkRate : rate, design.packetSizes};
        traffic.law = design.law;
        const auto sample =
            traffic.rate > 0 ? ArrivalSample::Create(traffic, (1U << 20) + uplink) : nullptr;
        for (auto frame = sample ? sample->Next() : ArrivalSample::Frame{HUGE_VAL, 0};
             frame.time < std::min(seconds, 1e9);
             frame = sample->Next())
        {
            m_packets.push_back({{ToNanoseconds(frame.time), std::llround(frame.size)}, uplink});
        }
    }
    std::stable_sort(m_packets.begin(), m_packets.end(), [](const auto& a, const auto& b) {
        return a.first.arrival < b.first.arrival;
    });
}

bool
SleepCellFit::IsSampled() const
{
    return !m_design.trace || (!m_design.uplinkTrace && m_design.uplinkRate > 0);
}

SleepReplay
SleepCellFit::Replay(const SleepDesign::Choice& choice, double limit) const
{
    CellDescription cell = *m_design.cell;
    cell.stations.resize(1);
    const auto listen = static_cast<uint32_t>(std::lround(m_design.queue.listen / m_design.frame));
    cell.stations[0].classes = {
        {m_design.sleepClass,
         SleepWindows::OfClass(m_design.sleepClass, choice.initialWindow, 2, choice.maxExponent),
         listen,
         {},
         false,
         m_design.sleepClass == 1}};
    cell.stations[0].coversAllFlows = true;

    // Regular traffic can lock to the frames and the windows, so it must keep the limit from
    // several starts.
    const Ticks starts = m_design.trace || m_design.law.GetShape() == ArrivalLaw::PERIODIC ? 6 : 1;
    SleepReplay result{0, 0, 0, 0};
    for (Ticks start = 0; start < starts; ++start)
    {
        std::array<Totals, 2> totals;
        totals[0].limit = totals[1].limit = ToNanoseconds(limit);
        const Ticks shift = 1 + start * (cell.frameTicks + cell.frameTicks / starts);
        totals[0].since = shift;
        CellRecursion recursion(cell, {&totals[0], &totals[1]}, {}, nullptr);
        for (const auto& [packet, uplink] : m_packets)
        {
            recursion.Offer(uplink, {packet.arrival + shift, packet.service});
        }
        recursion.Advance(FOREVER);
        for (const Totals& each : totals)
        {
            result.meanDelay =
                std::max(result.meanDelay, each.dropped > 0 ? HUGE_VAL : each.GetMeanWait() / 1e9);
            result.late = std::max(result.late,
                                   (each.late + each.dropped) / std::max<double>(1, each.started));
        }
        const double energy = GetEnergy(totals[0].timeIn, m_design.queue.power);
        result.gain +=
            (1 - energy / GetEnergyWithoutSleep(totals[0].timeIn, m_design.queue.power)) / starts;
        result.power += energy / GetEnergy(totals[0].timeIn, {{1, 1, 1, 1}}) / starts;
    }
    return result;
}

} // namespace ns3::vacation
