/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cell-uplink-scheduler.h"

#include "model/attribute/live-attribute.h"
#include "model/policy/uplink-rule-check.h"
#include "model/wimax/wimax-cell-core.h"

#include "ns3/abort.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <stdexcept>
#include <typeinfo>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("CellUplinkScheduler");

using vacation::CellStation;
using vacation::FrameLayout;
using vacation::WimaxFlow;

NS_OBJECT_ENSURE_REGISTERED(CellUplinkScheduler);

namespace
{

uint8_t
GetUiuc(const CellStation& station)
{
    return OfdmUlBurstProfile::UIUC_BURST_PROFILE_5 + static_cast<uint8_t>(station.GetModulation());
}

} // namespace

TypeId
CellUplinkScheduler::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::CellUplinkScheduler")
            .SetParent<UplinkScheduler>()
            .SetGroupName("VacationQueues")
            .AddConstructor<CellUplinkScheduler>()
            .AddAttribute("UplinkShare",
                          "The uplink's share of each frame's symbols.",
                          DoubleValue(0.5),
                          Fixed(MakeDoubleAccessor(&CellUplinkScheduler::m_uplinkShare)),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute(
                "Rule",
                "A rule of your own that gives the grants, or none for equal shares.",
                PointerValue(),
                MakePointerAccessor(&CellUplinkScheduler::SetRule, &CellUplinkScheduler::GetRule),
                MakePointerChecker<UplinkRule>());
    return tid;
}

int64_t
CellUplinkScheduler::AssignStreams(int64_t /* stream */)
{
    return 0;
}

void
CellUplinkScheduler::SetRule(Ptr<UplinkRule> rule)
{
    NS_LOG_FUNCTION(this << rule);
    NS_ABORT_MSG_IF(m_core && m_core->GetFrame() > 0,
                    "CellUplinkScheduler: set the Rule before the simulation starts");
    m_rule = rule;
}

Ptr<UplinkRule>
CellUplinkScheduler::GetRule() const
{
    return m_rule;
}

Ptr<const UplinkRule>
CellUplinkScheduler::CopyRule() const
{
    if (m_initialRule || !m_rule)
    {
        return m_initialRule;
    }
    return vacation::ForkRule(*m_rule);
}

vacation::CellCore&
CellUplinkScheduler::GetCore() const
{
    return *m_core;
}

uint32_t
CellUplinkScheduler::Configure()
{
    return 0;
}

Ptr<const AttributeAccessor>
CellUplinkScheduler::Fixed(Ptr<const AttributeAccessor> accessor)
{
    return vacation::Frozen<CellUplinkScheduler>(accessor, [](const auto& scheduler) {
        return scheduler.m_prepared;
    });
}

const FrameLayout&
CellUplinkScheduler::Prepare()
{
    constexpr uint32_t MIN_SYMBOLS = 40; // The maps and one station's entry, at BPSK
    if (m_rule && typeid(*this) != typeid(CellUplinkScheduler))
    {
        throw std::invalid_argument(
            "this scheduler gives its own grants, so it cannot take the Rule " +
            vacation::GetRuleName(*m_rule) + "; use a plain CellUplinkScheduler");
    }
    if (!m_prepared)
    {
        for (const auto& station : m_core->GetStations())
        {
            station->ReadModulation();
        }
        m_core->SetLayout({GetBs()->GetPhy(), m_uplinkShare});
        if (std::min(m_core->GetLayout().uplinkSymbols, m_core->GetLayout().downlinkSymbols) <
            MIN_SYMBOLS)
        {
            throw std::invalid_argument("UplinkShare must leave each subframe 40 symbols");
        }
        m_protected = Configure();
        m_prepared = true;
    }
    return m_core->GetLayout();
}

void
CellUplinkScheduler::Schedule()
{
    NS_LOG_FUNCTION(this);
    try
    {
        Prepare();
    }
    catch (const std::invalid_argument& error)
    {
        NS_ABORT_MSG(GetInstanceTypeId().GetName() << ": " << error.what());
    }
    GetBs()->SetNrDlSymbols(m_core->GetLayout().downlinkSymbols);
    GetBs()->SetNrUlSymbols(m_core->GetLayout().uplinkSymbols);
    m_core->StartFrame();

    m_map.clear();
    m_polled.clear();
    uint32_t end = AllocateEntry();
    if (end >= m_protected + FrameLayout::CONTENTION_SYMBOLS)
    {
        end -= FrameLayout::CONTENTION_SYMBOLS;
        Add(Cid::Broadcast().GetIdentifier(),
            OfdmUlBurstProfile::UIUC_REQ_REGION_FULL,
            end,
            FrameLayout::CONTENTION_SYMBOLS);
        m_core->GetRecord().hasContention = true;
    }
    m_core->GetRecord().otherAllocations = m_map.size();
    m_core->GetRecord().uplinkEnd = end;
    Allocate(end);
    // A polled station that stays silent has nothing left.
    for (const uint32_t index : m_polled)
    {
        for (auto& flow : m_core->GetStations()[index]->GetFlows())
        {
            flow.requested =
                m_core->IsAvailable(*m_core->GetStations()[index], flow) ? 0 : flow.requested;
        }
    }
    m_map.sort([](const OfdmUlMapIe& a, const OfdmUlMapIe& b) {
        return a.GetStartTime() < b.GetStartTime();
    });
    Add(0, OfdmUlBurstProfile::UIUC_END_OF_MAP, m_core->GetLayout().uplinkSymbols, 0);
}

