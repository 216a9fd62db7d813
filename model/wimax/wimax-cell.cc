/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-cell.h"

#include "model/attribute/live-attribute.h"
#include "model/policy/cell-description.h"
#include "model/policy/policy-runner.h"
#include "model/wimax/wimax-cell-core.h"
#include "model/wimax/wimax-downlink-scheduler.h"

#include "ns3/abort.h"
#include "ns3/bs-service-flow-manager.h"
#include "ns3/cell-uplink-scheduler.h"
#include "ns3/gated-uplink-scheduler.h"
#include "ns3/log.h"
#include "ns3/object-vector.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <set>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("WimaxCell");

NS_OBJECT_ENSURE_REGISTERED(WimaxCell);

TypeId
WimaxCell::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::WimaxCell")
            .SetParent<Object>()
            .SetGroupName("VacationQueues")
            .AddAttribute("BufferLimit",
                          "The packets that each flow holds; more are dropped.",
                          UintegerValue(4096),
                          vacation::Announced(MakeUintegerAccessor(&WimaxCell::m_bufferLimit)),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("BsSleepManager",
                          "The base station's sleep manager.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&WimaxCell::GetBsSleepManager),
                          MakePointerChecker<BsSleepManager>())
            .AddAttribute(
                "SsSleepManagerList",
                "The stations' sleep managers.",
                TypeId::ATTR_GET,
                ObjectVectorValue(),
                MakeObjectVectorAccessor(&WimaxCell::GetSsSleepManager, &WimaxCell::GetNStations),
                MakeObjectVectorChecker<SsSleepManager>())
            .AddAttribute("UplinkScheduler",
                          "The uplink scheduler.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&WimaxCell::GetUplinkScheduler),
                          MakePointerChecker<CellUplinkScheduler>())
            .AddTraceSource("Arrival",
                            "A packet is offered to a flow, before any drop.",
                            MakeTraceSourceAccessor(&WimaxCell::m_arrivalTrace),
                            "ns3::WimaxCell::PacketTracedCallback")
            .AddTraceSource("Delivery",
                            "A packet has crossed the air.",
                            MakeTraceSourceAccessor(&WimaxCell::m_deliveryTrace),
                            "ns3::WimaxCell::PacketTracedCallback")
            .AddTraceSource("Drop",
                            "A packet is dropped or lost.",
                            MakeTraceSourceAccessor(&WimaxCell::m_dropTrace),
                            "ns3::WimaxCell::PacketTracedCallback")
            .AddTraceSource("Entry",
                            "A station has entered the network.",
                            MakeTraceSourceAccessor(&WimaxCell::m_entryTrace),
                            "ns3::WimaxCell::EntryTracedCallback")
            .AddTraceSource("Frame",
                            "A frame starts; a packet offered now is in time for it.",
                            MakeTraceSourceAccessor(&WimaxCell::m_frameTrace),
                            "ns3::WimaxCell::FrameTracedCallback");
    return tid;
}

WimaxCell::WimaxCell() = default;

WimaxCell::~WimaxCell() = default;

void
WimaxCell::Attach(Ptr<BaseStationNetDevice> base,
                  const std::vector<Ptr<SubscriberStationNetDevice>>& stations,
                  bool stockQueues)
{
    m_stockQueues = stockQueues;
    m_stockScheduler = base->GetUplinkScheduler();
    m_stockName =
        stockQueues && m_stockScheduler ? m_stockScheduler->GetInstanceTypeId().GetName() : "";
    m_core = std::make_unique<vacation::CellCore>(*this, base, stations);
    base->SetBSScheduler(CreateObject<vacation::CellDownlinkScheduler>(*m_core));
    SetUplinkScheduler(CreateObject<CellUplinkScheduler>());
    if (stockQueues)
    {
        // The stock device crashes on a packet that comes before any flow.
        base->GetServiceFlowManager()->AddMulticastServiceFlow(
            ServiceFlow(ServiceFlow::SF_DIRECTION_UP),
            WimaxPhy::MODULATION_TYPE_BPSK_12);
    }
    base->AggregateObject(this); // For Config paths; the device also keeps the cell alive.
}

void
WimaxCell::DoInitialize()
{
    m_core->CheckSchedulers();
    Object::DoInitialize();
}

void
WimaxCell::DoDispose()
{
    m_core->Dispose();
    m_uplinkScheduler->SetBs(nullptr);
    m_stockScheduler = nullptr;
    Object::DoDispose();
}

Time
WimaxCell::GetFrameStart() const
{
    return m_core->GetFrameStart();
}

uint64_t
WimaxCell::GetNQueued(ServiceFlow::Direction direction, ServiceFlow::SchedulingType type) const
{
    uint64_t queued = 0;
    for (const auto& station : m_core->GetStations())
    {
        for (const auto& flow : station->GetFlows())
        {
            const bool counts = flow.downlink == (direction == ServiceFlow::SF_DIRECTION_DOWN) &&
                                (type == ServiceFlow::SF_TYPE_ALL || flow.type == type);
            queued += counts ? flow.queue.size() : 0;
        }
    }
    return queued;
}

void
WimaxCell::Describe(vacation::CellDescription& cell) const
{
    m_core->Describe(cell, m_stockQueues);
    cell.bufferLimit = m_bufferLimit;
    cell.replacedScheduler = m_stockName;
    cell.rule = m_uplinkScheduler->CopyRule();
    if (const auto gated = DynamicCast<GatedUplinkScheduler>(m_uplinkScheduler))
    {
        cell.gated = gated->GetLimits();
        for (uint32_t i = 0; i < 2 * GetNStations(); ++i)
        {
            cell.overheads.push_back(gated->GetOverhead(i % GetNStations(), i < GetNStations()));
        }
    }
}

