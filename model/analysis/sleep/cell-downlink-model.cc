/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cell-downlink-model.h"

#include "model/analysis/numerics/count-law.h"
#include "model/analysis/sleep/frame-sleep-model.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::vacation
{

namespace
{

// Bytes of the sleep messages, with their headers
constexpr double REFUSAL_BYTES = 11;
constexpr double APPROVAL_BYTES = 18;
constexpr double EMPTY_INDICATION_BYTES = 9;
constexpr double SLEEP_ID_BYTES = 1.25;

constexpr double BROADCAST_SYMBOL_BYTES = 12;

/// A station's bursts in the frame-level model.
struct Bursts
{
    Bursts(const CellDescription& cell, uint32_t index, const Arrivals& traffic)
        : station(cell.stations[index]),
          bytes(traffic.size.GetMean()),
          arrivals(traffic.rate * cell.frame),
          model(station.sleepType,
                station.windows,
                station.listen,
                arrivals,
                station.classes.empty() ? 0 : station.classes[0].idle)
    {
    }

    /// @return the mean symbols of the burst after @p gap, with @p given packets besides chance
    double CountSymbols(const FrameSleepModel::Gap& gap, uint32_t given) const
    {
        const double mean = arrivals * gap.frames;
        if (mean > 1000)
        {
            return (mean + given) * bytes / station.symbolBytes;
        }
        const CountLaw batch = PoissonLaw(mean);
        double symbols = 0;
        for (std::size_t count = 0; count < batch.size(); ++count)
        {
            const double refusal = count + given > 0 && gap.followsData ? REFUSAL_BYTES : 0;
            symbols +=
                batch[count] * station.CountSymbols(std::lround((count + given) * bytes + refusal));
        }
        return symbols;
    }

    const CellDescription::Station& station;
    double bytes;
    double arrivals;
    FrameSleepModel model;
};

} // namespace

double
StationDownlink::GetMeanDelay() const
{
    double mean = 0;
    for (const auto& piece : pieces)
    {
        mean += piece.probability * (piece.length / 2 + piece.offset);
    }
    return mean;
}

double
StationDownlink::GetDelayTail(double delay) const
{
    double tail = 0;
    for (const auto& piece : pieces)
    {
        tail += piece.probability * std::clamp(1 - (delay - piece.offset) / piece.length, 0.0, 1.0);
    }
    return tail;
}

CellDownlinkModel::CellDownlinkModel(CellDescription cell,
                                     const std::vector<std::optional<Arrivals>>& traffic)
    : m_cell(std::move(cell))
{
    const Arrivals silence{1e-9, DurationLaw::Constant(1)};
    for (uint32_t i = 0; i < m_cell.stations.size(); ++i)
    {
        const Bursts bursts(m_cell, i, traffic[i].value_or(silence));
        Load& load = m_loads.emplace_back();
        for (const auto& gap : bursts.model.GetGaps())
        {
            const double quiet = std::exp(-bursts.arrivals * gap.frames);
            const double listening = gap.listens && bursts.station.sleepType == 1 ? gap.rate : 0;
            const double approval =
                gap.followsData ? quiet * bursts.station.CountSymbols(APPROVAL_BYTES) : 0;
            load.awake += gap.rate;
            load.listening += listening;
            load.indicated += listening * (1 - quiet);
            load.dataSymbols += gap.rate * (bursts.CountSymbols(gap, 0) + approval);
        }
        m_dataSymbols += load.dataSymbols;
    }
}

double
CellDownlinkModel::CountSymbolsBefore(uint32_t station, bool indicated) const
{
    double polls = 1;
    double noListener = indicated ? 0 : 1;
    double sleepIds = indicated ? 1 : 0;
    double others = 0;
    for (uint32_t i = 0; i < m_loads.size(); ++i)
    {
        if (i != station)
        {
            polls += m_loads[i].awake;
            noListener *= 1 - m_loads[i].listening;
            sleepIds += m_loads[i].indicated;
            others += m_loads[i].dataSymbols;
        }
    }
    polls =
        std::min({polls,
                  std::floor(0.5 * m_cell.maxAllocations),
                  std::floor(0.5 * m_cell.uplinkSymbols / m_cell.stations[station].pollSymbols)});
    // The map also holds the contention region. On average half a symbol is padding, and half of
    // the other stations come first.
    const double bytes = m_cell.emptyMapBytes + m_cell.allocationBytes * (polls + 1) +
                         (1 - noListener) * EMPTY_INDICATION_BYTES + SLEEP_ID_BYTES * sleepIds;
    return bytes / BROADCAST_SYMBOL_BYTES + 0.5 + others / 2;
}

double
CellDownlinkModel::CountDataRoom(uint32_t station) const
{
    const double others = m_dataSymbols - m_loads[station].dataSymbols;
    return m_cell.downlinkSymbols - (CountSymbolsBefore(station, false) - others / 2);
}

double
CellDownlinkModel::GetLoad(uint32_t station) const
{
    return m_dataSymbols / CountDataRoom(station);
}

RadioTally
CellDownlinkModel::GetTally(uint32_t station,
                            const Arrivals& traffic,
                            const RadioProfile& radio) const
{
    return Bursts(m_cell, station, traffic).model.GetTally(radio, m_cell.frame);
}

StationDownlink
CellDownlinkModel::Solve(uint32_t station, const Arrivals& traffic) const
{
    const Bursts bursts(m_cell, station, traffic);
    const std::array before{CountSymbolsBefore(station, false), CountSymbolsBefore(station, true)};
    const double packetSymbols = bursts.bytes / bursts.station.symbolBytes;
    const double fitting = CountDataRoom(station) / packetSymbols;
    const double others = (m_dataSymbols - m_loads[station].dataSymbols) / packetSymbols;

    StationDownlink downlink{{}, bursts.model.GetShares()};
    for (const auto& gap : bursts.model.GetGaps())
    {
        const double symbols =
            before[gap.listens && bursts.station.sleepType == 1] + bursts.CountSymbols(gap, 1);
        const double probability = gap.frames * gap.rate;
        downlink.pieces.push_back(
            {gap.frames * m_cell.frame, m_cell.symbol * symbols, probability});
        const double busy = gap.rate * bursts.CountSymbols(gap, 0) * m_cell.symbol / m_cell.frame;
        downlink.shares[RadioState::BUSY] += busy;
        downlink.shares[gap.listens ? RadioState::LISTENING : RadioState::IDLE] -= busy;
        const CountLaw beyond =
            GetTails(PoissonLaw(std::min(1e5, bursts.arrivals * gap.frames + others)));
        const double overflow =
            fitting < beyond.size() ? probability * beyond[std::max(0.0, fitting - 1)] : 0;
        downlink.overflow += overflow;

        // What overflows waits for another check, and keeps the station awake for a frame.
        const double mean = bursts.arrivals * gap.frames;
        downlink.meanError +=
            overflow * m_cell.frame * (bursts.station.sleepType == 2 ? gap.frames : 1);
        downlink.shareError += overflow * bursts.arrivals -
                               gap.rate * std::expm1(-mean) * m_cell.symbol / m_cell.frame;
        downlink.quantileError = std::max(
            downlink.quantileError,
            probability > 1e-4 ? 2 * std::sqrt(mean + others) * packetSymbols * m_cell.symbol : 0);
    }
    // The burst may come first or last, and the maps are known to a symbol and to the polls of the
    // others.
    double place = 1 + others * packetSymbols / 2;
    for (uint32_t i = 0; i < m_loads.size(); ++i)
    {
        place += i == station ? 0
                              : m_loads[i].awake * (1 - m_loads[i].awake) * m_cell.allocationBytes /
                                    BROADCAST_SYMBOL_BYTES;
    }
    downlink.meanError += place * m_cell.symbol;
    downlink.quantileError += downlink.meanError;
    return downlink;
}

SleepModel
CellDownlinkModel::SolveContinuous(uint32_t station,
                                   const Arrivals& traffic,
                                   const ByRadioState& power) const
{
    const auto& sleeper = m_cell.stations[station];
    auto windows = sleeper.windows.GetStages();
    for (double& window : windows)
    {
        window *= m_cell.frame;
    }
    // The paper's application sets the warm-up equal to the listening window.
    const double listen = sleeper.listen * m_cell.frame;
    return SleepModel(
        {traffic.rate,
         DurationLaw::Constant(m_cell.symbol * traffic.size.GetMean() / sleeper.symbolBytes),
         sleeper.sleepType == 3 ? SleepWindows::ClassIII(windows[0])
                                : SleepWindows::Listed(windows),
         false,
         listen,
         listen,
         power});
}

} // namespace ns3::vacation