uint32_t
CellUplinkScheduler::AllocateEntry()
{
    constexpr std::size_t MAX_ENTRIES = 4;
    uint32_t end = m_core->GetLayout().uplinkSymbols;
    SetIsIrIntrvlAllocated(m_core->IsRanging());
    if (m_core->IsRanging())
    {
        end -= FrameLayout::RANGING_SYMBOLS;
        Add(Cid::Broadcast().GetIdentifier(),
            OfdmUlBurstProfile::UIUC_INITIAL_RANGING,
            end,
            FrameLayout::RANGING_SYMBOLS);
        GetBs()->MarkRangingOppStart(m_core->GetLayout().GetUplinkTime(end));
        // The base station takes requests only that many opportunities into the subframe.
        SetNrIrOppsAllocated(255);
    }
    for (const auto& station : m_core->GetStations())
    {
        if (station->HasEntered() || station->GetBasicCid() == 0)
        {
            continue;
        }
        const uint32_t bytes =
            station->GetDevice()->GetPrimaryConnection()->GetQueue()->GetNBytes();
        const uint32_t symbols =
            FrameLayout::CountSymbols(bytes, station->GetModulation()) + FrameLayout::GUARD;
        if (bytes > 0 && end >= m_protected + symbols && m_map.size() < MAX_ENTRIES)
        {
            end -= symbols;
            Add(station->GetBasicCid(), GetUiuc(*station), end, symbols);
        }
    }
    return end;
}

uint32_t
CellUplinkScheduler::AllocatePolls(uint32_t end)
{
    const auto& stations = m_core->GetStations();
    const uint32_t first = m_nextPolled;
    uint32_t used = 0;
    for (const bool withTraffic : {true, false})
    {
        for (uint32_t i = 0; i < stations.size(); ++i)
        {
            auto& station =
                *stations[((withTraffic ? m_core->GetFrame() : first) + i) % stations.size()];
            if (!m_core->IsReachable(station) ||
                withTraffic != std::any_of(station.GetFlows().begin(),
                                           station.GetFlows().end(),
                                           [&](const WimaxFlow& flow) {
                                               return (flow.downlink ? !flow.queue.empty()
                                                                     : flow.requested > 0) &&
                                                      m_core->IsAvailable(station, flow);
                                           }))
            {
                continue;
            }
            const uint32_t symbols = FrameLayout::GetPollSymbols(station.GetModulation());
            if (used + symbols > std::min(end, m_core->GetLayout().uplinkSymbols / 2) ||
                m_polled.size() >= m_core->GetLayout().GetMaxAllocations() / 2)
            {
                return used;
            }
            Poll(station, used);
            used += symbols;
            m_nextPolled = withTraffic ? m_nextPolled : station.GetIndex() + 1;
        }
    }
    return used;
}

void
CellUplinkScheduler::Allocate(uint32_t end)
{
    uint32_t start = AllocatePolls(end);
    if (m_rule)
    {
        try
        {
            AllocateByRule(start, end);
        }
        catch (const std::runtime_error& error)
        {
            NS_ABORT_MSG(error.what());
        }
        return;
    }
    uint32_t spare = 0;
    for (const auto& station : m_core->GetStations())
    {
        for (const auto& flow : station->GetFlows())
        {
            if (flow.requested > 0 && !flow.IsRealTime() && m_core->IsAvailable(*station, flow))
            {
                spare += FrameLayout::CountSymbols(flow.requested, station->GetModulation()) +
                         FrameLayout::GUARD;
            }
        }
    }
    spare = std::min({spare, end, m_core->GetLayout().uplinkSymbols / vacation::FairShare::FLOOR});

    for (const bool realTime : {true, false})
    {
        const uint32_t limit = end - (realTime ? spare : 0);
        m_core->ServeFairly(false, realTime, [&](CellStation& station, WimaxFlow& flow) {
            if (start + FrameLayout::GUARD >= limit ||
                m_map.size() >= m_core->GetLayout().GetMaxAllocations())
            {
                return 0U;
            }
            const uint32_t symbols =
                std::min(FrameLayout::CountSymbols(flow.requested, station.GetModulation()),
                         limit - start - FrameLayout::GUARD);
            // Whatever does not fit costs the headers of one more fragment.
            const uint32_t bytes = symbols * FrameLayout::GetSymbolBytes(station.GetModulation());
            Grant(station,
                  flow,
                  start,
                  symbols,
                  bytes >= flow.requested ? flow.requested : bytes - WimaxFlow::FRAGMENT_HEADERS);
            start += symbols + FrameLayout::GUARD;
            return symbols;
        });
    }
}

