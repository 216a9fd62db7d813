/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-probe.h"

#include "helper/probe/cell-meter.h"
#include "helper/probe/cell-starts.h"
#include "model/policy/message-text.h"

#include "ns3/gated-uplink-scheduler.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <typeinfo>
#include <utility>

namespace ns3::vacation
{

WimaxProbe::WimaxProbe(Ptr<WimaxCell> cell, bool gated)
    : m_cell(cell),
      m_isGated(gated),
      m_start(Simulator::Now()),
      m_isLate(m_start.IsStrictlyPositive()),
      m_freezeEvent(Simulator::ScheduleDestroy(&WimaxProbe::Settle, this, true))
{
    Listen(cell, "Frame", MakeCallback(&WimaxProbe::OnFrame, this));
    Listen(cell, "Arrival", MakeCallback(&WimaxProbe::OnArrival, this));
    Listen(cell, "Delivery", MakeCallback(&WimaxProbe::OnDeparture, this));
    Listen(cell, "Drop", MakeCallback(&WimaxProbe::OnDeparture, this));
    const uint32_t stations = cell->GetNStations();
    for (uint32_t i = 0; i < CellRecursion::CountGroups(gated) * stations; ++i)
    {
        const auto radio = cell->GetSsSleepManager(i % stations)->GetRadio();
        m_meters.push_back(std::make_unique<CellMeter>(GetWatch(i), radio));
        m_meters.back()->OnRadio(m_start.GetTimeStep(), radio->GetState());
        if (i < stations)
        {
            Listen(radio, "State", MakeBoundCallback(&WimaxProbe::OnState, this, i));
        }
    }
}

WimaxProbe::~WimaxProbe()
{
    if (!m_frozen)
    {
        Simulator::Remove(m_freezeEvent);
    }
}

uint32_t
WimaxProbe::GetNSubjects() const
{
    return m_meters.size();
}

bool
WimaxProbe::IsReported(uint32_t subject)
{
    return subject < m_cell->GetNStations() || GetWatch(subject).source ||
           GetWatch(subject).arrivals.GetCount() > 0;
}

std::string
WimaxProbe::GetName(uint32_t subject) const
{
    const uint32_t stations = m_cell->GetNStations();
    constexpr std::array GATED{"", " downlink", " real-time uplink", " best-effort uplink"};
    return subject < stations || subject >= GetNSubjects()
               ? Say("station ", subject)
               : Say("station ",
                     subject % stations,
                     m_isGated ? GATED[subject / stations] : " uplink");
}

bool
WimaxProbe::IsDownlink(uint32_t subject) const
{
    return subject / m_cell->GetNStations() ==
           CellRecursion::FindGroup(m_isGated, {true, CellDescription::Flow::BEST_EFFORT});
}

uint32_t
WimaxProbe::CountSymbols(uint32_t subject) const
{
    return IsDownlink(subject) ? m_description->downlinkSymbols : m_description->uplinkSymbols;
}

QueueMemory
WimaxProbe::Sketch(uint32_t subject, const Arrivals& traffic)
{
    const CellDescription& cell = GetDescription();
    return SketchCell(cell,
                      subject % cell.stations.size(),
                      CountSymbols(subject),
                      m_offered[IsDownlink(subject)],
                      traffic);
}

void
WimaxProbe::Start()
{
    const auto hear = [this](const std::string& change) {
        if (Simulator::Now().IsStrictlyPositive())
        {
            m_changes.Add(change);
        }
    };
    ListenToChanges(m_cell, hear);
    ListenToChanges(m_cell->GetBsSleepManager(), hear);
    for (uint32_t i = 0; i < m_cell->GetNStations(); ++i)
    {
        ListenToChanges(m_cell->GetSsSleepManager(i), hear);
        ListenToChanges(m_cell->GetSsSleepManager(i)->GetRadio(), hear);
    }
}

std::string
WimaxProbe::FindObstacle() const
{
    const CellUplinkScheduler& scheduler = *m_cell->GetUplinkScheduler();
    uint64_t lostMessages = m_cell->GetBsSleepManager()->GetNLostMessages();
    for (uint32_t i = 0; i < m_cell->GetNStations(); ++i)
    {
        lostMessages += m_cell->GetSsSleepManager(i)->GetNLostMessages();
        if (m_description->stations[i].flows.size() > CellRecursion::MAX_FLOWS)
        {
            return Say("a station with over ", CellRecursion::MAX_FLOWS, " flows");
        }
    }
    return m_isLate                      ? "a cell that ran before the predictor was installed"
           : !m_description->hasExactPhy ? "the PHY of adopted devices"
           : typeid(scheduler) !=
                   (m_isGated ? typeid(GatedUplinkScheduler) : typeid(CellUplinkScheduler))
               ? "this uplink scheduler"
           : m_lostPower                       ? "a radio that loses its power"
           : m_lostPackets || lostMessages > 0 ? "losses on the air"
           : !m_changes.Get().empty()          ? "settings that change"
                                               : "";
}

void
WimaxProbe::OnFrame(uint64_t frame)
{
    m_end = Simulator::Now().GetTimeStep();
    // The settings are final only once the first frame has begun.
    if (!std::exchange(m_hasBegun, true))
    {
        m_isLate = m_isLate || frame > 1;
        m_cell->Describe(m_description.emplace());
        if (FindObstacle().empty())
        {
            m_run.emplace(m_cell, *m_description, true);
            for (const auto& event : std::exchange(m_beforeStart, {}))
            {
                m_run->Offer(event);
            }
        }
    }
    if (m_run)
    {
        m_run->Advance(m_end);
    }
}

std::invalid_argument
WimaxProbe::Refuse(const std::string& lacking) const
{
    const std::string obstacle = FindObstacle();
    return std::invalid_argument(
        lacking + (obstacle.empty() ? "" : ", and the recursion does not cover " + obstacle));
}

void
WimaxProbe::OnState(WimaxProbe* probe, uint32_t station, RadioState /* from */, RadioState to)
{
    probe->m_lostPower = probe->m_lostPower || to == RadioState::OFF;
    for (uint32_t subject = station; subject < probe->GetNSubjects();
         subject += probe->m_cell->GetNStations())
    {
        probe->m_meters[subject]->OnRadio(Simulator::Now().GetTimeStep(), to);
    }
}

void
WimaxProbe::Settle(bool isLast)
{
    if (m_run && !m_frozen)
    {
        m_run->Advance(Simulator::Now().GetTimeStep());
    }
    m_frozen = m_frozen || isLast;
}

Ticks
WimaxProbe::GetEnd() const
{
    return m_end;
}

Measurement
WimaxProbe::MeasurePackets(uint32_t subject, const Questions& questions, Transient transient)
{
    Measurement measurement =
        m_meters[subject]->Measure(questions, {transient, m_end, !GetWatch(subject).HasFinished()});
    const uint32_t stations = m_cell->GetNStations();
    for (uint32_t earlier = subject % stations; earlier < subject; earlier += stations)
    {
        if (GetWatch(earlier).arrivals.GetCount() > 0 || m_surveys[earlier].traffic)
        {
            measurement.entries.resize(1 + questions.quantiles.size());
        }
    }
    AddWorstDelays(measurement);
    if (const std::string& replaced = GetDescription().replacedScheduler;
        subject == 0 && !replaced.empty())
    {
        measurement.notes.push_back(
            Say("the cell's own schedulers replaced ",
                replaced,
                " of the adopted devices, which has no part in these results"));
    }
    CheckDrops(subject, {{}, {WimaxCell::BUFFER_FULL_DROP}}, measurement);
    Append(measurement.violations, m_changes.Get());
    return measurement;
}

void
WimaxProbe::Prepare()
{
    m_cell->GetUplinkScheduler()->Prepare();
    Settle(false);
    m_description.reset();
    GetDescription();
    m_captures.clear();
    m_offered = {};
    m_sampled.clear();
    m_surveys.clear();
    for (uint32_t i = 0; i < GetNSubjects(); ++i)
    {
        if (const auto device = m_frozen ? nullptr : m_cell->GetDevices().Get(0))
        {
            const auto sender =
                m_cell->GetDevices().Get(IsDownlink(i) ? 0 : 1 + i % m_cell->GetNStations());
            GetWatch(i).link = {FrameLayout::FRAMING, device->GetMtu(), sender->GetNode()};
        }
        if (const auto& traffic = m_surveys.emplace_back(GetWatch(i)).traffic)
        {
            m_offered[IsDownlink(i)].Add(*m_description,
                                         i % m_cell->GetNStations(),
                                         CountSymbols(i),
                                         *traffic);
        }
    }
}

const WimaxCell&
WimaxProbe::GetCell() const
{
    return *m_cell;
}

const CellDescription&
WimaxProbe::GetDescription()
{
    if (!m_description)
    {
        m_cell->Describe(m_description.emplace());
    }
    return *m_description;
}

const std::vector<TrafficSurvey>&
WimaxProbe::GetSurveys() const
{
    return m_surveys;
}

bool
WimaxProbe::CanReplay(uint32_t subject, const TrafficSurvey& survey) const
{
    return survey.packets > 0 && FindObstacle().empty() &&
           (survey.foreseen ? CanForesee(subject) : m_run.has_value());
}

bool
WimaxProbe::CanForesee(uint32_t subject) const
{
    // In a gated cell, only an nrtPS flow that never sleeps is free of the other flows.
    const auto& stations = m_description->stations;
    const auto scheduler = DynamicCast<GatedUplinkScheduler>(m_cell->GetUplinkScheduler());
    return !scheduler || (subject < stations.size() && stations[subject].sleepClasses == 0 &&
                          !(scheduler->IsDemandDriven() &&
                            std::any_of(stations.begin(), stations.end(), [](const auto& station) {
                                return station.hasRealTimeUplink;
                            })));
}

std::map<uint32_t, Forecast>
WimaxProbe::ForeseeCaptures(const Questions& questions) const
{
    std::map<uint32_t, Ptr<CaptureReplaySource>> sources;
    for (uint32_t i = 0; i < m_surveys.size(); ++i)
    {
        if (m_surveys[i].foreseen && CanForesee(i))
        {
            sources[i] = m_surveys[i].replay;
        }
    }
    const auto packets = CellReplay::ReadCaptures(sources, m_cell->GetDevices().Get(0)->GetMtu());
    const auto replayAll = [&](const CellDescription& cell, double /* share */) {
        const auto replay = std::make_shared<CellReplay>(m_cell, cell, false);
        replay->ReplayCaptures(packets);
        std::map<uint32_t, Forecast> forecasts;
        for (const auto& source : sources)
        {
            Forecast& forecast = forecasts[source.first] =
                replay->Predict(source.first, questions, {});
            for (auto& tail : forecast.tails)
            {
                tail.second.above = [replay, above = tail.second.above](double value) {
                    return above(value);
                };
            }
        }
        return forecasts;
    };
    return ForecastOverStarts(*m_description,
                              packets.size(),
                              ToSeconds(packets.back().first.arrival),
                              replayAll);
}

Forecast
WimaxProbe::Replay(uint32_t subject, const TrafficSurvey& survey, const Questions& questions)
{
    if (!survey.foreseen)
    {
        return m_run->Predict(subject,
                              questions,
                              {Transient::KEEP, m_end, !GetWatch(subject).HasFinished()});
    }
    if (m_captures.empty())
    {
        m_captures = ForeseeCaptures(questions);
    }
    return m_captures.at(subject);
}

bool
WimaxProbe::CanSample(uint32_t subject) const
{
    // Without a gate, each station's traffic moves the others'.
    const auto isKnown = [](const TrafficSurvey& survey) {
        return survey.traffic && survey.traffic->declared
                   ? survey.violations.empty() &&
                         (!survey.traffic->shape.empty() || survey.notPoisson.empty())
                   : survey.packets == 0;
    };
    // Only a run's own arrivals tell where traffic that repeats has met the sleep.
    const TrafficSurvey& own = m_surveys[subject];
    const bool hasStarted = own.packets > 0 && own.traffic && own.traffic->repeats;
    return FindObstacle().empty() && CanForesee(subject) && !hasStarted &&
           (m_isGated || std::all_of(m_surveys.begin(), m_surveys.end(), isKnown));
}

Forecast
WimaxProbe::Sample(uint32_t subject, const Questions& questions)
{
    if (m_sampled.count(subject) > 0)
    {
        return m_sampled.at(subject);
    }
    std::vector<SampledSubject> group;
    double packets = 0;
    double seconds = 0;
    for (uint32_t i = 0; i < m_surveys.size(); ++i)
    {
        // Only behind a gate does an overloaded station leave the others as they are.
        const TrafficSurvey& survey = m_surveys[i];
        if (survey.traffic && survey.traffic->declared && CanForesee(i) &&
            (i == subject || !m_isGated || std::isfinite(Recall(i, survey).queueing)))
        {
            group.push_back({i, *survey.traffic, Recall(i, survey), survey.horizon});
            packets += survey.horizon;
            seconds = std::max(seconds, survey.horizon / survey.traffic->rate);
        }
    }
    const bool repeats = m_surveys[subject].traffic->repeats;
    const auto sampleAll = [&](const CellDescription& cell, double share) {
        const auto all = ForecastSample(CellReplay(m_cell, cell, false),
                                        group,
                                        [](uint32_t bytes) { return Ticks{bytes}; },
                                        {questions, false, share});
        std::map<uint32_t, Forecast> forecasts;
        for (std::size_t i = 0; i < group.size(); ++i)
        {
            if (group[i].traffic.repeats == repeats)
            {
                forecasts[group[i].index] = all[i];
            }
        }
        return forecasts;
    };
    m_sampled.merge(repeats ? ForecastOverStarts(*m_description, packets, seconds, sampleAll)
                            : sampleAll(*m_description, 1));
    return m_sampled.at(subject);
}

bool
WimaxProbe::IsEarly(const WimaxCell::PacketEvent& event) const
{
    // One of the installation's very instant may have come before it.
    return m_start.IsStrictlyPositive() && event.arrival <= m_start;
}

uint32_t
WimaxProbe::FindSubject(const WimaxCell::PacketEvent& event) const
{
    using Flow = CellDescription::Flow;
    const Flow::Type type =
        event.type == ServiceFlow::SF_TYPE_NRTPS ? Flow::NRTPS
        : event.type == ServiceFlow::SF_TYPE_UGS || event.type == ServiceFlow::SF_TYPE_RTPS
            ? Flow::RTPS
            : Flow::BEST_EFFORT;
    return event.station +
           m_cell->GetNStations() * CellRecursion::FindGroup(m_isGated, {event.downlink, type});
}

void
WimaxProbe::NoteArrival(const WimaxCell::PacketEvent& /* event */)
{
}

void
WimaxProbe::NoteDelivery(const WimaxCell::PacketEvent& /* event */)
{
}

void
WimaxProbe::OnArrival(const WimaxCell::PacketEvent& event)
{
    if (IsEarly(event))
    {
        return;
    }
    if (m_run)
    {
        m_run->Offer(event);
    }
    else if (!m_hasBegun)
    {
        m_beforeStart.push_back(event);
    }
    const uint32_t subject = FindSubject(event);
    m_meters[subject]->OnArrival(event.arrival.GetTimeStep());
    GetWatch(subject).Survey(event.arrival.GetTimeStep(), event.bytes);
    NoteArrival(event);
}

void
WimaxProbe::OnDeparture(const WimaxCell::PacketEvent& event)
{
    if (event.station == WimaxCell::NO_STATION || IsEarly(event))
    {
        return;
    }
    const Time now = Simulator::Now();
    m_lostPackets =
        m_lostPackets || (event.dropped && std::string_view(event.dropped) == WimaxCell::LOST_DROP);
    const uint32_t subject = FindSubject(event);
    const PacketRecord record{event.arrival, event.start, now, event.bytes, event.dropped};
    if (event.dropped)
    {
        m_meters[subject]->OnDrop(now.GetTimeStep(), event.dropped);
    }
    else
    {
        m_meters[subject]->OnStart(now.GetTimeStep(), {event.arrival.GetTimeStep(), event.bytes});
        GetWatch(subject).Follow(record, (now - event.arrival).GetTimeStep());
        NoteDelivery(event);
    }
    if (onPacket)
    {
        onPacket(subject, record);
    }
}

} // namespace ns3::vacation
