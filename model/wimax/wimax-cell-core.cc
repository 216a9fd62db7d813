/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-cell-core.h"

#include "model/wimax/wimax-downlink-scheduler.h"
#include "model/wimax/wimax-routing.h"

#include "ns3/abort.h"
#include "ns3/bs-service-flow-manager.h"
#include "ns3/cell-uplink-scheduler.h"
#include "ns3/connection-manager.h"
#include "ns3/log.h"
#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/ss-manager.h"
#include "ns3/ss-record.h"
#include "ns3/ss-service-flow-manager.h"

#include <algorithm>
#include <utility>

namespace ns3::vacation
{

NS_LOG_COMPONENT_DEFINE("WimaxCellCore");

namespace
{

/// A stock device also queues each packet itself. The cell has its own copy.
void
DiscardStockQueues(const ServiceFlowManager& manager)
{
    for (const auto* flow : manager.GetServiceFlows(ServiceFlow::SF_TYPE_ALL))
    {
        while (flow->HasPackets())
        {
            flow->GetConnection()->Dequeue();
        }
    }
}

} // namespace

CellCore::CellCore(WimaxCell& cell,
                   Ptr<BaseStationNetDevice> base,
                   const std::vector<Ptr<SubscriberStationNetDevice>>& devices)
    : m_baseStation(base),
      m_sleep(CreateObject<BsSleepManager>()),
      m_cell(cell),
      m_stockMac(base->GetPhy()->GetReceiveCallback())
{
    base->SetRangReqOppSize(FrameLayout::RANGING_SYMBOLS);
    base->SetIntervalT8(base->GetPhy()->GetFrameDuration() * 60);
    base->GetPhy()->SetReceiveCallback(MakeCallback(&CellCore::Receive, this));
    base->TraceConnectWithoutContext("Tx", MakeCallback(&CellCore::OfferDownlink, this));
    for (const auto& device : devices)
    {
        m_stations.push_back(std::make_unique<CellStation>(*this, m_stations.size(), device));
        device->TraceConnectWithoutContext(
            "Tx",
            MakeBoundCallback(&CellCore::OfferUplink, this, m_stations.back().get()));
    }
}

void
CellCore::SetLayout(const FrameLayout& layout)
{
    m_layout = layout;
    const auto phy = m_baseStation->GetPhy();
    for (std::size_t i = 0; i < m_blocks.size(); ++i)
    {
        const auto modulation = static_cast<FrameLayout::Modulation>(i);
        const Time one =
            phy->GetTransmissionTime(FrameLayout::GetSymbolBytes(modulation), modulation);
        m_blocks[i] =
            phy->GetTransmissionTime(2 * FrameLayout::GetSymbolBytes(modulation), modulation) - one;
        m_pause = one - m_blocks[i];
    }
}

FrameRecord&
CellCore::GetRecord()
{
    return m_records[m_frame % 2];
}

const FrameRecord*
CellCore::FindRecord(uint64_t number) const
{
    return m_records[number % 2].number == number ? &m_records[number % 2] : nullptr;
}

void
CellCore::ServeFairly(bool downlink,
                      bool realTime,
                      const std::function<uint32_t(CellStation&, WimaxFlow&)>& serve)
{
    const auto waits = [=](const WimaxFlow& flow) {
        return flow.downlink == downlink && flow.IsRealTime() == realTime &&
               (downlink ? !flow.queue.empty() : flow.requested > 0);
    };
    FairShare& share = m_shares[2 * downlink + realTime];
    for (const auto& station : m_stations)
    {
        FairShare::Need need = FairShare::IDLE;
        for (const auto& flow : station->GetFlows())
        {
            need = waits(flow)
                       ? std::max(need,
                                  IsAvailable(*station, flow) ? FairShare::READY : FairShare::AWAY)
                       : need;
        }
        share.Note(station->GetIndex(), need);
    }
    for (const uint32_t index : share.TakeOrder(m_frame))
    {
        std::vector<WimaxFlow*> flows;
        for (auto& flow : m_stations[index]->GetFlows())
        {
            if (waits(flow) && IsAvailable(*m_stations[index], flow))
            {
                flows.push_back(&flow);
            }
        }
        uint32_t symbols = 0;
        for (std::size_t i = 0; i < flows.size(); ++i)
        {
            symbols +=
                serve(*m_stations[index], *flows[(share.GetTurns(index) + i) % flows.size()]);
        }
        share.Charge(index, symbols);
    }
}

void
CellCore::SetSlot(uint32_t bytes, uint32_t symbols)
{
    m_slotBytes = bytes;
    m_slotSymbols = symbols;
}

void
CellCore::Dispose()
{
    m_baseStation = nullptr;
    for (const auto& station : m_stations)
    {
        station->Dispose();
    }
}

void
CellCore::Admit()
{
    constexpr uint32_t MAX_ENTERING = 3;
    constexpr uint64_t PATIENCE = 400; // Frames after which a station no longer holds up others
    uint32_t entering = 0;
    bool turnTaken = false;
    m_ranging = false;
    for (const auto& station : m_stations)
    {
        const auto& device = station->GetDevice();
        if (station->GetAdmittedAt() == 0 || station->HasEntered())
        {
            continue;
        }
        station->NoteRanging();
        const bool recent = m_frame < station->GetAdmittedAt() + PATIENCE;
        m_ranging = m_ranging || !device->IsRegistered();
        turnTaken = turnTaken || (recent && !device->IsRegistered());
        entering += recent;
        if (device->GetAreServiceFlowsAllocated() && !device->GetPrimaryConnection()->HasPackets())
        {
            m_sleep->AddStation(station->GetIndex(),
                                station->CompleteEntry(),
                                station->AreAllFlowsCovered());
            m_byCid[station->GetBasicCid()] = station.get();
            for (const auto& flow : station->GetFlows())
            {
                m_byCid[flow.cid] = station.get();
            }
            ++m_entered;
            GetRecord().entered.push_back(station->GetIndex());
            m_cell.m_entryTrace(station->GetIndex());
        }
    }
    for (const auto& station : m_stations)
    {
        if (!turnTaken && entering < MAX_ENTERING && station->GetAdmittedAt() == 0 &&
            station->GetJoinTime() <= m_frameStart &&
            station->GetDevice()->GetState() == SubscriberStationNetDevice::SS_STATE_SYNCHRONIZING)
        {
            station->Admit(m_frame);
            turnTaken = m_ranging = true;
        }
    }
}

void
CellCore::CheckSchedulers() const
{
    NS_ABORT_MSG_IF(
        PeekPointer(m_baseStation->GetUplinkScheduler()) != PeekPointer(m_cell.m_uplinkScheduler),
        "WimaxCell: the uplink scheduler of the base station's device was replaced. ns-3's "
        "own schedulers know nothing of a cell's queues and sleep; give a "
        "CellUplinkScheduler to WimaxCell::SetUplinkScheduler, before the run");
    NS_ABORT_MSG_UNLESS(
        DynamicCast<CellDownlinkScheduler>(m_baseStation->GetBSScheduler()),
        "WimaxCell: the downlink scheduler (BSScheduler) of the base station's device was "
        "replaced. A cell needs its own, which knows of its queues and sleep");
}

void
CellCore::StartFrame()
{
    NS_LOG_FUNCTION(this);
    // The device's setters cannot be overridden. This event comes just before its next frame.
    Simulator::Schedule(m_layout.GetPeriod(), &CellCore::CheckSchedulers, this);
    if (++m_frame == 1)
    {
        m_hasPositions =
            PeekPointer(m_baseStation->GetNode()->GetObject<MobilityModel>()) != nullptr;
    }
    m_frameStart = Simulator::Now();
    GetRecord() = {m_frame, m_frameStart.GetTimeStep()};
    GetRecord().heard = std::exchange(m_heard, {});
    for (std::size_t i = 0; m_frame == 1 && i < m_shares.size() * m_stations.size(); ++i)
    {
        const uint64_t symbols = i % 4 >= 2 ? m_layout.downlinkSymbols : m_layout.uplinkSymbols;
        m_shares[i % 4].AddStation(symbols * m_stations[i / 4]->GetCreditFrames());
    }
    if (m_entered < m_stations.size())
    {
        Admit();
    }
    if (m_cell.m_stockQueues)
    {
        DiscardStockQueues(*m_baseStation->GetServiceFlowManager());
    }
    for (const auto& station : m_stations)
    {
        if (m_cell.m_stockQueues)
        {
            DiscardStockQueues(*station->GetDevice()->GetServiceFlowManager());
        }
        for (auto& flow : station->GetFlows())
        {
            flow.granted = 0;
            while (!flow.inFlight.empty())
            {
                Lose(*station, flow);
            }
        }
        station->StartFrame();
    }
    m_cell.m_frameTrace(m_frame);
    auto messages =
        m_sleep->StartFrame(m_frame, [this](uint32_t index, bool downlink, const auto& covers) {
            const auto& flows = m_stations[index]->GetFlows();
            return std::any_of(flows.begin(), flows.end(), [&](const WimaxFlow& flow) {
                return flow.downlink == downlink &&
                       (downlink ? !flow.queue.empty() : flow.requested > 0) && covers(flow.cid);
            });
        });
    m_responses = std::move(messages.responses);
    m_indication = messages.indication;
}

bool
CellCore::IsAvailable(const CellStation& station, const WimaxFlow& flow) const
{
    return station.HasEntered() && m_sleep->IsAvailable(station.GetIndex(), flow.cid);
}

bool
CellCore::IsReachable(const CellStation& station) const
{
    return station.HasEntered() && m_sleep->IsReachable(station.GetIndex());
}

void
CellCore::NoteDownlinkData(const CellStation& station, const WimaxFlow& flow) const
{
    m_sleep->NoteData(station.GetIndex(), flow.cid, false);
}

WimaxCell::PacketEvent
CellCore::Describe(const CellStation& station,
                   const WimaxFlow& flow,
                   const WimaxFlow::Sdu& sdu) const
{
    return {
        station.GetIndex(),
        flow.downlink,
        flow.type,
        sdu.packet->GetSize() + FrameLayout::MAC_HEADER,
        sdu.arrival,
        Simulator::Now(),
        nullptr,
        static_cast<uint32_t>(std::find_if(station.GetFlows().begin(),
                                           station.GetFlows().end(),
                                           [&flow](const auto& each) { return &each == &flow; }) -
                              station.GetFlows().begin())};
}

void
CellCore::OfferDownlink(Ptr<const Packet> packet, const Mac48Address& to)
{
    const Address destination = ReadDestination(packet, to);
    auto& receivers = m_routes[destination];
    if (receivers.empty())
    {
        receivers = FindReceivers(m_cell, destination);
    }
    for (const uint32_t index : receivers)
    {
        Offer(*m_stations[index], packet, true);
    }
    if (receivers.empty())
    {
        m_routes.erase(destination);
        const WimaxCell::PacketEvent event{WimaxCell::NO_STATION,
                                           true,
                                           ServiceFlow::SF_TYPE_BE,
                                           packet->GetSize() + FrameLayout::MAC_HEADER,
                                           Simulator::Now(),
                                           Simulator::Now(),
                                           WimaxCell::NO_STATION_DROP};
        m_cell.m_dropTrace(event);
    }
}

void
CellCore::OfferUplink(CellCore* core,
                      CellStation* station,
                      Ptr<const Packet> packet,
                      const Mac48Address& /* to */)
{
    core->Offer(*station, packet, false);
}

void
CellCore::Offer(CellStation& station, Ptr<const Packet> packet, bool downlink)
{
    NS_LOG_FUNCTION(this << packet << downlink);
    auto& flow = station.GetFlows()[station.Classify(packet, downlink)];
    const WimaxFlow::Sdu sdu{packet->Copy(), Simulator::Now(), 0};
    auto event = Describe(station, flow, sdu);
    m_cell.m_arrivalTrace(event);
    if (flow.queue.size() >= m_cell.m_bufferLimit)
    {
        event.dropped = WimaxCell::BUFFER_FULL_DROP;
        m_cell.m_dropTrace(event);
        return;
    }
    flow.queue.push_back(sdu);
    if (!downlink)
    {
        station.NoteUplinkData(flow);
    }
}

void
CellCore::Lose(const CellStation& station, WimaxFlow& flow)
{
    NS_LOG_FUNCTION(this);
    auto event = Describe(station, flow, flow.inFlight.front());
    event.dropped = WimaxCell::LOST_DROP;
    flow.inFlight.pop_front();
    m_cell.m_dropTrace(event);
}

void
CellCore::ReceiveData(CellStation& station,
                      WimaxFlow& flow,
                      Ptr<const Packet> pdu,
                      uint32_t burstBytes,
                      const std::function<void()>& pass)
{
    const auto reception = flow.Receive(
        pdu,
        flow.downlink ? flow.stock->GetConnection() : m_baseStation->GetConnection(Cid(flow.cid)));
    if (reception == WimaxFlow::LOST)
    {
        Lose(station, flow);
    }
    if (reception == WimaxFlow::COMPLETE)
    {
        auto event = Describe(station, flow, flow.inFlight.front());
        event.start -=
            m_layout.symbol * FrameLayout::CountSymbols(burstBytes, station.GetModulation());
        flow.inFlight.pop_front();
        m_cell.m_deliveryTrace(event);
    }
    if (reception == WimaxFlow::COMPLETE || reception == WimaxFlow::PARTIAL)
    {
        pass();
    }
}

void
CellCore::Receive(Ptr<const PacketBurst> burst)
{
    for (auto pdu = burst->Begin(); pdu != burst->End(); ++pdu)
    {
        const auto pass = [&] {
            const auto single = CreateObject<PacketBurst>();
            single->AddPacket(*pdu);
            m_stockMac(single);
        };
        const PduStart start(*pdu);
        const auto found = m_byCid.find(start.cid);
        if (found == m_byCid.end())
        {
            pass();
            continue;
        }
        CellStation& station = *found->second;
        WimaxFlow* flow = station.FindFlow(start.cid);
        if (!flow)
        {
            m_sleep->ReceiveRequest(station.GetIndex(), RemoveMacHeader(*pdu));
        }
        else if (start.isRequest)
        {
            // The request also counts what this frame's grant is about to take.
            BandwidthRequestHeader request;
            (*pdu)->PeekHeader(request);
            flow->requested = request.GetBr() - std::min(request.GetBr(), flow->granted);
            m_sleep->NoteData(station.GetIndex(), start.cid, true);
            if (station.HasContended())
            {
                m_heard.push_back(station.GetIndex());
            }
        }
        else
        {
            ReceiveData(station, *flow, *pdu, burst->GetSize(), pass);
        }
    }
}

} // namespace ns3::vacation
