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
    return std::make_unique<CellMeter>(queue, m_description.gated ? nullptr : radio);
}

std::unique_ptr<Recursion>
CellReplay::CreateRecursion(const std::vector<QueueListener*>& listeners, DrawSource& draws) const
{
    CellRecursion::Frames frames;
    if (m_followsRun)
    {
        frames = [cell = PeekPointer(m_cell)](uint64_t number) { return cell->FindFrame(number); };
    }
    auto recursion = std::make_unique<CellRecursion>(m_description,
                                                     listeners,
                                                     frames,
                                                     m_description.gated ? &draws : nullptr);
    m_recursion = recursion.get();
    return recursion;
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
        m_replay = std::make_unique<TraceReplay>(*this,
                                                 2 * m_cell->GetNStations(),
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

void
CellReplay::ReplayCaptures(const std::map<uint32_t, Ptr<CaptureReplaySource>>& sources)
{
    std::vector<std::pair<TracedPacket, uint32_t>> packets;
    for (const auto& [subject, source] : sources)
    {
        // A tick late, as a source that starts at its station's entry just misses that frame.
        const Ticks start = Read<TimeValue>(source, "StartTime").Get().GetTimeStep() + 1;
        const uint32_t mtu = m_cell->GetDevices().Get(0)->GetMtu();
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
        forecast.notes.emplace_back("before a run, the capture starts with a frame, the stations "
                                    "have entered, and any traffic that is no capture is left out; "
                                    "after a run the prediction uses the arrivals that came");
        return forecast;
    }

    // A packet at the very edge of a burst may send the two different ways. They meet again when
    // both deliver in one frame, which takes some tens of packets.
    constexpr double PACKETS_APART = 30;
    const double packets = std::max<double>(1, forecast.counts[1].second);
    const double apart = std::min(1.0, PACKETS_APART * m_recursion->GetNCloseCalls() / packets);
    const double symbol = m_description.symbol;
    for (const auto& [name, unit, estimate] :
         m_replay->Measure(subject, questions, coverage).entries)
    {
        // The PHY places a burst to within a symbol, and a quantile is known to its bin.
        const bool isQuantile = estimate.statistic == Estimate::QUANTILE;
        const double value = estimate.value;
        double error = unit == "s" ? symbol + (isQuantile ? 0.004 * value : 0)
                                   : symbol / m_description.frame * std::abs(value) + 1e-9;
        // Packets that part ways differ as two independent samples do, whose spread is at most
        // about their value.
        error += 4 * std::sqrt(2 * apart / packets / (isQuantile ? 1 - estimate.order : 1)) *
                 std::abs(value);
        forecast.errors[name] = [=](double /* risk */) {
            return Bounds{value - error, value + error};
        };
    }
    if (apart > 0)
    {
        forecast.counts.clear();
    }
    forecast.notes.push_back(Say(
        "the recursion places each burst to within a symbol, ",
        std::setprecision(3),
        1e6 * symbol,
        " us",
        apart > 0
            ? Say("; ",
                  m_recursion->GetNCloseCalls(),
                  " uplink packets came that near a burst's end, and the verdict allows for them")
            : ""));
    return forecast;
}

} // namespace ns3::vacation
