/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-sleep-probe.h"

#include "../../model/analysis/count-law.h"
#include "../../model/analysis/frame-sleep-model.h"
#include "../../model/policy/message-text.h"
#include "../../model/wimax/wimax-cell-core.h"

#include "ns3/boolean.h"
#include "ns3/simulator.h"
#include "ns3/sleep-model.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

// Bytes of the sleep messages, with their headers
constexpr double REFUSAL_BYTES = 11;
constexpr double APPROVAL_BYTES = 18;
constexpr double EMPTY_INDICATION_BYTES = 9;

/// @return the class that the model takes for a station; type 0 never sleeps
SleepClass
GetModelledClass(const CellCore& core, const CellStation& station)
{
    SleepClass none;
    none.type = 0;
    return station.classes.empty() || !Read<BooleanValue>(core.sleep, "Approve").Get()
               ? none
               : station.classes[0];
}

/// A station's downlink in the frame-level model.
struct Downlink
{
    Downlink(const CellCore& core, const CellStation& station, const Arrivals& traffic)
        : sleep(GetModelledClass(core, station)),
          modulation(station.modulation),
          bytes(traffic.size.GetMean()),
          arrivals(traffic.rate * ToSeconds(core.layout.GetPeriod())),
          model(sleep.type,
                sleep.type == 0 ? SleepWindows() : sleep.GetWindows(),
                sleep.listen,
                arrivals)
    {
    }

    /// @return the mean symbols of the burst after @p gap, with @p given packets besides chance
    double CountSymbols(const FrameSleepModel::Gap& gap, uint32_t given) const
    {
        const double mean = arrivals * gap.frames;
        if (mean > 1000)
        {
            return (mean + given) * bytes / FrameLayout::GetSymbolBytes(modulation);
        }
        const CountLaw batch = PoissonLaw(mean);
        double symbols = 0;
        for (std::size_t count = 0; count < batch.size(); ++count)
        {
            symbols += batch[count] *
                       FrameLayout::CountSymbols(
                           std::lround((count + given) * bytes +
                                       (count + given > 0 && gap.followsData ? REFUSAL_BYTES : 0)),
                           modulation);
        }
        return symbols;
    }

    SleepClass sleep;
    FrameLayout::Modulation modulation;
    double bytes;
    double arrivals;
    FrameSleepModel model;
};

void
PublishContinuousModel(const Downlink& downlink,
                       const FrameLayout& layout,
                       const Arrivals& traffic,
                       const ByRadioState& power,
                       Forecast& forecast)
{
    const double frame = ToSeconds(layout.GetPeriod());
    const double service = ToSeconds(layout.symbol) * downlink.bytes /
                           FrameLayout::GetSymbolBytes(downlink.modulation);
    auto windows = downlink.sleep.GetWindows().GetStages();
    for (double& window : windows)
    {
        window *= frame;
    }
    // The paper's application sets the warm-up equal to the listening window.
    const double listen = downlink.sleep.listen * frame;
    const SleepModel model({traffic.rate,
                            DurationLaw::Constant(service),
                            downlink.sleep.type == 3 ? SleepWindows::ClassIII(windows[0])
                                                     : SleepWindows::Listed(windows),
                            false,
                            listen,
                            listen,
                            power});
    forecast.Publish("mean_delay", model.GetMeanSojourn());
    forecast.Publish("asleep_fraction", model.GetShares()[RadioState::ASLEEP]);
    forecast.Publish("energy_gain", model.GetEnergyGain());
}

} // namespace

WimaxSleepProbe::WimaxSleepProbe(Ptr<WimaxCell> cell)
    : WimaxProbe(cell),
      m_radios(cell->GetNStations())
{
    for (uint32_t i = 0; i < m_radios.size(); ++i)
    {
        m_radios[i].state = cell->GetSsSleepManager(i)->GetRadio()->GetState();
        Listen(cell->GetSsSleepManager(i)->GetRadio(),
               "State",
               MakeBoundCallback(&WimaxSleepProbe::OnState, &m_radios[i]));
    }
}

void
WimaxSleepProbe::Prepare()
{
    WimaxProbe::Prepare();
    m_loads.clear();
}

