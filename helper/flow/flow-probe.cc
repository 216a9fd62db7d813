/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "flow-probe.h"

#include "helper/monitor/stock-traffic.h"
#include "helper/report/flow-tables.h"
#include "model/analysis/network/network-recursion.h"
#include "model/policy/message-text.h"

#include "ns3/double.h"
#include "ns3/simulator.h"

namespace ns3::vacation
{

FlowProbe::FlowProbe()
    : m_freezeEvent(Simulator::ScheduleDestroy(&FlowProbe::Freeze, this))
{
}

FlowProbe::~FlowProbe()
{
    if (!m_isFrozen)
    {
        Simulator::Remove(m_freezeEvent);
    }
}

uint32_t
FlowProbe::GetNSubjects() const
{
    return m_flows.size();
}

bool
FlowProbe::IsReported(uint32_t subject)
{
    return !m_flows[subject].name.empty();
}

std::string
FlowProbe::GetName(uint32_t subject) const
{
    return m_flows.at(subject).name;
}

bool
FlowProbe::HasRun() const
{
    return m_replay.has_value();
}

uint32_t
FlowProbe::AddPort(NetworkPort port, std::shared_ptr<const Mechanism> mechanism)
{
    m_network->ports.push_back(std::move(port));
    m_mechanisms.push_back(std::move(mechanism));
    return m_mechanisms.size() - 1;
}

uint32_t
FlowProbe::AddFlow(const std::string& name, Route route)
{
    const uint32_t flow = m_flows.size();
    std::vector<Report::Hop> hops;
    hops.reserve(route.hops.size());
    for (const Route::Hop& hop : route.hops)
    {
        hops.push_back({m_network->ports[hop.port].name});
    }
    m_network->routes.push_back(std::move(route));
    const NetworkMechanism mechanism(m_network);
    SubjectMonitor& monitor = GetMonitor(flow);
    monitor.link = {FLOW_FRAMING, UINT16_MAX, nullptr};
    m_flows.push_back({name, mechanism.CreateFlowMeter(flow, monitor), hops});
    m_troubles.emplace_back();
    if (m_replay)
    {
        m_replay->AddSubject(mechanism);
    }
    return flow;
}

void
FlowProbe::NoteRelease(uint32_t flow, uint32_t bytes)
{
    const Ticks now = Simulator::Now().GetTimeStep();
    if (!m_replay)
    {
        m_replay.emplace(NetworkMechanism(m_network), m_flows.size(), nullptr, Replay::NOTHING);
    }
    m_replay->Offer(flow, {now, bytes});
    for (uint32_t i = 0; i < m_network->routes[flow].copies; ++i)
    {
        m_flows[flow].meter->OnArrival(now);
    }
    GetMonitor(flow).NoteTraffic(now, bytes);
}

void
FlowProbe::NotePassage(uint32_t flow, uint32_t hop, Ticks arrival, uint32_t bytes)
{
    constexpr std::size_t PICTURED_PACKETS = 8;
    const Ticks now = Simulator::Now().GetTimeStep();
    const NetworkPort& port = m_network->ports[m_network->routes[flow].hops[hop].port];
    const Ticks start = std::max(arrival, now - port.delay - port.GetFrame(bytes).flight);
    Followed& followed = m_flows[flow];
    followed.meter->OnHop(hop, start - arrival);
    followed.lastOutcome = now;
    if (auto& passages = followed.hops[hop].passages; passages.size() < PICTURED_PACKETS)
    {
        passages.push_back({ToSeconds(arrival), ToSeconds(start), ToSeconds(now - port.delay)});
    }
}

void
FlowProbe::NoteDelivery(uint32_t flow, Ticks release, uint32_t bytes)
{
    const Time now = Simulator::Now();
    m_flows[flow].meter->OnStart(now.GetTimeStep(), {release, 0});
    if (onPacket && IsReported(flow))
    {
        onPacket(flow, {Time(release), now, now, bytes, nullptr});
    }
}

void
FlowProbe::NoteLoss(uint32_t flow, Ticks release, uint32_t bytes, const char* reason)
{
    const Time now = Simulator::Now();
    m_flows[flow].meter->OnDrop(now.GetTimeStep(), reason);
    m_flows[flow].lastOutcome = now.GetTimeStep();
    if (onPacket && IsReported(flow))
    {
        onPacket(flow, {Time(release), now, now, bytes, reason});
    }
}

std::shared_ptr<NetworkMechanism>
FlowProbe::CreateMechanism()
{
    return std::make_shared<NetworkMechanism>(m_network);
}

void
FlowProbe::Inspect()
{
}

void
FlowProbe::CatchUp()
{
    m_end = Simulator::Now().GetTimeStep();
    if (m_replay)
    {
        // Simulator::Stop comes before the other events of its instant, and while the run goes on,
        // more may come in it.
        const bool isDone = Simulator::IsFinished() &&
                            std::any_of(m_flows.begin(), m_flows.end(), [this](const auto& flow) {
                                return flow.lastOutcome == m_end;
                            });
        m_replay->AdvanceTo(isDone ? m_end : m_end - 1, m_end);
    }
}

void
FlowProbe::Prepare()
{
    if (!m_isFrozen)
    {
        Inspect();
        CatchUp();
    }
}

void
FlowProbe::Freeze()
{
    CatchUp();
    m_isFrozen = true;
}

void
FlowProbe::Amend(Traffic& /* traffic */, NetworkMechanism& /* mechanism */)
{
}

std::string
FlowProbe::FindUnsteadiness(const Traffic& traffic)
{
    // Starts are often staggered a little, and equal counts of random packets end apart.
    constexpr double MIN_SHARE = 0.95;
    std::vector<double> starts;
    std::vector<double> ends;
    for (uint32_t i = 0; i < m_flows.size(); ++i)
    {
        const SubjectMonitor& monitor = GetMonitor(i);
        if (traffic.flows[i].FollowsItsLaw() && !monitor.sources.empty())
        {
            const auto source = monitor.sources.front();
            const double stop = ToSeconds(Read<TimeValue>(source, "StopTime").Get());
            const double packets = ReadMaxPackets(source) * monitor.sources.size();
            starts.push_back(ToSeconds(Read<TimeValue>(source, "StartTime").Get()));
            ends.push_back(std::min(
                {stop > 0 ? stop : HUGE_VAL,
                 packets > 0 ? starts.back() + packets / traffic.flows[i].law->rate : HUGE_VAL,
                 HasRun() ? ToSeconds(m_end) : HUGE_VAL}));
        }
    }
    if (starts.empty())
    {
        return "";
    }
    const auto [firstStart, lastStart] = std::minmax_element(starts.begin(), starts.end());
    const auto [firstEnd, lastEnd] = std::minmax_element(ends.begin(), ends.end());
    return *firstEnd - *lastStart >= MIN_SHARE * (*lastEnd - *firstStart)
               ? ""
               : "the sources start or stop at different times";
}

std::vector<std::string>
FlowProbe::SetAsideUnknown(Traffic& traffic)
{
    auto troubles = m_troubles;
    for (uint32_t i = 0; i < m_flows.size() && !HasRun(); ++i)
    {
        Flow& flow = traffic.flows[i];
        const auto source = GetMonitor(i).source;
        DoubleValue rate;
        const bool isSilent =
            source && source->GetAttributeFailSafe("Rate", rate) && rate.Get() == 0;
        if (!flow.FollowsItsLaw() && !flow.capture && !isSilent)
        {
            flow.law.reset();
            troubles[i] = Say("no prediction before a run: the source of ",
                              IsReported(i) ? GetName(i) : "a flow that it meets",
                              " declares no law");
        }
    }
    return troubles;
}

Probe::Description
FlowProbe::Describe()
{
    const auto mechanism = CreateMechanism();
    mechanism->mechanisms = m_mechanisms;
    Traffic traffic = DescribeTraffic(m_end);
    traffic.followed = m_replay ? &*m_replay : nullptr;
    for (Flow& flow : traffic.flows)
    {
        // A few packets in a row are no lasting load.
        if (flow.law && !flow.law->declared && flow.hasRun && m_end > 0)
        {
            flow.law->rate = std::min(flow.law->rate, flow.packets / ToSeconds(m_end));
        }
        if (HasRun() && !flow.hasRun)
        {
            flow.capture = nullptr;
        }
        mechanism->limits.push_back(FindLimits(flow));
    }
    Amend(traffic, *mechanism);

    std::vector<std::string> obstacles;
    std::vector<std::string> ties;
    for (const NetworkPort& port : m_network->ports)
    {
        const bool hasTies =
            m_replay && !m_network->ranksTies &&
            static_cast<const NetworkRecursion&>(m_replay->GetRecursion()).CountTies(ties.size()) >
                0;
        ties.push_back(hasTies ? Say("two flows reached port ",
                                     port.name,
                                     " at one instant, where only ns-3 knows their order")
                               : "");
        obstacles.push_back(
            port.obstacle.empty()
                ? ""
                : Say("no prediction: it depends on port ", port.name, ", ", port.obstacle));
    }
    mechanism->doubts = mechanism->Spread(ties, std::vector<std::string>(m_flows.size()));
    const auto troubles = mechanism->Spread(obstacles, SetAsideUnknown(traffic));
    const std::string unsteadiness = FindUnsteadiness(traffic);
    for (uint32_t i = 0; i < m_flows.size(); ++i)
    {
        Flow& flow = traffic.flows[i];
        // Only a run tells where traffic that repeats has met the others.
        flow.startIsKnown = !(flow.hasRun && flow.law && flow.law->repeats);
        if (!troubles[i].empty())
        {
            flow.reasons.Add(Reason::OUTSIDE_RULE, troubles[i]);
        }
        else if (!unsteadiness.empty() && HasRun())
        {
            flow.reasons.Add(Reason::UNSTEADY_RUN, "");
        }
        else if (!unsteadiness.empty())
        {
            flow.notes.push_back(unsteadiness + "; the prediction is for while all of them send");
        }
    }
    return {mechanism, Say(m_flows.size(), Join(troubles, "\n"), HasRun()), traffic};
}

std::vector<Report::Hop>
FlowProbe::ListHops(uint32_t flow) const
{
    constexpr std::size_t MAX_WINDOWS = 20;
    auto hops = m_flows[flow].hops;
    if (hops.empty() || hops.back().passages.empty())
    {
        return hops;
    }
    const double first = hops.front().passages.empty() ? 0 : hops.front().passages[0][0];
    const double delay = hops.back().passages[0][2] - first;
    for (std::size_t i = 0; i < hops.size(); ++i)
    {
        const Route::Hop& hop = m_network->routes[flow].hops[i];
        const auto& gates = m_network->ports[hop.port].gates;
        if (!gates || gates->gates[hop.trafficClass].windows.empty())
        {
            continue;
        }
        const Ticks end = ToTicks(first + PICTURED_DELAYS * delay) - gates->offset;
        for (Ticks time = ToTicks(first) - gates->offset;
             time < end && hops[i].windows.size() < MAX_WINDOWS;)
        {
            const auto [open, close] = gates->FindWindow(hop.trafficClass, time, 1);
            if (open < end)
            {
                hops[i].windows.push_back({ToSeconds(std::max(open, time) + gates->offset),
                                           ToSeconds(std::min(close, end) + gates->offset)});
            }
            time = close;
        }
    }
    return hops;
}

Measurement
FlowProbe::Measure(uint32_t subject, const Questions& questions, Transient transient)
{
    Measurement measurement = m_flows[subject].meter->Measure(questions, {transient, m_end, false});
    measurement.hops = ListHops(subject);
    // Before a run, the meter has not heard of the hops.
    for (uint32_t hop = 0; hop < measurement.hops.size(); ++hop)
    {
        if (!measurement.Find(GetHopWait(hop)))
        {
            measurement.Add(GetHopWait(hop));
        }
    }
    const auto& monitor = GetMonitor(subject);
    for (const auto& [reason, count] : monitor.drops)
    {
        measurement.notes.push_back(Say(count, " packets were lost: ", reason));
    }
    constexpr double NOTABLE_SHARE = 0.05;
    if (monitor.GetQueued() > std::max(1.0, NOTABLE_SHARE * monitor.GetCounts().offered))
    {
        measurement.notes.push_back(Say(monitor.GetQueued(),
                                        " packets are on their way or lost, and have no part in "
                                        "the delays or the loss"));
    }
    return measurement;
}

std::vector<Report::Subject>
FlowProbe::ListExtras(const Description& description, Halves halves)
{
    std::map<std::pair<uint32_t, uint32_t>, std::pair<double, uint64_t>> waits;
    for (uint32_t flow = 0; flow < m_flows.size(); ++flow)
    {
        const auto& hops = m_network->routes[flow].hops;
        for (uint32_t hop = 0; hop < hops.size() && IsReported(flow); ++hop)
        {
            const Estimate wait = m_flows[flow].meter->GetWait(hop);
            auto& [sum, count] = waits[{hops[hop].port, hops[hop].trafficClass}];
            sum += wait.samples > 0 ? wait.value * wait.samples : 0;
            count += wait.samples;
        }
    }
    const auto& loads =
        static_cast<const NetworkMechanism&>(*description.mechanism).GetLoads(description.traffic);
    std::vector<Report::Subject> ports;
    for (const auto& [place, wait] : waits)
    {
        const NetworkPort& port = m_network->ports[place.first];
        Report::Subject& subject = ports.emplace_back();
        subject.name =
            Say(PORT_PREFIX, port.name, port.classes > 1 ? Say(", class ", place.second) : "");
        if (const auto& [sum, count] = wait; count > 0 && halves.simulated)
        {
            const Report::Simulated mean{sum / count, {}, {}, count};
            subject.metrics.push_back({metric::MEAN_WAIT.GetKey(), "s", mean, {}, {}});
        }
        if (const auto load = loads.find(place);
            load != loads.end() && load->second.load > 0 && halves.predicted)
        {
            subject.metrics.push_back({metric::LOAD.GetKey(),
                                       "1",
                                       {},
                                       {{PredictionKind::APPROXIMATE, load->second.load}},
                                       {}});
        }
    }
    return ports;
}

} // namespace ns3::vacation
