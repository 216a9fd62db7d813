/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cell-replay.h"

#include "helper/probe/cell-meter.h"
#include "model/analysis/recursion/own-draws.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

CellReplay::CellReplay(Ptr<WimaxCell> cell, CellDescription description, bool followsRun)
    : m_cell(cell),
      m_description(std::move(description)),
      m_followsRun(followsRun)
{
}

std::unique_ptr<LinkMeter>
CellReplay::CreateMeter(uint32_t subject, QueueMeter& queue) const
{
    const auto radio = m_cell->GetSsSleepManager(subject % m_cell->GetNStations())->GetRadio();
    // With no run, a gated cell lacks the other flows that keep a radio busy.
    return std::make_unique<CellMeter>(queue,
                                       m_description.gated && !m_followsRun ? nullptr : radio);
}

std::unique_ptr<Recursion>
CellReplay::CreateRecursion(const std::vector<QueueListener*>& listeners, DrawSource& draws) const
{
    CellRecursion::Frames frames;
    if (m_followsRun)
    {
        frames = [cell = PeekPointer(m_cell)](uint64_t number) { return cell->FindFrame(number); };
    }
    return std::make_unique<CellRecursion>(m_description,
                                           listeners,
                                           frames,
                                           m_description.gated ? &draws : nullptr);
}

std::unique_ptr<WorstCase>
CellReplay::CreateWorstCase(uint32_t /* subject */) const
{
    return nullptr;
}

std::unique_ptr<DrawSource>
CellReplay::CreateOwnDraws(uint64_t seed) const
{
    return m_description.gated && !m_followsRun
               ? std::make_unique<ReservationDraws>(*m_description.gated, seed, true)
               : nullptr;
}

TraceReplay&
CellReplay::GetReplay()
{
    if (!m_replay)
    {
        m_replay = std::make_unique<TraceReplay>(
            *this,
            CellRecursion::CountGroups(m_description.gated.has_value()) * m_cell->GetNStations(),
            CreateOwnDraws(0),
            false);
    }
    return *m_replay;
}

void
CellReplay::Offer(const WimaxCell::PacketEvent& event)
{
    GetReplay().Offer(
        event.station,
        {event.arrival.GetTimeStep(), CellRecursion::OnFlow(event.flow, event.bytes)});
}

void
CellReplay::Advance(Ticks now)
{
    GetReplay().Settle(now, now);
}

CellReplay::Packets
CellReplay::ReadCaptures(const std::map<uint32_t, Ptr<CaptureReplaySource>>& sources, uint32_t mtu)
{
    Packets packets;
    for (const auto& [subject, source] : sources)
    {
        const Ticks start = Read<TimeValue>(source, "StartTime").Get().GetTimeStep();
        ForEachFrame(*source, [&, subject = subject](Ticks time, uint32_t ipSize) {
            constexpr uint32_t IP_HEADER = 20;
            for (const uint32_t part = (mtu - IP_HEADER) / 8 * 8; ipSize > mtu; ipSize -= part)
            {
                packets.push_back(
                    {{start + time, part + IP_HEADER + FrameLayout::FRAMING}, subject});
            }
            packets.push_back({{start + time, ipSize + FrameLayout::FRAMING}, subject});
        });
    }
    std::stable_sort(packets.begin(), packets.end(), [](const auto& a, const auto& b) {
        return a.first.arrival < b.first.arrival;
    });
    return packets;
}

void
CellReplay::ReplayCaptures(const Packets& packets)
{
    for (const auto& [packet, subject] : packets)
    {
        GetReplay().Offer(subject, packet);
        m_end = packet.arrival;
    }
    GetReplay().Drain();
}

Forecast
CellReplay::Predict(uint32_t subject, const Questions& questions, const Coverage& given) const
{
    const Coverage coverage = m_followsRun ? given : Coverage{Transient::KEEP, m_end, false};
    Forecast forecast = m_replay->Predict(subject, questions, coverage);
    forecast.MarkApproximate();
    if (!m_followsRun)
    {
        forecast.counts.clear();
        forecast.notes.emplace_back("before a run, the stations have entered, and any traffic that "
                                    "is no capture is left out; "
                                    "after a run the prediction uses the arrivals that came");
        return forecast;
    }

    const double symbol = m_description.symbol;
    for (const auto& [name, unit, estimate] :
         m_replay->Measure(subject, questions, coverage).entries)
    {
        // The PHY places a burst to within a symbol, and a quantile is known to its bin.
        const bool isQuantile = estimate.statistic == Estimate::QUANTILE;
        const double value = estimate.value;
        const double error = unit == "s" ? symbol + (isQuantile ? 0.004 * value : 0)
                                         : symbol / m_description.frame * std::abs(value) + 1e-9;
        forecast.errors[name] = [=](double /* risk */) {
            return Bounds{value - error, value + error};
        };
    }
    forecast.notes.push_back(Say("the recursion places each burst to within a symbol, ",
                                 std::setprecision(3),
                                 1e6 * symbol,
                                 " us",
                                 m_description.hasPositions
                                     ? ", and has no propagation delay; a channel that has one can "
                                       "make an uplink packet miss a frame"
                                     : ""));
    return forecast;
}

} // namespace ns3::vacation
