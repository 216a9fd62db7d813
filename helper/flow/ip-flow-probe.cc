/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// How an IpFlowProbe learns its network; ip-flow-packets.cc follows the packets.

#include "ip-flow-probe.h"

#include "helper/flow/port-reader.h"
#include "model/policy/message-text.h"

#include "ns3/channel.h"
#include "ns3/node-list.h"
#include "ns3/reservation-source.h"
#include "ns3/simulator.h"
#include "ns3/timed-server-queue-disc.h"

namespace ns3::vacation
{

IpFlowProbe::IpFlowProbe()
    : m_isLate(Simulator::Now().IsStrictlyPositive()),
      m_discoverEvent(Simulator::ScheduleNow(&IpFlowProbe::Discover, this))
{
    static uint32_t probes = 0;
    m_owner = ++probes;
}

IpFlowProbe::~IpFlowProbe()
{
    if (m_discoverEvent.PeekEventImpl())
    {
        m_discoverEvent.PeekEventImpl()->Cancel();
    }
}

void
IpFlowProbe::Follow(const NodeContainer& nodes, Time deadline)
{
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        m_chosen[(*node)->GetId()] = deadline;
    }
}

void
IpFlowProbe::SetDeadline(Ptr<Application> source, Time deadline)
{
    const auto key = source ? FlowKey::Of(source) : std::nullopt;
    if (!key || m_numbers.count(*key) > 0)
    {
        throw std::invalid_argument(
            key ? "call SetDeadline before the run and before any report"
                : "SetDeadline takes one of this module's sources, a UDP OnOffApplication or a "
                  "UdpClient, which is on a node and has its destination");
    }
    m_deadlines[source] = deadline;
}

void
IpFlowProbe::Discover()
{
    static const std::set<std::string> silent{"ns3::PacketSink", "ns3::UdpServer", "ns3::TdmSink"};
    for (auto each = NodeList::Begin(); each != NodeList::End(); ++each)
    {
        const auto& node = *each;
        ListenToNode(node);
        // What a disc of this module does depends on all that it has met.
        for (uint32_t i = 0; i < node->GetNDevices(); ++i)
        {
            if (DynamicCast<TimedServerQueueDisc>(FindRootDisc(node->GetDevice(i))))
            {
                GetPlace(node->GetDevice(i));
            }
        }
    }
    std::vector<FlowKey> keys;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNApplications(); ++i)
        {
            const auto application = (*node)->GetApplication(i);
            if (!m_seen.insert(application).second)
            {
                continue;
            }
            const std::string type = application->GetInstanceTypeId().GetName();
            if (const auto key = FlowKey::Of(application); key && m_numbers.count(*key) == 0)
            {
                m_sources[*key].push_back(application);
                keys.push_back(*key);
            }
            else if (silent.count(type) == 0)
            {
                m_undeclared.push_back(Say("the ", type, " of ", NameNode(*node)));
            }
        }
    }
    for (const FlowKey& key : keys)
    {
        if (m_numbers.count(key) == 0 && !AddKey(key, false))
        {
            m_undeclared.push_back(Say(key.GetName(), ", which has no route yet"));
        }
    }
}

std::pair<NetworkPort, std::shared_ptr<const Mechanism>>
IpFlowProbe::TakePort(Ptr<NetDevice> device)
{
    return ReadPort(device, Leniency::NONE);
}

std::optional<uint32_t>
IpFlowProbe::FindPort(Ptr<NetDevice> device) const
{
    const auto place = m_places.find(device);
    return place == m_places.end() ? std::nullopt : std::optional(place->second.port);
}

IpFlowProbe::Place&
IpFlowProbe::GetPlace(Ptr<NetDevice> device)
{
    if (const auto known = m_places.find(device); known != m_places.end())
    {
        return known->second;
    }
    auto [port, mechanism] = TakePort(device);
    const bool isKnown = port.obstacle.empty();
    const auto disc = FindRootDisc(device);
    const uint32_t number = AddPort(std::move(port), mechanism);
    Place* place = &m_places.emplace(device, Place{this, number, device, disc}).first->second;
    if (disc)
    {
        Listen(disc, "Drop", MakeCallback(&IpFlowProbe::OnItemDrop, this));
    }
    if (const auto peer = FindPeer(device))
    {
        Listen(device, "MacTxDrop", MakeCallback(&IpFlowProbe::OnDrop, this));
        Listen(peer, "PhyRxDrop", MakeCallback(&IpFlowProbe::OnDrop, this));
    }
    if (isKnown && mechanism)
    {
        Listen(disc, "Arrival", MakeCallback(&Place::OnArrival, place));
        Listen(disc, "Draw", MakeCallback(&Place::OnDraw, place));
        ListenToChanges(disc, [this, number](const std::string& change) {
            m_network->ports[number].obstacle = "where " + change;
        });
    }
    else if (isKnown)
    {
        disc ? Listen(disc, "Enqueue", MakeCallback(&Place::OnEnqueue, place))
             : Listen(device, "MacTx", MakeCallback(&Place::OnFrame, place));
    }
    return *place;
}

