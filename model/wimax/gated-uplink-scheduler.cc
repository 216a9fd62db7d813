/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gated-uplink-scheduler.h"

#include "model/policy/message-text.h"
#include "model/wimax/wimax-cell-core.h"

#include "ns3/abort.h"
#include "ns3/log.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("GatedUplinkScheduler");

using vacation::CellStation;
using vacation::FrameLayout;
using vacation::WimaxFlow;

NS_OBJECT_ENSURE_REGISTERED(GatedUplinkScheduler);

/// @return the reservations of @p text, or none for "demand"
static std::vector<vacation::Reservation>
ReadReserved(const vacation::SettingText& text)
{
    return text.GetText() == "demand" ? std::vector<vacation::Reservation>{}
                                      : vacation::ReadReservationList(text);
}

TypeId
GatedUplinkScheduler::GetTypeId()
{
    using Self = GatedUplinkScheduler;
    static TypeId tid =
        TypeId("ns3::GatedUplinkScheduler")
            .SetParent<CellUplinkScheduler>()
            .SetGroupName("VacationQueues")
            .AddConstructor<Self>()
            .AddAttribute("Slots",
                          "The slots of a frame. The uplink grows past UplinkShare to hold them.",
                          UintegerValue(18),
                          Fixed(MakeUintegerAccessor(&Self::m_slots)),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute(
                "PacketSize",
                "The bytes of the PDU that a slot carries, at the cell's slowest modulation.",
                UintegerValue(200),
                Fixed(MakeUintegerAccessor(&Self::m_packetSize)),
                MakeUintegerChecker<uint32_t>(16, 2047))
            .AddAttribute("Weights",
                          "Each station's share of the slots that are not reserved. Empty means "
                          "equal shares.",
                          StringValue(""),
                          Fixed(vacation::MakeListAccessor(&Self::m_weights)),
                          vacation::MakeListChecker("Weights", &vacation::ReadWeights))
            .AddAttribute("Reserved",
                          "Each station's chain of reserved slots, as values:matrix, separated by "
                          "'/'; or 'demand', to reserve what the real-time flows need.",
                          StringValue("demand"),
                          Fixed(vacation::MakeListAccessor(&Self::m_reserved)),
                          vacation::MakeListChecker("Reserved", &ReadReserved))
            .AddTraceSource(
                "Gate",
                "A station's reservation, limit and nrtPS grant, at the start of a frame.",
                MakeTraceSourceAccessor(&Self::m_gateTrace),
                "ns3::vacation::GatedCycleTracedCallback")
            .AddTraceSource("Grant",
                            "A flow is granted slots.",
                            MakeTraceSourceAccessor(&Self::m_grantTrace),
                            "ns3::GatedUplinkScheduler::GrantTracedCallback");
    return tid;
}

int64_t
GatedUplinkScheduler::AssignStreams(int64_t stream)
{
    return m_chains.AssignStreams(stream);
}

const vacation::GatedLimits&
GatedUplinkScheduler::GetLimits() const
{
    return m_limits;
}

bool
GatedUplinkScheduler::IsDemandDriven() const
{
    return m_reserved.Get().empty();
}

uint32_t
GatedUplinkScheduler::GetOverhead(uint32_t station, bool realTime) const
{
    return m_overheads.at(station + (realTime ? 0 : m_limits.GetNStations()));
}

uint32_t
GatedUplinkScheduler::Configure()
{
    NS_LOG_FUNCTION(this);
    constexpr uint32_t ENTRY_BYTES = 200;       // The messages that set up one flow
    constexpr uint32_t DESCRIPTOR_SYMBOLS = 14; // DCD, UCD and a ranging response
    constexpr uint32_t MAX_ALLOCATIONS = 215;
    auto& core = GetCore();
    uint32_t overhead = 0;
    uint32_t allocations = core.GetStations().size();
    auto slowest = WimaxPhy::MODULATION_TYPE_QAM64_34;
    for (const auto& station : core.GetStations())
    {
        overhead += FrameLayout::GetPollSymbols(station->GetModulation());
        slowest = std::min(slowest, station->GetModulation());
    }
    m_overheads.clear();
    for (const bool realTime : {true, false})
    {
        for (const auto& station : core.GetStations())
        {
            m_overheads.push_back(overhead);
            const uint32_t flows =
                std::count_if(station->GetFlows().begin(),
                              station->GetFlows().end(),
                              [realTime](const WimaxFlow& flow) {
                                  return !flow.downlink && flow.IsRealTime() == realTime;
                              });
            overhead += flows * FrameLayout::GUARD;
            allocations += flows;
        }
    }
    core.SetSlot(m_packetSize, FrameLayout::CountSymbols(m_packetSize, slowest));

    // Stations that join late, and sleepers that wake, use the end of each subframe.
    const uint32_t entry = FrameLayout::CountSymbols(ENTRY_BYTES, slowest);
    const uint32_t spare = std::max(FrameLayout::CONTENTION_SYMBOLS, entry + FrameLayout::GUARD);
    const double maps = std::ceil(FrameLayout::GetMapBytes(allocations + 3) / 12);
    const uint32_t symbols = core.GetLayout().uplinkSymbols + core.GetLayout().downlinkSymbols;
    const double fitting =
        allocations > MAX_ALLOCATIONS
            ? 0
            : std::floor((symbols - maps - DESCRIPTOR_SYMBOLS - entry - overhead - spare) /
                         core.GetSlotSymbols());
    if (m_slots > fitting)
    {
        throw std::invalid_argument(
            vacation::Say(m_slots,
                          " slots do not fit the uplink subframe; ",
                          std::max(0.0, fitting),
                          " would, with this frame, packet size and number of stations"));
    }
    const uint32_t used = overhead + m_slots * core.GetSlotSymbols();
    FrameLayout layout = core.GetLayout();
    layout.uplinkSymbols = std::clamp<uint32_t>(layout.uplinkSymbols,
                                                used + spare,
                                                symbols - maps - DESCRIPTOR_SYMBOLS - entry);
    layout.downlinkSymbols = symbols - layout.uplinkSymbols;
    core.SetLayout(layout);
    m_limits = vacation::MakeGatedLimits(
        core.GetStations().size(),
        m_slots,
        m_weights,
        IsDemandDriven() ? vacation::ReservationListValue({{{0}, vacation::PhaseChain()}})
                         : m_reserved);
    for (const auto& station : core.GetStations())
    {
        for (auto& flow : station->GetFlows())
        {
            flow.ugs = station->OpenAccount(flow);
        }
    }
    CheckSleepers();
    CheckLimits();
    return used;
}

void
GatedUplinkScheduler::CheckSleepers() const
{
    for (const auto& station : GetCore().GetStations())
    {
        for (const auto& flow : station->GetFlows())
        {
            const auto* sleep = station->FindClass(flow);
            if (!IsDemandDriven() || !sleep || !sleep->ServesWhileListening())
            {
                continue;
            }
            const uint64_t period = sleep->GetWindows().GetStages().back() + sleep->listen;
            if (flow.ugs.CountSlots(period) > uint64_t{m_slots} * sleep->listen)
            {
                throw std::invalid_argument(vacation::Say(
                    "the reserved rate of station ",
                    station->GetIndex(),
                    " fills ",
                    flow.ugs.CountSlots(period),
                    " slots from one listening window to the next, and that window holds ",
                    m_slots * sleep->listen,
                    "; raise Slots, listen for longer or sleep for less"));
            }
        }
    }
}

void
GatedUplinkScheduler::CheckLimits()
{
    const auto& stations = GetCore().GetStations();
    uint64_t reserved = 0;
    for (const auto& station : stations)
    {
        const auto& chain = m_limits.GetReservations()[station->GetIndex()].slots;
        reserved += *std::min_element(chain.begin(), chain.end());
        for (const auto& flow : station->GetFlows())
        {
            reserved += IsDemandDriven() && !station->FindClass(flow) ? flow.ugs.CountSlots() : 0;
        }
    }
    m_shutOut.assign(stations.size(), "");
    for (const auto& station : stations)
    {
        // A weight of zero asks for just this.
        const uint32_t index = station->GetIndex();
        const double weight = m_limits.GetWeights()[index];
        if (weight == 0 || m_limits.GetLimit(index, std::min<uint64_t>(reserved, m_slots)) > 0)
        {
            continue;
        }
        m_shutOut[index] =
            vacation::Say("station ",
                          index,
                          " can send no nrtPS or best effort, as its share of ",
                          m_slots,
                          " slots, less ",
                          reserved,
                          " that are always reserved, rounds down to 0; Slots must be at least ",
                          reserved + std::llround(std::ceil((1 - 1e-6) / weight)));
        // A station that is there for its real-time flows alone is refused once it has other data.
        bool hasRealTime = false;
        bool hasPolled = false;
        for (const auto& flow : station->GetFlows())
        {
            hasRealTime = hasRealTime || (!flow.downlink && flow.IsRealTime());
            hasPolled = hasPolled || (!flow.downlink && flow.type == ServiceFlow::SF_TYPE_NRTPS);
        }
        if (hasPolled || !hasRealTime)
        {
            throw std::invalid_argument(m_shutOut[index]);
        }
    }
}

uint32_t
GatedUplinkScheduler::GetDemand(const CellStation& station, const WimaxFlow& flow) const
{
    if (flow.downlink || !GetCore().IsAvailable(station, flow))
    {
        return 0;
    }
    const uint32_t requested = flow.requested / m_packetSize;
    return flow.ugs.CountSlots() > 0 ? flow.ugs.GetDemand(requested) : requested;
}

std::vector<uint32_t>
GatedUplinkScheduler::GetReservedByDemand() const
{
    const auto& stations = GetCore().GetStations();
    std::vector<uint32_t> reserved(stations.size());
    uint32_t left = m_slots;
    for (const auto type : {ServiceFlow::SF_TYPE_UGS, ServiceFlow::SF_TYPE_RTPS})
    {
        for (std::size_t i = 0; i < stations.size(); ++i)
        {
            const auto& station = *stations[(GetCore().GetFrame() + i) % stations.size()];
            for (const auto& flow : station.GetFlows())
            {
                const uint32_t slots =
                    flow.type == type ? std::min(left, GetDemand(station, flow)) : 0;
                reserved[station.GetIndex()] += slots;
                left -= slots;
            }
        }
    }
    return reserved;
}

std::pair<uint32_t, uint32_t>
GatedUplinkScheduler::Share(CellStation& station,
                            const std::vector<ServiceFlow::SchedulingType>& types,
                            uint32_t start,
                            uint32_t slots)
{
    std::vector<WimaxFlow*> flows;
    for (const auto type : types)
    {
        for (auto& flow : station.GetFlows())
        {
            if (flow.type != type || flow.downlink || !station.HasEntered())
            {
                continue;
            }
            if (GetCore().IsAvailable(station, flow))
            {
                flows.push_back(&flow);
            }
            else
            {
                flow.ugs.Sleep();
            }
        }
    }
    std::pair<uint32_t, uint32_t> first;
    for (auto* flow : flows)
    {
        // What a chain reserves is granted unasked.
        const uint32_t demand =
            flow->IsRealTime() && flow == flows.back() ? slots : GetDemand(station, *flow);
        NS_ABORT_MSG_IF(demand > 0 && !flow->IsRealTime() && !m_shutOut[station.GetIndex()].empty(),
                        "GatedUplinkScheduler: " << m_shutOut[station.GetIndex()]);
        const uint32_t granted = std::min(slots, demand);
        flow->ugs.Serve(granted);
        if (flow->type == types.front())
        {
            first = {first.first + demand, first.second + granted};
        }
        if (granted == 0)
        {
            continue;
        }
        Grant(station, *flow, start, granted * GetCore().GetSlotSymbols(), granted * m_packetSize);
        m_grantTrace(station.GetIndex(), flow->type, start, granted);
        start += granted * GetCore().GetSlotSymbols() + FrameLayout::GUARD;
        slots -= granted;
    }
    return first;
}

void
GatedUplinkScheduler::Allocate(uint32_t /* end */)
{
    NS_LOG_FUNCTION(this);
    static const std::vector REAL_TIME{ServiceFlow::SF_TYPE_UGS, ServiceFlow::SF_TYPE_RTPS};
    static const std::vector OTHERS{ServiceFlow::SF_TYPE_NRTPS, ServiceFlow::SF_TYPE_BE};
    auto& core = GetCore();
    const auto reserved = IsDemandDriven() ? GetReservedByDemand() : m_chains.Step(m_limits);
    const uint32_t allReserved = std::accumulate(reserved.begin(), reserved.end(), 0U);
    core.GetRecord().reserved = reserved;
    uint32_t poll = 0;
    uint32_t realTimeSlot = 0;
    uint32_t otherSlot = allReserved;
    for (const auto& station : core.GetStations())
    {
        const uint32_t index = station->GetIndex();
        if (core.IsReachable(*station))
        {
            Poll(*station, poll);
        }
        const uint32_t limit = m_limits.GetLimit(index, allReserved);
        Share(*station,
              REAL_TIME,
              GetOverhead(index, true) + realTimeSlot * core.GetSlotSymbols(),
              reserved[index]);
        const auto [queued, granted] =
            Share(*station,
                  OTHERS,
                  GetOverhead(index, false) + otherSlot * core.GetSlotSymbols(),
                  limit);
        m_gateTrace({core.GetFrameStart() + core.GetLayout().GetUplinkTime(0),
                     index,
                     queued,
                     reserved[index],
                     limit,
                     granted});
        poll += FrameLayout::GetPollSymbols(station->GetModulation());
        realTimeSlot += reserved[index];
        otherSlot += limit;
    }
}

} // namespace ns3
