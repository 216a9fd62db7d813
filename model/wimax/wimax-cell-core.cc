/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-cell-core.h"

#include "wimax-routing.h"

#include "ns3/bs-service-flow-manager.h"
#include "ns3/connection-manager.h"
#include "ns3/simulator.h"
#include "ns3/ss-manager.h"
#include "ns3/ss-record.h"
#include "ns3/ss-service-flow-manager.h"

#include <algorithm>

namespace ns3::vacation
{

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
    : baseStation(base),
      sleep(CreateObject<BsSleepManager>()),
      m_cell(cell),
      m_stockMac(base->GetPhy()->GetReceiveCallback())
{
    base->SetRangReqOppSize(FrameLayout::RANGING_SYMBOLS);
    base->SetIntervalT8(base->GetPhy()->GetFrameDuration() * 60);
    base->GetPhy()->SetReceiveCallback(MakeCallback(&CellCore::Receive, this));
    base->TraceConnectWithoutContext("Tx", MakeCallback(&CellCore::OfferDownlink, this));
    for (const auto& device : devices)
    {
        stations.push_back(std::make_unique<CellStation>(*this, stations.size(), device));
        device->TraceConnectWithoutContext(
            "Tx",
            MakeBoundCallback(&CellCore::OfferUplink, this, stations.back().get()));
    }
}

void
CellCore::Dispose()
{
    baseStation = nullptr;
    for (const auto& station : stations)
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
    ranging = false;
    for (const auto& station : stations)
    {
        const auto& device = station->device;
        if (station->admittedAt == 0 || station->entered)
        {
            continue;
        }
        if (device->IsRegistered())
        {
            station->basicCid = device->GetBasicCid().GetIdentifier();
        }
        const bool recent = frame < station->admittedAt + PATIENCE;
        ranging = ranging || !device->IsRegistered();
        turnTaken = turnTaken || (recent && !device->IsRegistered());
        entering += recent;
        if (device->GetAreServiceFlowsAllocated() && !device->GetPrimaryConnection()->HasPackets())
        {
            sleep->AddStation(station->index,
                              station->CompleteEntry(),
                              station->AreAllFlowsCovered());
            m_byCid[station->basicCid] = station.get();
            for (const auto& flow : station->flows)
            {
                m_byCid[flow.cid] = station.get();
            }
            ++m_entered;
            m_cell.m_entryTrace(station->index);
        }
    }
    for (const auto& station : stations)
    {
        if (!turnTaken && entering < MAX_ENTERING && station->admittedAt == 0 &&
            station->joinTime <= frameStart &&
            station->device->GetState() == SubscriberStationNetDevice::SS_STATE_SYNCHRONIZING)
        {
            station->admittedAt = frame;
            station->modulation = station->device->GetModulationType();
            turnTaken = ranging = true;
        }
    }
}

void
CellCore::StartFrame()
{
    ++frame;
    frameStart = Simulator::Now();
    if (m_entered < stations.size())
    {
        Admit();
    }
    if (m_cell.m_stockQueues)
    {
        DiscardStockQueues(*baseStation->GetServiceFlowManager());
    }
    for (const auto& station : stations)
    {
        if (m_cell.m_stockQueues)
        {
            DiscardStockQueues(*station->device->GetServiceFlowManager());
        }
        for (auto& flow : station->flows)
        {
            flow.granted = 0;
            while (!flow.inFlight.empty())
            {
                Lose(*station, flow);
            }
        }
        station->StartFrame();
    }
    m_cell.m_frameTrace(frame);
    auto messages =
        sleep->StartFrame(frame, [this](uint32_t index, bool downlink, const auto& covers) {
            const auto& flows = stations[index]->flows;
            return std::any_of(flows.begin(), flows.end(), [&](const WimaxFlow& flow) {
                return flow.downlink == downlink &&
                       (downlink ? !flow.queue.empty() : flow.requested > 0) && covers(flow.cid);
            });
        });
    responses = std::move(messages.responses);
    indication = messages.indication;
}

bool
CellCore::IsAvailable(const CellStation& station, const WimaxFlow& flow) const
{
    return station.entered && sleep->IsAvailable(station.index, flow.cid);
}

bool
CellCore::IsReachable(const CellStation& station) const
{
    return station.entered && sleep->IsReachable(station.index);
}

void
CellCore::NoteDownlinkData(const CellStation& station, const WimaxFlow& flow) const
{
    sleep->NoteData(station.index, flow.cid, false);
}

WimaxCell::PacketEvent
CellCore::Describe(const CellStation& station,
                   const WimaxFlow& flow,
                   const WimaxFlow::Sdu& sdu) const
{
    return {station.index,
            flow.downlink,
            flow.type,
            sdu.packet->GetSize() + FrameLayout::MAC_HEADER,
            sdu.arrival,
            Simulator::Now(),
            nullptr};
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
        Offer(*stations[index], packet, true);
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
    auto& flow = station.flows[station.Classify(packet, downlink)];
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
    const auto reception = flow.Receive(pdu,
                                        flow.downlink ? flow.stock->GetConnection()
                                                      : baseStation->GetConnection(Cid(flow.cid)));
    if (reception == WimaxFlow::LOST)
    {
        Lose(station, flow);
    }
    if (reception == WimaxFlow::COMPLETE)
    {
        auto event = Describe(station, flow, flow.inFlight.front());
        event.start -= layout.symbol * FrameLayout::CountSymbols(burstBytes, station.modulation);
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
            const auto single = Create<PacketBurst>();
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
            sleep->ReceiveRequest(station.index, RemoveMacHeader(*pdu));
        }
        else if (start.isRequest)
        {
            // The request also counts what this frame's grant is about to take.
            BandwidthRequestHeader request;
            (*pdu)->PeekHeader(request);
            flow->requested = request.GetBr() - std::min(request.GetBr(), flow->granted);
            sleep->NoteData(station.index, start.cid, true);
        }
        else
        {
            ReceiveData(station, *flow, *pdu, burst->GetSize(), pass);
        }
    }
}

} // namespace ns3::vacation
