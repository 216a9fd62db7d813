/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "line-flow-probe.h"

#include "helper/flow/port-reader.h"
#include "model/policy/message-text.h"

#include "ns3/error-model.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/timed-server-queue-disc.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::vacation
{

namespace
{

/// @return whether the link of @p device has an error model that can lose a packet
bool
CanLoseOnLink(Ptr<NetDevice> device)
{
    const auto peer = FindPeer(device);
    const auto model = peer ? Read<PointerValue>(peer, "ReceiveErrorModel").GetObject() : nullptr;
    const auto byRate = DynamicCast<RateErrorModel>(model);
    return model && (!byRate || byRate->GetRate() > 0);
}

} // namespace

Ptr<NetDevice>
FindGateway(const TdmPseudowire& wire)
{
    return wire.gateway || !wire.buffer ? wire.gateway : wire.buffer->GetDevice();
}

LineFlowProbe::LineFlowProbe()
    : m_cameLate(std::exchange(m_isLate, false))
{
}

std::shared_ptr<LineEnds>
LineFlowProbe::AddLine(Ptr<TdmPseudowire> wire)
{
    m_cameLate = m_cameLate || wire->source->GetNSent() > 0;
    m_served.insert(wire->source);
    Line& line = m_lines[wire->source];
    line.wire = wire;
    ReadEnds(line);
    return line.ends;
}

void
LineFlowProbe::StartLine(Ptr<TdmSource> source)
{
    Discover();
    ReadEnds(m_lines[source]);
}

std::optional<uint32_t>
LineFlowProbe::FindLine(Ptr<TdmSource> source) const
{
    const Line& line = m_lines.at(source);
    return line.passesGateway ? line.flow : std::nullopt;
}

void
LineFlowProbe::ReadEnds(Line& line, const Route& route) const
{
    if (!line.wire)
    {
        return;
    }
    const auto port = FindPort(FindGateway(*line.wire));
    const auto hop = std::find_if(route.hops.begin(), route.hops.end(), [&port](const auto& each) {
        return each.port == port;
    });
    line.passesGateway = hop != route.hops.end();
    line.ends->gateway = hop - route.hops.begin();
    line.ends->period = line.wire->source->GetLine().GetPeriod() * GetTicksPerSecond();
    line.ends->playoutDelay = Read<TimeValue>(line.wire->sink, "PlayoutDelay").Get().GetTimeStep();
}

void
LineFlowProbe::ReadEnds(Line& line) const
{
    if (line.flow)
    {
        ReadEnds(line, m_network->routes[*line.flow]);
    }
}

const Probe::Description&
LineFlowProbe::DescribeFor(Ptr<TdmSource> source)
{
    // A line that asks again is in a new report.
    if (m_served.count(source) > 0)
    {
        m_served.clear();
        for (auto& [each, line] : m_lines)
        {
            if (line.wire && line.wire->source->GetNSent() == 0)
            {
                ReadEnds(line);
            }
        }
        m_last = Describe();
        for (Flow& flow : m_last.traffic.flows)
        {
            flow.startIsKnown = flow.startIsKnown || !m_last.traffic.followed;
        }
        m_mechanism->traffic = m_last.traffic;
        for (const Route& route : m_network->routes)
        {
            m_last.settings +=
                route.line ? Say(" ", route.line->gateway, " ", route.line->playoutDelay) : "";
        }
    }
    m_served.insert(source);
    return m_last;
}

std::shared_ptr<NetworkMechanism>
LineFlowProbe::CreateMechanism()
{
    return m_mechanism = std::make_shared<LineMechanism>(m_network, m_solved);
}

LineMechanism&
LineFlowProbe::GetMechanism()
{
    return *m_mechanism;
}

std::pair<NetworkPort, std::shared_ptr<const Mechanism>>
LineFlowProbe::TakePort(Ptr<NetDevice> device)
{
    auto read = ReadPort(device, Leniency::FOR_LINES);
    Watched* watched =
        &m_watched
             .emplace(m_network->ports.size(), Watched{device, FindRootDisc(device) != nullptr})
             .first->second;
    if (!read.first.proviso.empty())
    {
        Listen(FindRootDisc(device), "SojournTime", MakeCallback(&Watched::OnSojourn, watched));
    }
    if (const auto peer = FindPeer(device))
    {
        Listen(peer, "PhyRxDrop", MakeCallback(&Watched::OnLoss, watched));
    }
    return read;
}

void
LineFlowProbe::Watched::OnSojourn(Time sojourn)
{
    hasHeld = hasHeld || sojourn.IsStrictlyPositive();
}

void
LineFlowProbe::Watched::OnLoss(Ptr<const Packet> /* packet */)
{
    ++lost;
}

bool
LineFlowProbe::TakeFlow(const FlowKey& /* key */,
                        const std::vector<Ptr<Application>>& sources,
                        Route& route)
{
    // Of two sources for one sink, neither's packets can be told from the other's.
    if (sources.size() == 1 && DynamicCast<TdmSource>(sources[0]))
    {
        Line& line = m_lines[sources[0]];
        line.flow = m_network->routes.size();
        route.line = line.ends;
        ReadEnds(line, route);
    }
    return route.line != nullptr;
}

std::set<uint32_t>
LineFlowProbe::FindSharedPorts(const Traffic& traffic) const
{
    std::set<uint32_t> shared;
    for (uint32_t flow = 0; flow < traffic.flows.size(); ++flow)
    {
        const Route& route = m_network->routes[flow];
        for (std::size_t hop = 0; !route.line && traffic.flows[flow].law && hop < route.hops.size();
             ++hop)
        {
            shared.insert(route.hops[hop].port);
        }
    }
    return shared;
}

std::string
LineFlowProbe::FindReplayObstacle() const
{
    for (const auto& [port, watched] : m_watched)
    {
        if (watched.lost > 0)
        {
            return Say("the link of port ",
                       m_network->ports[port].name,
                       " lost ",
                       watched.lost,
                       " packets");
        }
    }
    return m_cameLate ? "the predictor was installed during it" : "";
}

void
LineFlowProbe::Amend(Traffic& traffic, NetworkMechanism& mechanism)
{
    IpFlowProbe::Amend(traffic, mechanism);
    const auto shared = FindSharedPorts(traffic);
    for (const auto& [index, watched] : m_watched)
    {
        NetworkPort& port = m_network->ports[index];
        if (!port.proviso.empty() && (port.obstacle.empty() || port.obstacle == port.proviso))
        {
            const bool isFifo = HasRun() ? !watched.hasHeld : shared.count(index) == 0;
            port.obstacle = isFifo ? "" : port.proviso;
        }
    }
    const std::string noReplay = HasRun() ? FindReplayObstacle() : "";
    traffic.followed = noReplay.empty() ? traffic.followed : nullptr;

    for (uint32_t index = 0; index < traffic.flows.size(); ++index)
    {
        const Route& route = m_network->routes[index];
        Flow& flow = traffic.flows[index];
        if (!route.line)
        {
            continue;
        }
        const SubjectMonitor& monitor = GetMonitor(index);
        if (m_cameLate && monitor.sourceChanges.Get().empty())
        {
            // Its declared times were held against a count that began late.
            flow.reasons.clear();
            mechanism.limits[index] = FindLimits(flow);
        }
        if (!noReplay.empty())
        {
            flow.notes.push_back("the run is not replayed, as " + noReplay);
        }
        std::vector<std::string> unmarked;
        for (const Route::Hop& hop : route.hops)
        {
            const NetworkPort& port = m_network->ports[hop.port];
            const auto watched = m_watched.find(hop.port);
            const auto device = watched == m_watched.end() ? nullptr : watched->second.device;
            if (device && port.hasDeviceQueue && watched->second.hasDisc &&
                shared.count(hop.port) > 0)
            {
                unmarked.push_back(port.name);
            }
            if (device && !HasRun() && CanLoseOnLink(device))
            {
                flow.notes.push_back(
                    Say("the prediction leaves out the losses on the link of port ", port.name));
            }
        }
        if (!unmarked.empty())
        {
            flow.notes.push_back(
                Say("the line waits behind other traffic at port ",
                    Join(unmarked, ", "),
                    ": stock discs give the EF mark no priority, and they feed "
                    "the device's own FIFO; see TdmPseudowireHelper::GivePriority"));
        }
    }
}

} // namespace ns3::vacation