void
WimaxSleepProbe::OnState(Radio* radio, RadioState /* from */, RadioState to)
{
    const Time now = Simulator::Now();
    radio->seconds[std::exchange(radio->state, to)] +=
        ToSeconds(now - std::exchange(radio->since, now));
}

bool
WimaxSleepProbe::IsMeasured(const WimaxCell::PacketEvent& event) const
{
    return event.downlink;
}

void
WimaxSleepProbe::NoteArrival(const WimaxCell::PacketEvent& event)
{
    auto& radio = m_radios[event.station];
    radio.uplinkPackets += !event.downlink;
    if (event.downlink && GetWatch(event.station).arrivals.GetCount() == 1)
    {
        radio.seconds = {};
        radio.since = event.arrival;
    }
}

void
WimaxSleepProbe::NoteDelivery(const WimaxCell::PacketEvent& event)
{
    auto& radio = m_radios[event.station];
    if (!event.downlink)
    {
        return;
    }
    OnState(&radio, radio.state, radio.state);
    radio.meter.Add(std::exchange(radio.seconds, {}),
                    GetCore().stations[event.station]->sleep->GetRadio()->GetPower());
}

Measurement
WimaxSleepProbe::Measure(uint32_t subject, const Questions& questions, Transient transient)
{
    const auto& watch = GetWatch(subject);
    const auto& station = *GetCore().stations[subject];
    Measurement measurement;
    measurement.AddTimes("delay", watch.delays, questions, transient);
    Radio radio = m_radios[subject];
    if (watch.arrivals.GetCount() > 0 && (!watch.HasFinished() || watch.GetQueued() > 0))
    {
        radio.seconds[radio.state] +=
            ToSeconds(std::max<Ticks>(0, GetEnd() - radio.since.GetTimeStep()));
        radio.meter.Add(radio.seconds, station.sleep->GetRadio()->GetPower());
    }
    radio.meter.Report(measurement, transient);
    CheckRun(subject, measurement);
    for (const auto& silence :
         FindSilence(subject, watch.firstArrival, GetEnd(), MODEL_TOLERANCE / 4))
    {
        measurement.notes.push_back(silence + ", so they have no prediction");
        Append(measurement.unmodelled, {"energy_gain", "energy_rate", "asleep_fraction"});
    }
    if (m_radios[subject].uplinkPackets > 0 && !station.classes.empty())
    {
        measurement.violations.push_back(Say("the station sent ",
                                             m_radios[subject].uplinkPackets,
                                             " uplink packets, and the model has none"));
    }
    if (const auto lost = station.sleep->GetNLostMessages() + GetCore().sleep->GetNLostMessages();
        lost > 0 && !station.classes.empty())
    {
        measurement.violations.push_back(Say(lost,
                                             " sleep messages were lost at this station or the "
                                             "base station, and the model loses none"));
    }
    return measurement;
}

double
WimaxSleepProbe::CountSymbolsBefore(uint32_t subject, bool indicated)
{
    const auto& core = GetCore();
    while (m_loads.size() < core.stations.size())
    {
        const auto& station = *core.stations[m_loads.size()];
        const Downlink downlink(core,
                                station,
                                GetAllTraffic()[station.index].value_or(
                                    Arrivals{1e-9, DurationLaw::Constant(1), 0, 0, false}));
        Load& load = m_loads.emplace_back();
        for (const auto& gap : downlink.model.GetGaps())
        {
            const double quiet = std::exp(-downlink.arrivals * gap.frames);
            const double listening = gap.listens && downlink.sleep.type == 1 ? gap.rate : 0;
            load.awake += gap.rate;
            load.listening += listening;
            load.indicated += listening * (1 - quiet);
            load.dataSymbols +=
                gap.rate * (downlink.CountSymbols(gap, 0) +
                            (gap.followsData ? quiet * FrameLayout::CountSymbols(APPROVAL_BYTES,
                                                                                 station.modulation)
                                             : 0));
        }
    }
    double polls = 1;
    double noListener = indicated ? 0 : 1;
    double sleepIds = indicated ? 1 : 0;
    double others = 0;
    for (uint32_t i = 0; i < m_loads.size(); ++i)
    {
        if (i != subject)
        {
            polls += m_loads[i].awake;
            noListener *= 1 - m_loads[i].listening;
            sleepIds += m_loads[i].indicated;
            others += m_loads[i].dataSymbols;
        }
    }
    const auto& layout = core.layout;
    polls = std::min<double>(
        {polls,
         static_cast<double>(layout.GetMaxAllocations() >> 1U),
         std::floor(0.5 * layout.uplinkSymbols /
                    FrameLayout::GetPollSymbols(core.stations[subject]->modulation))});
    // The map also holds the contention region. On average half a symbol is padding, and half of
    // the other stations come first.
    return (FrameLayout::GetMapBytes(polls + 1) + (1 - noListener) * EMPTY_INDICATION_BYTES +
            1.25 * sleepIds) /
               12 +
           0.5 + others / 2;
}

