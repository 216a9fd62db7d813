/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-probe.h"

#include "helper/monitor/attribute-list.h"
#include "helper/probe/sleep-probe.h"
#include "model/policy/message-text.h"
#include "model/prediction/meter/cell-meter.h"

#include "ns3/abort.h"
#include "ns3/gated-uplink-scheduler.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <typeinfo>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// @return @p capture as IP cuts it to @p mtu
PacketScan
Fragment(const PacketScan& capture, uint32_t mtu)
{
    constexpr uint32_t HEADERS = 20 + FrameLayout::FRAMING;
    const uint32_t part = (mtu + FrameLayout::FRAMING - HEADERS) / 8 * 8;
    return [=](const auto& visit) {
        capture([&](FlowPacket packet) {
            for (; packet.bytes > mtu + FrameLayout::FRAMING; packet.bytes -= part)
            {
                visit({packet.arrival, part + HEADERS});
            }
            return visit(packet);
        });
    };
}

} // namespace

WimaxProbe::WimaxProbe(Ptr<WimaxCell> cell)
    : m_cell(cell),
      m_isGated(DynamicCast<GatedUplinkScheduler>(cell->GetUplinkScheduler())),
      m_hasRule(cell->GetUplinkScheduler()->GetRule()),
      m_start(Simulator::Now()),
      m_isLate(m_start.IsStrictlyPositive()),
      m_freezeEvent(Simulator::ScheduleDestroy(&WimaxProbe::CatchUp, this, true))
{
    Listen(cell, "Frame", MakeCallback(&WimaxProbe::OnFrame, this));
    Listen(cell, "Arrival", MakeCallback(&WimaxProbe::OnArrival, this));
    Listen(cell, "Delivery", MakeCallback(&WimaxProbe::OnDeparture, this));
    Listen(cell, "Drop", MakeCallback(&WimaxProbe::OnDeparture, this));
    const uint32_t stations = cell->GetNStations();
    for (uint32_t i = 0; i < CellRecursion::CountGroups(m_isGated || m_hasRule) * stations; ++i)
    {
        const auto radio = cell->GetSsSleepManager(i % stations)->GetRadio();
        m_meters.push_back(std::make_unique<CellMeter>(GetMonitor(i), [radio] {
            return RadioCosts{radio->GetPower(), radio->GetProfile()};
        }));
        m_meters.back()->OnRadio(m_start.GetTimeStep(),
                                 radio->GetState(),
                                 radio->IsSending(),
                                 radio->GetDepth());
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
    return subject < m_cell->GetNStations() || GetMonitor(subject).source ||
           GetMonitor(subject).arrivals.GetCount() > 0;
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
                     m_isGated || m_hasRule ? GATED[subject / stations] : " uplink");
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
WimaxProbe::FindObstacle(const CellDescription& description) const
{
    const CellUplinkScheduler& scheduler = *m_cell->GetUplinkScheduler();
    uint64_t lostMessages = m_cell->GetBsSleepManager()->GetNLostMessages();
    for (uint32_t i = 0; i < m_cell->GetNStations(); ++i)
    {
        lostMessages += m_cell->GetSsSleepManager(i)->GetNLostMessages();
        if (description.stations[i].flows.size() > CellRecursion::MAX_FLOWS)
        {
            return Say("a station with over ", CellRecursion::MAX_FLOWS, " flows");
        }
    }
    return m_isLate                   ? "a cell that ran before the predictor was installed"
           : !description.hasExactPhy ? "the PHY of adopted devices"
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
        m_mechanism = ReadSettings();
        if (const auto running = ReadSettings(); running->obstacle.empty())
        {
            running->frames = [cell = PeekPointer(m_cell)](uint64_t number) {
                return cell->FindFrame(number);
            };
            m_run.emplace(*running, GetNSubjects(), nullptr, Replay::NOTHING);
            for (const auto& event : std::exchange(m_beforeStart, {}))
            {
                Follow(event);
            }
        }
    }
    if (m_run)
    {
        m_run->AdvanceTo(m_end, m_end);
    }
}

