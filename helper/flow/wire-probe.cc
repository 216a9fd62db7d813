/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wire-probe.h"

#include "helper/probe/jitter-probe.h"
#include "model/policy/message-text.h"
#include "model/prediction/meter/line-meter.h"
#include "model/prediction/verdict.h"
#include "model/pseudowire/tdm-stamp-tag.h"

#include "ns3/simulator.h"

#include <cmath>
#include <utility>

namespace ns3::vacation
{

std::unique_ptr<Probe>
CreateWireProbe(Ptr<TdmPseudowire> wire, std::shared_ptr<Probe>& lineFlows)
{
    lineFlows = lineFlows ? lineFlows : std::make_shared<LineFlowProbe>();
    auto probe =
        std::make_unique<WireProbe>(wire, std::static_pointer_cast<LineFlowProbe>(lineFlows));
    if (!wire->buffer)
    {
        return probe;
    }
    auto ofBuffer = std::make_unique<JitterProbe>(wire->buffer, metric::BUFFER_LOSS);
    ofBuffer->extension = std::move(probe);
    return ofBuffer;
}

WireProbe::WireProbe(Ptr<TdmPseudowire> wire, std::shared_ptr<LineFlowProbe> network)
    : m_network(std::move(network)),
      m_ends(m_network->AddLine(wire)),
      m_wire(wire),
      m_first(wire->source->GetNSent()),
      m_next(m_first),
      m_freezeEvent(Simulator::ScheduleDestroy(&WireProbe::Freeze, this)),
      m_wander(wire)
{
    memo = m_network->memo;
    wire->Join();
    Listen(wire->source, "Tx", MakeCallback(&WireProbe::OnSend, this));
    Listen(wire->sink, "Rx", MakeCallback(&WireProbe::OnReceive, this));
    Listen(wire->sink, "Playout", MakeCallback(&WireProbe::OnPlayout, this));
    Listen(wire, "TimeError", MakeCallback(&WanderMonitor::OnBeat, &m_wander));
    ListenToChanges(wire->source, [this](const auto& change) { OnChange("source", change); });
    ListenToChanges(wire->sink, [this](const auto& change) { OnChange("sink", change); });
}

WireProbe::~WireProbe()
{
    if (!m_end)
    {
        Simulator::Remove(m_freezeEvent);
    }
}

void
WireProbe::Freeze()
{
    m_end = Simulator::Now();
}

void
WireProbe::OnChange(const std::string& end, const std::string& change)
{
    if (m_wire->source->GetNSent() == m_first)
    {
        return;
    }
    m_changes.Add(Say("the ", end, "'s ", change));
    m_changed.insert(change.substr(0, change.find(' ')));
}

void
WireProbe::Begin()
{
    m_network->StartLine(m_wire->source);
    const auto gateway = FindGateway(*m_wire);
    const auto listen = [this, &gateway](const auto& ip, auto* headerType) {
        using Header = std::remove_pointer_t<decltype(headerType)>;
        void (*forward)(WireProbe*, const Header&, Ptr<const Packet>, uint32_t) =
            [](WireProbe* probe, const Header&, Ptr<const Packet> packet, uint32_t) {
                probe->OnForward(*packet);
            };
        if (ip)
        {
            const bool isSender = gateway->GetNode() == m_wire->source->GetNode();
            Listen(ip,
                   isSender ? "SendOutgoing" : "UnicastForward",
                   MakeBoundCallback(forward, this));
        }
    };
    if (gateway)
    {
        listen(gateway->GetNode()->GetObject<Ipv4L3Protocol>(), static_cast<Ipv4Header*>(nullptr));
        listen(gateway->GetNode()->GetObject<Ipv6L3Protocol>(), static_cast<Ipv6Header*>(nullptr));
    }
}

void
WireProbe::OnForward(const Packet& packet)
{
    if (TdmStampTag stamp; m_wire->source->HasSent(packet) && packet.PeekPacketTag(stamp))
    {
        const Ticks delay = (Simulator::Now() - stamp.sent).GetTimeStep();
        m_networkDelays.Add(ToSeconds(delay));
        m_shortest = std::min(m_shortest, delay);
        m_longest = std::max(m_longest, delay);
    }
}

void
WireProbe::OnSend(Ptr<const Packet> packet)
{
    if (!std::exchange(m_hasStarted, true))
    {
        Begin();
    }
    m_lastSent = Simulator::Now();
    if (!m_wire->buffer)
    {
        // With no queue of its own, the source's packets pace the run's progress.
        const Ticks now = m_lastSent.GetTimeStep();
        GetMonitor(0).NoteArrival(now);
        GetMonitor(0).NoteDelivery(now, 0, 0);
        GetMonitor(0).NoteTraffic(now, packet->GetSize());
    }
    // What is sent before the sink starts is not lost by the pseudowire.
    if (!m_lag && m_lastSent < Read<TimeValue>(m_wire->sink, "StartTime").Get())
    {
        m_next = m_wire->source->GetNSent();
    }
}

void
WireProbe::OnReceive(Ptr<const Packet> payload, Time wait)
{
    m_lateLosses.Add(wait.IsStrictlyNegative());
    if (TdmStampTag stamp; wait.IsPositive() && payload->PeekPacketTag(stamp))
    {
        m_lag = Simulator::Now() + wait - stamp.sent;
        m_lags = {std::min(m_lags.low, ToSeconds(*m_lag)),
                  std::max(m_lags.high, ToSeconds(*m_lag))};
    }
}

void
WireProbe::OnPlayout(Ptr<const Packet> payload, Time inOrder)
{
    TdmStampTag stamp;
    if (!payload->PeekPacketTag(stamp))
    {
        return;
    }
    const bool isOwn = m_wire->source->HasSent(*payload);
    if (!isOwn && (!m_other || m_other->first != stamp.source))
    {
        m_other = {stamp.source, 0};
    }
    uint64_t& next = isOwn ? m_next : m_other->second;
    if (stamp.index < next)
    {
        return;
    }
    for (; next < stamp.index; ++next, ++m_lost)
    {
        m_losses.Add(1);
    }
    ++next;
    m_losses.Add(0);
    m_delays.Add(ToSeconds(std::min(inOrder, Simulator::Now()) - stamp.sent));
    m_latencies.Add(ToSeconds(Simulator::Now() - stamp.sent) + m_wire->source->GetPeriod());
}

uint64_t
WireProbe::CountOverdue() const
{
    const double open = m_wire->source->GetNSent() - m_next;
    Time now = m_end ? *m_end : Simulator::Now();
    // A sink that has stopped takes nothing more, so what follows is not lost on the way.
    const Time stop = Read<TimeValue>(m_wire->sink, "StopTime").Get();
    now = stop.IsZero() ? now : std::min(now, stop);
    if (!m_lag && m_wire->source->IsFinished() && now >= m_lastSent)
    {
        return open;
    }
    const Time lag =
        m_lag.value_or(Read<TimeValue>(m_wire->sink, "PlayoutDelay").Get() + Seconds(1));
    const double onTheWay =
        std::floor(ToSeconds(m_lastSent + lag - now) / m_wire->source->GetPeriod() + 1);
    return std::max(0.0, open - std::max(0.0, onTheWay));
}

Measurement
WireProbe::Measure(uint32_t /* subject */, const Questions& questions, Transient transient)
{
    const auto& counts = m_wire->sink->GetCounts();
    const uint64_t overdue = CountOverdue();
    MeanEstimator losses = m_losses;
    for (uint64_t i = 0; i < overdue; ++i)
    {
        losses.Add(1);
    }

    Measurement measurement;
    measurement.AddTimes(metric::DELAY, m_delays, questions, Transient::DISCARD);
    measurement.Add(metric::LOSS, losses.GetRareShare(Transient::KEEP));
    measurement.Add(metric::UNDERRUNS, MakeCount(counts.underruns, counts.played));
    measurement.Add(metric::BIT_ERRORS, MakeCount(counts.bitErrors, counts.played));
    AddNetworkDelays(measurement, m_networkDelays, m_longest, questions, transient);
    measurement.Add(metric::MEAN_LATENCY, m_latencies.GetMean(Transient::KEEP));
    measurement.Add(metric::LATE_LOSS, m_lateLosses.GetRareShare(Transient::KEEP));
    for (const auto& [which, count] :
         {std::pair{metric::SLIPS, counts.underruns + counts.overruns},
          {metric::UNDERRUN_PAYLOADS, counts.underrunPayloads},
          {metric::ERRORED_SECONDS, counts.erroredSeconds},
          {metric::SEVERELY_ERRORED_SECONDS, counts.severelyErroredSeconds},
          {metric::UNAVAILABLE_SECONDS, counts.unavailableSeconds}})
    {
        measurement.Add(which, MakeCount(count, counts.played));
    }
    measurement.Add(metric::LOSSLESS_PLAYOUT_DELAY);
    measurement.Add(metric::PLAYOUT_DELAY);
    m_wander.Measure(measurement, m_changed.count("ClockOffset") > 0, m_hiddenDrift);

    for (auto& [which, estimate, isModelled, isCertain, isDetail] : measurement.entries)
    {
        isModelled =
            which == metric::MEAN_NETWORK_DELAY || which.name == metric::NETWORK_DELAY.name;
        // With no other traffic, chance has no part in the delay.
        isCertain = isModelled && m_shortest == m_longest;
        if (isCertain)
        {
            estimate.settled = true;
            estimate.shortfall = 0;
            estimate.interval = [bounds = Bounds{estimate.value, estimate.value}](
                                    double /* risk */) { return bounds; };
        }
    }
    for (const auto& change : m_changes.Get())
    {
        // The prediction names a change of the source's beat itself.
        if (change.rfind("the source's ClockOffset", 0) != 0)
        {
            measurement.notes.push_back(change);
        }
    }
    if (const std::string move = FindPlayoutMove(); !move.empty())
    {
        measurement.unmodelled = {metric::LATE_LOSS};
        if (!m_wire->buffer)
        {
            measurement.notes.push_back("no prediction of late_loss, as " + move);
        }
    }
    measurement.counts = {{"sent", m_wire->source->GetNSent()},
                          {"lost", m_lost + overdue},
                          {"reordered", counts.reordered},
                          {"duplicates", counts.duplicates},
                          {"late", counts.late},
                          {"relocks", counts.relocks},
                          {"loss_states", counts.lossStates}};
    if (m_first > 0)
    {
        measurement.notes.emplace_back("the counts of the source and the sink include the time "
                                       "before the predictor was installed");
    }
    if (counts.malformed > 0)
    {
        measurement.notes.push_back(Say(counts.malformed,
                                        " packets had the wrong size; do the source and the sink "
                                        "have one Line and PayloadSize?"));
    }
    return measurement;
}

std::string
WireProbe::FindPlayoutMove() const
{
    const auto readTime = [](Ptr<Object> end, const char* attribute) {
        return Read<TimeValue>(end, attribute).Get();
    };
    const Time stop = readTime(m_wire->sink, "StopTime");
    if (m_wire->buffer)
    {
        return "a jitter buffer comes before the sink";
    }
    if (m_changed.count("PlayoutDelay") > 0)
    {
        return "PlayoutDelay changed, which moves the playout time by whole payloads";
    }
    if (m_wander.HasTwoClocks() || m_changed.count("ClockOffset") > 0 ||
        m_lags.high - m_lags.low > ToSeconds(Ticks{4}))
    {
        return "the playout time moves: it needs one clock at both ends and no new lock, as with "
               "SlipPackets 0";
    }
    if (readTime(m_wire->sink, "StartTime") > readTime(m_wire->source, "StartTime") ||
        (m_lag && !stop.IsZero() && stop <= m_lastSent + *m_lag) ||
        m_wire->sink->GetCounts().malformed + m_wire->sink->GetCounts().strays > 0)
    {
        return "the sink does not take all of the line's packets";
    }
    return "";
}

uint32_t
WireProbe::GetNSubjects() const
{
    return 1;
}

std::string
WireProbe::GetName(uint32_t /* subject */) const
{
    return "pseudowire";
}

void
WireProbe::Prepare()
{
    m_network->Prepare();
}

Probe::Description
WireProbe::Describe()
{
    Description description = m_network->DescribeFor(m_wire->source);
    const auto line = m_network->FindLine(m_wire->source);
    if (!line)
    {
        Flow flow;
        flow.reasons.Add(Reason::OUTSIDE_RULE,
                         "no prediction: no route through the gateway is known for the line, or "
                         "another source sends to its sink");
        flow.packets = m_wire->source->GetNSent() - m_first;
        flow.hasRun = flow.packets > 0;
        return {description.mechanism, description.settings, {{flow}}};
    }
    description.first = *line;
    auto& flows = description.traffic.flows;
    for (uint32_t i = 0; i < flows.size(); ++i)
    {
        flows[i].isAsked = i == *line;
    }
    if (m_changed.count("Remote") + m_changed.count("Dscp") + m_changed.count("Class") > 0)
    {
        flows[*line].reasons.Add(Reason::OUTSIDE_RULE,
                                 "no prediction: the line's packets changed their way");
    }

    LineMechanism& mechanism = m_network->GetMechanism();
    m_ends->hasFixedPlayout = FindPlayoutMove().empty();
    if (m_lag)
    {
        mechanism.locks[*line] = m_lags.low - ToSeconds(m_ends->playoutDelay);
    }
    const bool isFollowed = !flows[*line].reasons.Has({Reason::OUTSIDE_RULE});
    m_hiddenDrift = m_wander.Recovers() && isFollowed ? mechanism.GetHiddenDrift(*line) : 0;
    return description;
}

std::pair<const LineMechanism*, uint32_t>
WireProbe::GetLine()
{
    Prepare();
    const Description description = Describe();
    for (const Reason& reason : description.traffic.flows[description.first].reasons)
    {
        if (reason.cause == Reason::OUTSIDE_RULE)
        {
            throw std::invalid_argument(reason.detail);
        }
    }
    return {&m_network->GetMechanism(), description.first};
}

} // namespace ns3::vacation