void
WimaxSleepProbe::Predict(uint32_t subject,
                         const Arrivals& traffic,
                         const Questions& questions,
                         Forecast& forecast)
{
    constexpr double MAX_OVERFLOW = 0.002;
    const auto& core = GetCore();
    const auto& station = *core.stations[subject];
    if (station.classes.size() > 1 || (!station.classes.empty() && !station.AreAllFlowsCovered()))
    {
        throw std::invalid_argument(
            "the model is for one sleep class that covers all of a station's flows");
    }
    const Downlink downlink(core, station, traffic);
    const double frame = ToSeconds(core.layout.GetPeriod());
    const double symbol = ToSeconds(core.layout.symbol);
    const std::array before{CountSymbolsBefore(subject, false), CountSymbolsBefore(subject, true)};
    double cellSymbols = 0;
    for (const auto& load : m_loads)
    {
        cellSymbols += load.dataSymbols;
    }
    const double maps = before[0] - (cellSymbols - m_loads[subject].dataSymbols) / 2;
    if (!forecast.CheckLoad(cellSymbols / (core.layout.downlinkSymbols - maps)))
    {
        return;
    }

    // A packet is uniform within its gap, and then waits for the end of its burst.
    struct Piece
    {
        double length, offset, probability;
    };

    std::vector<Piece> pieces;
    ByRadioState shares = downlink.model.GetShares();
    double mean = 0;
    double overflow = 0;
    const double packetSymbols = downlink.bytes / FrameLayout::GetSymbolBytes(station.modulation);
    const double fitting = (core.layout.downlinkSymbols - maps) / packetSymbols;
    for (const auto& gap : downlink.model.GetGaps())
    {
        const double offset = symbol * (before[gap.listens && downlink.sleep.type == 1] +
                                        downlink.CountSymbols(gap, 1));
        pieces.push_back({gap.frames * frame, offset, gap.frames * gap.rate});
        mean += pieces.back().probability * (gap.frames * frame / 2 + offset);
        const double busy = gap.rate * downlink.CountSymbols(gap, 0) * symbol / frame;
        shares[RadioState::BUSY] += busy;
        shares[gap.listens ? RadioState::LISTENING : RadioState::IDLE] -= busy;
        const CountLaw beyond = GetTails(
            PoissonLaw(std::min(1e5,
                                downlink.arrivals * gap.frames +
                                    (cellSymbols - m_loads[subject].dataSymbols) / packetSymbols)));
        overflow += fitting < beyond.size()
                        ? pieces.back().probability * beyond[std::max(0.0, fitting - 1)]
                        : 0;
    }
    if (overflow > MAX_OVERFLOW)
    {
        forecast.violations.push_back(Say("the model empties the queue in one frame, and about ",
                                          std::setprecision(2),
                                          100 * overflow,
                                          "% of the packets meet a frame too full for that"));
    }

    forecast.kind = PredictionKind::APPROXIMATE;
    forecast.tolerance = MODEL_TOLERANCE;
    forecast.SetTimes(
        "delay",
        mean,
        [pieces](double delay) {
            double tail = 0;
            for (const auto& piece : pieces)
            {
                tail += piece.probability *
                        std::clamp(1 - (delay - piece.offset) / piece.length, 0.0, 1.0);
            }
            return tail;
        },
        questions);
    const ByRadioState power = station.sleep->GetRadio()->GetPower();
    EnergyMeter::Predict(shares, power, forecast);
    if (downlink.sleep.type != 0)
    {
        PublishContinuousModel(downlink, core.layout, traffic, power, forecast);
    }
}

} // namespace ns3::vacation