bool
IpFlowProbe::TakeFlow(const FlowKey& key,
                      const std::vector<Ptr<Application>>& sources,
                      Route& route)
{
    const auto last = FindOwner(key.destination);
    const auto chosen = m_chosen.find(key.node);
    const bool isReported =
        chosen != m_chosen.end() && (!last || m_chosen.count(last->GetId()) > 0);
    route.deadline = isReported ? chosen->second.GetTimeStep() : 0;
    for (const auto& source : sources)
    {
        route.deadline =
            m_deadlines.count(source) > 0 ? m_deadlines[source].GetTimeStep() : route.deadline;
    }
    return isReported;
}

std::optional<uint32_t>
IpFlowProbe::AddKey(const FlowKey& key, bool hasSent)
{
    Way way{key.destination};
    Route route;
    uint32_t hop = Route::SOURCE;
    try
    {
        for (const auto& [device, next] : ReadRoute(key))
        {
            const Place& place = GetPlace(device);
            const NetworkPort& port = m_network->ports[place.port];
            const auto item = key.MakeItem(hop == Route::SOURCE);
            hop = route.Add(place.port, FindPortClass(port, place.disc, item), hop);
            way.nodes.push_back(next->GetId());
            way.mtu = std::min<uint32_t>(way.mtu, device->GetMtu());
            way.isKnown = way.isKnown && port.obstacle.empty();
        }
        if (route.hops.empty())
        {
            throw std::invalid_argument("as it never leaves its node");
        }
    }
    catch (const std::invalid_argument& cause)
    {
        if (!hasSent)
        {
            return std::nullopt;
        }
        const std::string name = Say(NameNode(NodeList::GetNode(key.node)), ">...");
        hop = route.Add(AddPort({name, Say("which is not known ", cause.what())}, nullptr), 0, hop);
        way.isKnown = false;
    }
    route.DeliverAt(hop);

    const auto declared = m_sources.find(key);
    const auto sources =
        declared != m_sources.end() ? declared->second : decltype(declared->second){};
    route.isChained = sources.size() == 1 && DynamicCast<UdpFrameSource>(sources[0]) &&
                      !DynamicCast<ReservationSource>(sources[0]);
    const bool isReported = TakeFlow(key, sources, route);
    const uint32_t flow = AddFlow(isReported ? key.GetName() : "", route);
    for (const auto& source : sources)
    {
        Declare(flow, source);
    }
    m_ways.push_back(std::move(way));
    return m_numbers[key] = flow;
}

void
IpFlowProbe::Inspect()
{
    if (!HasRun())
    {
        Discover();
    }
    for (const auto& [device, place] : m_places)
    {
        NetworkPort& port = m_network->ports[place.port];
        if (port.obstacle.empty() &&
            (FindRootDisc(device) != place.disc ||
             Read<DataRateValue>(device, "DataRate").Get() != port.deviceRate ||
             Read<TimeValue>(device->GetChannel(), "Delay").Get().GetTimeStep() != port.delay))
        {
            port.obstacle = "whose disc, rate or delay changed after it was read";
        }
    }
}

void
IpFlowProbe::CatchUp()
{
    for (uint32_t flow = 0; flow < m_ways.size(); ++flow)
    {
        Retire(flow);
    }
    FlowProbe::CatchUp();
}

void
IpFlowProbe::Amend(Traffic& traffic, NetworkMechanism& mechanism)
{
    constexpr std::size_t MAX_NAMED = 3;
    for (uint32_t i = 0; i < traffic.flows.size(); ++i)
    {
        Flow& flow = traffic.flows[i];
        FlowLimits& limits = mechanism.limits[i];
        const auto& sizes = GetMonitor(i).arrivals.GetSizes();
        if (!sizes.empty() && !limits.HasTimes())
        {
            limits.smallest = sizes.begin()->first;
            limits.largest = sizes.rbegin()->first;
        }
        const bool isSized = flow.hasRun || flow.capture || flow.FollowsItsLaw();
        if (isSized && limits.largest - FLOW_FRAMING > m_ways[i].mtu)
        {
            m_troubles[i] = Say("no prediction: IP fragments the packets of ",
                                IsReported(i) ? GetName(i) : "a flow that it meets");
        }
        if (m_isLate)
        {
            m_troubles[i] = "no prediction: the flows were not followed from the start of the run";
        }
        if (!HasRun() && !m_undeclared.empty())
        {
            const auto named = m_undeclared.begin() + std::min(MAX_NAMED, m_undeclared.size());
            flow.notes.push_back(Say("until a run, the prediction leaves out what is sent by ",
                                     Join(std::vector(m_undeclared.begin(), named), "; "),
                                     named == m_undeclared.end() ? "" : "; and others"));
        }
    }
}

} // namespace ns3::vacation