const vacation::FrameRecord*
WimaxCell::FindFrame(uint64_t number) const
{
    return m_core->FindRecord(number);
}

uint32_t
WimaxCell::GetNStations() const
{
    return m_core->GetStations().size();
}

NetDeviceContainer
WimaxCell::GetDevices() const
{
    NetDeviceContainer devices(m_core->GetBaseStation());
    for (const auto& station : m_core->GetStations())
    {
        devices.Add(station->GetDevice());
    }
    return devices;
}

vacation::CellStation&
WimaxCell::Find(uint32_t station, bool toChange) const
{
    NS_ABORT_MSG_IF(station >= GetNStations(), "WimaxCell: there is no station " << station);
    NS_ABORT_MSG_IF(toChange && m_core->GetFrame() > 0,
                    "WimaxCell: set up the stations before the simulation starts");
    return *m_core->GetStations()[station];
}

uint32_t
WimaxCell::AddFlow(uint32_t station,
                   ServiceFlow::Direction direction,
                   ServiceFlow::SchedulingType type,
                   const IpcsClassifierRecord& classifier,
                   uint32_t reservedRate)
{
    NS_LOG_FUNCTION(this << station << reservedRate);
    auto& member = Find(station, true);
    member.AddFlow(direction, type, classifier, reservedRate);
    NS_ABORT_MSG_IF(std::count_if(member.GetFlows().begin(),
                                  member.GetFlows().end(),
                                  [](const auto& flow) { return !flow.downlink; }) > 4,
                    "WimaxCell: a station has at most 4 uplink flows");
    return member.GetFlows().size() - 1;
}

uint32_t
WimaxCell::AddIpv6Flow(uint32_t station,
                       ServiceFlow::Direction direction,
                       ServiceFlow::SchedulingType type,
                       const vacation::Ipv6Classifier& classifier,
                       uint32_t reservedRate)
{
    NS_ABORT_MSG_IF(classifier.sourcePrefix > 128 || classifier.destinationPrefix > 128,
                    "WimaxCell: an IPv6 prefix has at most 128 bits");
    const uint32_t flow = AddFlow(station, direction, type, {}, reservedRate);
    Find(station).GetFlows()[flow].ipv6 = classifier;
    return flow;
}

void
WimaxCell::AddSleepClass(uint32_t station, const vacation::SleepClass& sleepClass)
{
    NS_LOG_FUNCTION(this << station);
    auto& member = Find(station, true);
    try
    {
        sleepClass.Check();
    }
    catch (const std::invalid_argument& error)
    {
        NS_ABORT_MSG("WimaxCell: " << error.what());
    }
    vacation::SleepClass signalled = sleepClass;
    if (sleepClass.type == 2 && sleepClass.idleFrames > 0)
    {
        signalled.type = 1;
        signalled.finalWindow = sleepClass.initialWindow;
        signalled.trafficTriggeredWakening = true;
    }
    if (sleepClass.policy)
    {
        vacation::PolicyRunner::CheckCopies(*sleepClass.policy);
    }
    member.AddSleepClass(signalled);
    std::set<uint32_t> covered;
    for (const auto& each : member.GetClasses())
    {
        NS_ABORT_MSG_IF(member.GetClasses().size() > (each.flows.empty() ? 1 : 64),
                        "WimaxCell: a station has up to 64 sleep classes, and several must each "
                        "list their flows");
        for (const uint32_t flow : each.flows)
        {
            const bool isNew = covered.insert(flow).second;
            NS_ABORT_MSG_IF(flow >= member.GetFlows().size() || !isNew,
                            "WimaxCell: flow " << flow
                                               << " does not exist, or is in two sleep classes");
        }
    }
}

void
WimaxCell::SetSleepPolicy(uint32_t station, Ptr<const SleepPolicy> policy)
{
    NS_ABORT_MSG_UNLESS(policy, "WimaxCell: the sleep policy is null");
    vacation::SleepClass sleepClass;
    sleepClass.policy = policy;
    AddSleepClass(station, sleepClass);
}

void
WimaxCell::SetJoinTime(uint32_t station, Time time)
{
    Find(station).SetJoinTime(time);
}

bool
WimaxCell::HasEntered(uint32_t station) const
{
    return Find(station).HasEntered();
}

Ptr<SsSleepManager>
WimaxCell::GetSsSleepManager(uint32_t station) const
{
    return Find(station).GetSleepManager();
}

Ptr<BsSleepManager>
WimaxCell::GetBsSleepManager() const
{
    return m_core->GetSleepManager();
}

void
WimaxCell::SetUplinkScheduler(Ptr<CellUplinkScheduler> scheduler)
{
    NS_LOG_FUNCTION(this << scheduler);
    NS_ABORT_MSG_IF(m_core->GetFrame() > 0,
                    "WimaxCell: set the scheduler before the simulation starts");
    NS_ABORT_MSG_IF(!scheduler || (scheduler->m_core && scheduler->m_core != m_core.get()),
                    "WimaxCell: each cell needs an uplink scheduler of its own");
    m_uplinkScheduler = scheduler;
    scheduler->m_core = m_core.get();
    scheduler->SetBs(m_core->GetBaseStation());
    m_core->GetBaseStation()->SetUplinkScheduler(scheduler);
}

Ptr<CellUplinkScheduler>
WimaxCell::GetUplinkScheduler() const
{
    return m_uplinkScheduler;
}

int64_t
WimaxCell::AssignStreams(int64_t stream)
{
    int64_t next = stream + m_core->GetBaseStation()->GetPhy()->AssignStreams(stream);
    for (const auto& station : m_core->GetStations())
    {
        next += station->AssignStreams(next);
    }
    return next + m_uplinkScheduler->AssignStreams(next) - stream;
}

} // namespace ns3