void
CellUplinkScheduler::AllocateByRule(uint32_t start, uint32_t end)
{
    static_assert(UplinkRule::GUARD == FrameLayout::GUARD);
    if (!m_runningRule)
    {
        m_initialRule = CopyRule();
        m_runningRule = vacation::ForkRule(*m_initialRule);
        vacation::CellDescription cell;
        m_core->Describe(cell, false);
        m_ruleFrame = vacation::OutlineFrame(cell);
    }
    m_ruleFrame.number = m_core->GetFrame();
    m_ruleFrame.start = start;
    m_ruleFrame.end = end;
    m_ruleFrame.maxGrants = m_core->GetLayout().GetMaxAllocations() - m_map.size();
    for (const auto& station : m_core->GetStations())
    {
        auto& told = m_ruleFrame.stations[station->GetIndex()];
        told.symbolBytes = FrameLayout::GetSymbolBytes(station->GetModulation());
        for (auto& each : told.flows)
        {
            const WimaxFlow& flow = station->GetFlows()[each.number];
            each.canSend = m_core->IsAvailable(*station, flow);
            each.requested = each.canSend ? flow.requested : 0;
        }
    }

    // A packet that is cut at a grant's end has two fragments' headers in place of its own.
    constexpr uint32_t CUT_BYTES = 2 * WimaxFlow::FRAGMENT_HEADERS - FrameLayout::MAC_HEADER;
    for (const auto& grant : vacation::TakeGrants(*m_runningRule, m_ruleFrame))
    {
        CellStation& station = *m_core->GetStations()[grant.station];
        WimaxFlow& flow = station.GetFlows()[grant.flow];
        const uint32_t room = grant.symbols * FrameLayout::GetSymbolBytes(station.GetModulation());
        // Room beyond the request takes packets that came after it.
        const uint32_t bytes =
            std::max(room - CUT_BYTES, room >= flow.requested ? flow.requested : 0);
        Grant(station, flow, grant.start, grant.symbols, bytes);
    }
}

void
CellUplinkScheduler::Poll(CellStation& station, uint32_t start)
{
    NS_LOG_FUNCTION(this << start);
    Add(station.GetBasicCid(),
        OfdmUlBurstProfile::UIUC_REQ_REGION_FULL,
        start,
        FrameLayout::GetPollSymbols(station.GetModulation()));
    m_polled.push_back(station.GetIndex());
}

void
CellUplinkScheduler::Grant(const CellStation& station,
                           WimaxFlow& flow,
                           uint32_t start,
                           uint32_t symbols,
                           uint32_t bytes)
{
    NS_LOG_FUNCTION(this << start << symbols << bytes);
    Add(flow.cid, GetUiuc(station), start, symbols + FrameLayout::GUARD);
    flow.granted += bytes;
    flow.requested -= std::min(bytes, flow.requested);
}

void
CellUplinkScheduler::Add(uint16_t cid, uint8_t uiuc, uint32_t start, uint32_t symbols)
{
    OfdmUlMapIe entry;
    entry.SetCid(Cid(cid));
    entry.SetUiuc(uiuc);
    uint32_t available = symbols;
    AddUplinkAllocation(entry, symbols, start, available);
}

void
CellUplinkScheduler::AddUplinkAllocation(OfdmUlMapIe& entry,
                                         const uint32_t& size,
                                         uint32_t& start,
                                         uint32_t& available)
{
    entry.SetStartTime(start);
    entry.SetDuration(size);
    m_map.push_back(entry);
    start += size;
    available -= size;
}

std::list<OfdmUlMapIe>
CellUplinkScheduler::GetUplinkAllocations() const
{
    return m_map;
}

void
CellUplinkScheduler::GetChannelDescriptorsToUpdate(bool& /* updateDcd */,
                                                   bool& /* updateUcd */,
                                                   bool& sendDcd,
                                                   bool& sendUcd)
{
    sendDcd = sendUcd = m_core->IsRanging() || m_core->GetFrame() == 1 ||
                        Simulator::Now() >= GetDcdTimeStamp() + GetBs()->GetDcdInterval();
    if (sendDcd)
    {
        SetDcdTimeStamp(Simulator::Now());
    }
}

uint32_t
CellUplinkScheduler::CalculateAllocationStartTime()
{
    return Div(m_core->GetLayout().GetUplinkTime(0), GetBs()->GetPsDuration());
}

} // namespace ns3
