/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-cell.h"

#include "../live-attribute.h"
#include "wimax-cell-core.h"
#include "wimax-downlink-scheduler.h"

#include "ns3/abort.h"
#include "ns3/bs-service-flow-manager.h"
#include "ns3/cell-uplink-scheduler.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <set>

namespace ns3
{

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
    Simulator::ScheduleDestroy(&WimaxCell::Dispose,
                               Ptr<WimaxCell>(this)); // This also keeps it alive.
}

void
WimaxCell::DoDispose()
{
    m_core->Dispose();
    m_uplinkScheduler->SetBs(nullptr);
    Object::DoDispose();
}

vacation::CellCore&
WimaxCell::GetCore() const
{
    return *m_core;
}

uint32_t
WimaxCell::GetNStations() const
{
    return m_core->stations.size();
}

NetDeviceContainer
WimaxCell::GetDevices() const
{
    NetDeviceContainer devices(m_core->baseStation);
    for (const auto& station : m_core->stations)
    {
        devices.Add(station->device);
    }
    return devices;
}

vacation::CellStation&
WimaxCell::Find(uint32_t station, bool toChange) const
{
    NS_ABORT_MSG_IF(station >= GetNStations(), "WimaxCell: there is no station " << station);
    NS_ABORT_MSG_IF(toChange && m_core->frame > 0,
                    "WimaxCell: set up the stations before the simulation starts");
    return *m_core->stations[station];
}

uint32_t
WimaxCell::AddFlow(uint32_t station,
                   ServiceFlow::Direction direction,
                   ServiceFlow::SchedulingType type,
                   const IpcsClassifierRecord& classifier,
                   uint32_t reservedRate)
{
    auto& member = Find(station, true);
    member.AddFlow(direction, type, classifier, reservedRate);
    NS_ABORT_MSG_IF(std::count_if(member.flows.begin(),
                                  member.flows.end(),
                                  [](const auto& flow) { return !flow.downlink; }) > 4,
                    "WimaxCell: a station has at most 4 uplink flows");
    return member.flows.size() - 1;
}

void
WimaxCell::AddSleepClass(uint32_t station, const vacation::SleepClass& sleepClass)
{
    auto& member = Find(station, true);
    try
    {
        sleepClass.Check();
    }
    catch (const std::invalid_argument& error)
    {
        NS_ABORT_MSG("WimaxCell: " << error.what());
    }
    member.classes.push_back(sleepClass);
    std::set<uint32_t> covered;
    for (const auto& each : member.classes)
    {
        NS_ABORT_MSG_IF(member.classes.size() > (each.flows.empty() ? 1 : 64),
                        "WimaxCell: a station has up to 64 sleep classes, and several must each "
                        "list their flows");
        for (const uint32_t flow : each.flows)
        {
            const bool isNew = covered.insert(flow).second;
            NS_ABORT_MSG_IF(flow >= member.flows.size() || !isNew,
                            "WimaxCell: flow " << flow
                                               << " does not exist, or is in two sleep classes");
        }
    }
}

void
WimaxCell::SetJoinTime(uint32_t station, Time time)
{
    Find(station).joinTime = time;
}

bool
WimaxCell::HasEntered(uint32_t station) const
{
    return Find(station).entered;
}

Ptr<SsSleepManager>
WimaxCell::GetSsSleepManager(uint32_t station) const
{
    return Find(station).sleep;
}

Ptr<BsSleepManager>
WimaxCell::GetBsSleepManager() const
{
    return m_core->sleep;
}

void
WimaxCell::SetUplinkScheduler(Ptr<CellUplinkScheduler> scheduler)
{
    NS_ABORT_MSG_IF(m_core->frame > 0, "WimaxCell: set the scheduler before the simulation starts");
    m_uplinkScheduler = scheduler;
    scheduler->m_core = m_core.get();
    scheduler->SetBs(m_core->baseStation);
    m_core->baseStation->SetUplinkScheduler(scheduler);
}

Ptr<CellUplinkScheduler>
WimaxCell::GetUplinkScheduler() const
{
    return m_uplinkScheduler;
}

int64_t
WimaxCell::AssignStreams(int64_t stream)
{
    int64_t next = stream + m_core->baseStation->GetPhy()->AssignStreams(stream);
    for (const auto& station : m_core->stations)
    {
        next += station->device->GetPhy()->AssignStreams(next);
        station->backoff->SetStream(next++);
    }
    return next + m_uplinkScheduler->AssignStreams(next) - stream;
}

} // namespace ns3