void
WimaxProbe::OnState(WimaxProbe* probe, uint32_t station, RadioState /* from */, RadioState to)
{
    const auto radio = probe->m_cell->GetSsSleepManager(station)->GetRadio();
    probe->m_lostPower = probe->m_lostPower || to == RadioState::OFF;
    for (uint32_t subject = station; subject < probe->GetNSubjects();
         subject += probe->m_cell->GetNStations())
    {
        probe->m_meters[subject]->OnRadio(Simulator::Now().GetTimeStep(),
                                          to,
                                          radio->IsSending(),
                                          radio->GetDepth());
    }
}

void
WimaxProbe::CatchUp(bool isLast)
{
    if (m_run && !m_frozen)
    {
        const Ticks now = Simulator::Now().GetTimeStep();
        m_run->AdvanceTo(now, now);
    }
    m_frozen = m_frozen || isLast;
}

Measurement
WimaxProbe::Measure(uint32_t subject, const Questions& questions, Transient transient)
{
    Measurement measurement =
        m_meters[subject]->Measure(questions,
                                   {transient, m_end, !GetMonitor(subject).HasFinished()});
    const uint32_t stations = m_cell->GetNStations();
    for (uint32_t earlier = subject % stations; earlier < subject; earlier += stations)
    {
        if (GetMonitor(earlier).arrivals.GetCount() > 0 || GetMonitor(earlier).source)
        {
            measurement.entries.resize(1 + questions.quantiles.size());
        }
    }
    if (const std::string& replaced = GetDescription().replacedScheduler;
        subject == 0 && !replaced.empty())
    {
        measurement.notes.push_back(
            Say("the cell's own schedulers replaced ",
                replaced,
                " of the adopted devices, which has no part in these results"));
    }
    if (measurement.Find(metric::ENERGY_RATE))
    {
        ReportDeath(*m_cell->GetSsSleepManager(subject % stations)->GetRadio(), measurement);
    }
    CheckDrops(subject, {{}, {WimaxCell::BUFFER_FULL_DROP}}, measurement);
    measurement.reasons.AddEach(Reason::OUTSIDE_RULE, m_changes.Get());
    if (!m_isGated)
    {
        CheckSleep(subject, measurement);
    }
    return measurement;
}

void
WimaxProbe::CheckSleep(uint32_t subject, Measurement& measurement)
{
    const uint32_t station = subject % m_cell->GetNStations();
    measurement.reasons.AddEach(Reason::UNSTEADY_RUN,
                                FindSilence(subject, GetMonitor(subject).firstArrival, m_end, 0));
    const auto lost = m_cell->GetSsSleepManager(station)->GetNLostMessages() +
                      m_cell->GetBsSleepManager()->GetNLostMessages();
    if (lost > 0 && GetDescription().stations[station].sleepClasses > 0)
    {
        measurement.reasons.Add(Reason::OUTSIDE_RULE,
                                Say(lost,
                                    " sleep messages were lost at this station or the base "
                                    "station, and the model loses none"));
    }
}

void
WimaxProbe::CheckBacklog(uint32_t subject, const std::string& cause, Measurement& measurement)
{
    // Less of a backlog than this may be that of one burst, or of one sleep.
    constexpr uint64_t MANY_PACKETS = 50;
    constexpr double MANY_SHARE = 0.05;
    const auto& monitor = GetMonitor(subject);
    if (subject / m_cell->GetNStations() != CellRecursion::DOWNLINK &&
        monitor.GetQueued() >
            std::max<double>(MANY_PACKETS, MANY_SHARE * monitor.arrivals.GetCount()))
    {
        measurement.notes.push_back(Say(monitor.GetQueued(),
                                        " of ",
                                        monitor.arrivals.GetCount(),
                                        " packets still wait, and have no part in the delays: ",
                                        cause));
    }
}

std::shared_ptr<CellMechanism>
WimaxProbe::ReadSettings() const
{
    CellDescription description;
    m_cell->Describe(description);
    auto mechanism = CellMechanism::Create(description);
    mechanism->obstacle = FindObstacle(description);
    const UplinkRule* rule = PeekPointer(description.rule);
    NS_ABORT_MSG_IF(m_hasRule != (rule != nullptr),
                    "WimaxCell: set the uplink Rule before the predictor is installed");
    if (rule)
    {
        mechanism->ruleSettings = Say(typeid(*rule).name(), '\n', ListAttributeValues(*rule));
    }
    mechanism->getRadio = [cell = PeekPointer(m_cell)](uint32_t station) {
        const auto radio = cell->GetSsSleepManager(station)->GetRadio();
        return RadioCosts{radio->GetPower(), radio->GetProfile()};
    };
    const auto gated = DynamicCast<GatedUplinkScheduler>(m_cell->GetUplinkScheduler());
    mechanism->followsDemand =
        gated && gated->IsDemandDriven() &&
        std::any_of(description.stations.begin(),
                    description.stations.end(),
                    std::mem_fn(&CellDescription::Station::hasRealTimeUplink));
    return mechanism;
}

void
WimaxProbe::Prepare()
{
    m_cell->GetUplinkScheduler()->Prepare();
    CatchUp(false);
    m_mechanism = ReadSettings();
    const NetDeviceContainer devices = m_frozen ? NetDeviceContainer() : m_cell->GetDevices();
    for (uint32_t i = 0; i < GetNSubjects() && devices.GetN() > 0 && devices.Get(0); ++i)
    {
        const auto sender =
            devices.Get(m_mechanism->IsDownlink(i) ? 0 : 1 + i % m_cell->GetNStations());
        GetMonitor(i).link = {FrameLayout::FRAMING, devices.Get(0)->GetMtu(), sender->GetNode()};
    }
}

Probe::Description
WimaxProbe::Describe()
{
    Traffic traffic = DescribeTraffic(m_end);
    for (uint32_t i = 0; i < traffic.flows.size(); ++i)
    {
        Flow& flow = traffic.flows[i];
        flow.startIsKnown = false; // It depends on how long the stations take to enter.
        flow.doubt.clear();
        if (const auto& link = GetMonitor(i).link; flow.capture && link)
        {
            flow.capture = Fragment(flow.capture, link->mtu);
        }
    }
    traffic.followed = m_run && m_mechanism->obstacle.empty() ? &*m_run : nullptr;
    std::string settings = m_mechanism->ListSettings();
    for (const auto& station : m_mechanism->cell.stations)
    {
        for (const auto& each : station.classes)
        {
            settings += each.policy ? ListAttributeValues(*each.policy) : "";
        }
    }
    return {m_mechanism, settings, traffic};
}

void
WimaxProbe::Follow(const WimaxCell::PacketEvent& event)
{
    m_run->Offer(FindSubject(event), {event.arrival.GetTimeStep(), event.bytes, event.flow});
}

const WimaxCell&
WimaxProbe::GetCell() const
{
    return *m_cell;
}

const CellDescription&
WimaxProbe::GetDescription()
{
    m_mechanism = m_mechanism ? m_mechanism : ReadSettings();
    return m_mechanism->cell;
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
           m_cell->GetNStations() *
               CellRecursion::FindGroup(m_isGated || m_hasRule, {event.downlink, type});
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
        Follow(event);
    }
    else if (!m_hasBegun)
    {
        m_beforeStart.push_back(event);
    }
    const uint32_t subject = FindSubject(event);
    m_meters[subject]->OnArrival(event.arrival.GetTimeStep());
    GetMonitor(subject).NoteTraffic(event.arrival.GetTimeStep(), event.bytes);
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
        GetMonitor(subject).Follow(record, (now - event.arrival).GetTimeStep());
        NoteDelivery(event);
    }
    if (onPacket)
    {
        onPacket(subject, record);
    }
}

} // namespace ns3::vacation
