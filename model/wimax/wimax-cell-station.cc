/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-cell-station.h"

#include "model/wimax/wimax-cell-core.h"

#include "ns3/log.h"
#include "ns3/mac-messages.h"
#include "ns3/simulator.h"
#include "ns3/ss-service-flow-manager.h"
#include "ns3/wimax-helper.h"

#include <algorithm>

namespace ns3::vacation
{

NS_LOG_COMPONENT_DEFINE("WimaxCellStation");

CellStation::CellStation(CellCore& core,
                         uint32_t stationIndex,
                         Ptr<SubscriberStationNetDevice> stationDevice)
    : m_index(stationIndex),
      m_device(stationDevice),
      m_sleep(CreateObject<SsSleepManager>()),
      m_backoff(CreateObject<UniformRandomVariable>()),
      m_modulation(m_device->GetModulationType()),
      m_core(core),
      m_entry(m_device)
{
    m_device->GetPhy()->SetReceiveCallback(MakeCallback(&CellStation::Receive, this));
    m_device->GetPhy()->TraceConnectWithoutContext("PhyRxBegin",
                                                   MakeCallback(&CellStation::NoteRxBegin, this));
    m_sleep->GetRadio()->SetPowerCallback(MakeCallback(&CellStation::SetPowered, this));
    for (auto* flow : m_device->GetServiceFlowManager()->GetServiceFlows(ServiceFlow::SF_TYPE_ALL))
    {
        m_flows.push_back({flow,
                           flow->GetDirection() == ServiceFlow::SF_DIRECTION_DOWN,
                           flow->GetSchedulingType(),
                           flow->GetConvergenceSublayerParam().GetPacketClassifierRule(),
                           flow->GetMinReservedTrafficRate()});
    }
    for (const auto direction : {ServiceFlow::SF_DIRECTION_DOWN, ServiceFlow::SF_DIRECTION_UP})
    {
        if (std::none_of(m_flows.begin(), m_flows.end(), [direction](const WimaxFlow& flow) {
                return flow.stock->GetDirection() == direction;
            }))
        {
            AddFlow(direction, ServiceFlow::SF_TYPE_BE, {}, 0);
        }
    }
}

void
CellStation::Dispose()
{
    m_sleep->GetRadio()->SetPowerCallback({});
    m_device = nullptr;
}

void
CellStation::AddFlow(ServiceFlow::Direction direction,
                     ServiceFlow::SchedulingType type,
                     const IpcsClassifierRecord& classifier,
                     uint32_t reservedRate)
{
    ServiceFlow flow = WimaxHelper().CreateServiceFlow(direction, type, classifier);
    flow.SetMinReservedTrafficRate(reservedRate);
    m_device->AddServiceFlow(flow);
    m_flows.push_back(
        {m_device->GetServiceFlowManager()->GetServiceFlows(ServiceFlow::SF_TYPE_ALL).back(),
         direction == ServiceFlow::SF_DIRECTION_DOWN,
         type,
         classifier,
         reservedRate});
}

uint32_t
CellStation::Classify(Ptr<const Packet> packet, bool downlink) const
{
    const auto isCandidate = [downlink](const WimaxFlow& flow) {
        return flow.downlink == downlink;
    };
    const uint32_t fallback =
        std::find_if(m_flows.begin(), m_flows.end(), isCandidate) - m_flows.begin();
    for (uint32_t i = fallback + 1; i < m_flows.size(); ++i)
    {
        if (isCandidate(m_flows[i]) && m_flows[i].Matches(packet))
        {
            return i;
        }
    }
    return fallback;
}

uint32_t
CellStation::GetCreditFrames() const
{
    uint32_t frames = 0;
    for (const auto& sleepClass : m_classes)
    {
        frames =
            std::max<uint32_t>(frames,
                               sleepClass.ServesWhileListening()
                                   ? std::min(255.0, sleepClass.GetWindows().GetStages().back())
                                   : 0);
    }
    return 2 + frames;
}

const SleepClass*
CellStation::FindClass(const WimaxFlow& flow) const
{
    for (const auto& each : m_classes)
    {
        if (each.flows.empty() || std::any_of(each.flows.begin(),
                                              each.flows.end(),
                                              [&](uint32_t i) { return &m_flows[i] == &flow; }))
        {
            return &each;
        }
    }
    return nullptr;
}

UgsAccount
CellStation::OpenAccount(const WimaxFlow& flow) const
{
    if (flow.downlink || flow.type != ServiceFlow::SF_TYPE_UGS || m_core.GetSlotBytes() == 0)
    {
        return {};
    }
    const SleepClass* sleep = FindClass(flow);
    return {flow.reservedRate * m_core.GetLayout().GetPeriod().GetSeconds() /
                (8 * m_core.GetSlotBytes()),
            sleep && !sleep->EndsOnTraffic()};
}

bool
CellStation::AreAllFlowsCovered() const
{
    std::size_t covered = 0;
    for (const auto& sleepClass : m_classes)
    {
        covered += sleepClass.flows.empty() ? m_flows.size() : sleepClass.flows.size();
    }
    return covered == m_flows.size();
}

std::vector<SleepClassEntry>
CellStation::CompleteEntry()
{
    NS_LOG_FUNCTION(this);
    m_entered = true;
    for (auto& flow : m_flows)
    {
        flow.cid = flow.stock->GetCid();
    }
    std::vector<SleepClassEntry> entries(m_classes.size());
    for (std::size_t id = 0; id < m_classes.size(); ++id)
    {
        entries[id].classId = id;
        entries[id].definition = m_classes[id];
        for (const uint32_t flow : m_classes[id].flows)
        {
            entries[id].cids.push_back(m_flows[flow].cid);
        }
    }
    m_sleep->Start(
        entries,
        AreAllFlowsCovered(),
        [this](const auto& covers) {
            return std::any_of(m_flows.begin(), m_flows.end(), [&covers](const WimaxFlow& flow) {
                return !flow.downlink && !flow.queue.empty() && covers(flow.cid);
            });
        },
        m_core.GetLayout().GetPeriod());
    return entries;
}

WimaxFlow*
CellStation::FindFlow(uint16_t cid)
{
    for (auto& flow : m_flows)
    {
        if (m_entered && flow.cid == cid)
        {
            return &flow;
        }
    }
    return nullptr;
}

void
CellStation::AddSleepClass(const SleepClass& sleepClass)
{
    m_classes.push_back(sleepClass);
}

void
CellStation::SetJoinTime(Time time)
{
    m_joinTime = time;
}

int64_t
CellStation::AssignStreams(int64_t stream)
{
    const int64_t used = m_device->GetPhy()->AssignStreams(stream);
    m_backoff->SetStream(stream + used);
    return used + 1;
}

void
CellStation::ReadModulation()
{
    m_modulation = m_device->GetModulationType();
}

void
CellStation::Admit(uint64_t frame)
{
    NS_LOG_FUNCTION(this << frame);
    m_admittedAt = frame;
    ReadModulation();
}

void
CellStation::NoteRanging()
{
    m_basicCid = m_device->IsRegistered() ? m_device->GetBasicCid().GetIdentifier() : m_basicCid;
}

void
CellStation::StartFrame()
{
    if (!m_entered)
    {
        return;
    }
    const RadioState state = m_sleep->StartFrame(m_core.GetFrame());
    m_state = m_powered ? state : RadioState::OFF;
    const auto phy = m_device->GetPhy();
    phy->SetDuplex(m_powered && state != RadioState::ASLEEP ? phy->GetTxFrequency() : 0,
                   phy->GetTxFrequency());
    SetBusy(false);
}

void
CellStation::SetBusy(bool busy)
{
    const auto radio = m_sleep->GetRadio();
    const RadioState state = !m_powered ? RadioState::OFF : busy ? RadioState::BUSY : m_state;
    if (state == RadioState::ASLEEP && radio->GetState() != state)
    {
        const Time planned = m_core.GetLayout().GetPeriod() * m_sleep->CountSleepFrames();
        radio->FallAsleep(
            radio->GetProfile().ChooseDepth(planned.GetDouble() / Seconds(1).GetDouble()));
    }
    else
    {
        radio->SetState(state);
    }
}

void
CellStation::SetPowered(bool on)
{
    NS_LOG_FUNCTION(this << on);
    m_powered = on;
    SetBusy(false);
}

void
CellStation::NoteUplinkData(const WimaxFlow& flow)
{
    if (m_entered)
    {
        m_sleep->NoteData(flow.cid);
    }
}

void
CellStation::NoteRxBegin(Ptr<PacketBurst> burst)
{
    if (const auto* flow = FindFlow(PduStart(*std::prev(burst->End())).cid); flow && flow->downlink)
    {
        SetBusy(true);
    }
}

void
CellStation::Receive(Ptr<const PacketBurst> burst)
{
    if (m_admittedAt == 0 || !m_powered)
    {
        return;
    }
    Ptr<const Packet> uplinkMap;
    for (auto pdu = burst->Begin(); pdu != burst->End(); ++pdu)
    {
        const PduStart start(*pdu);
        if (start.isRequest)
        {
            return;
        }
        if (Cid(start.cid).IsBroadcast())
        {
            if (start.type == ManagementMessageType::MESSAGE_TYPE_UL_MAP)
            {
                uplinkMap = *pdu;
            }
            else if (start.type == MobTrfInd::MESSAGE_TYPE)
            {
                m_sleep->ReceiveIndication(RemoveMacHeader(*pdu));
            }
            else
            {
                m_entry.ReceiveBroadcast(*pdu, start.type);
            }
        }
        else if (auto* flow = FindFlow(start.cid))
        {
            SetBusy(false);
            m_sleep->NoteData(start.cid);
            m_core.ReceiveData(*this, *flow, *pdu, burst->GetSize(), [&] { m_entry.Pass(*pdu); });
        }
        else if (start.cid == m_basicCid && start.type == MobSlpRsp::MESSAGE_TYPE)
        {
            m_sleep->ReceiveResponse(RemoveMacHeader(*pdu));
        }
        else if (!m_entered &&
                 (!m_device->IsRegistered() ||
                  start.cid == m_device->GetPrimaryCid().GetIdentifier()) &&
                 m_device->GetState() >=
                     SubscriberStationNetDevice::SS_STATE_WAITING_REG_RANG_INTRVL &&
                 (start.cid != 0 || start.type == ManagementMessageType::MESSAGE_TYPE_RNG_RSP))
        {
            m_entry.Pass(*pdu);
        }
    }
    // The descriptors and the indication, which follow the map, decide what to do with it.
    if (uplinkMap)
    {
        ReadUplinkMap(uplinkMap);
    }
}

void
CellStation::ReadUplinkMap(Ptr<const Packet> pdu)
{
    const auto body = RemoveMacHeader(pdu);
    ManagementMessageType type;
    body->RemoveHeader(type);
    UlMap map;
    body->RemoveHeader(map);
    bool polled = false;
    for (const auto& entry : map.GetUlMapElements())
    {
        const uint16_t cid = entry.GetCid().GetIdentifier();
        const bool isRequestRegion = entry.GetUiuc() == OfdmUlBurstProfile::UIUC_REQ_REGION_FULL;
        const auto getDelay = [&](uint32_t later) {
            return m_core.GetFrameStart() +
                   m_core.GetLayout().GetUplinkTime(entry.GetStartTime() + later) -
                   Simulator::Now();
        };
        const uint32_t symbols = entry.GetDuration() - FrameLayout::GUARD;
        if (entry.GetUiuc() == OfdmUlBurstProfile::UIUC_INITIAL_RANGING)
        {
            m_entry.OfferRanging(m_core.GetFrameStart(),
                                 m_core.GetLayout().GetUplinkTime(entry.GetStartTime()));
        }
        else if (cid == m_basicCid && cid != 0)
        {
            polled = true;
            if (isRequestRegion)
            {
                Simulator::Schedule(getDelay(0), &CellStation::AnswerPoll, this);
            }
            else
            {
                Simulator::Schedule(getDelay(0), &CellStation::SendEntryMessages, this, symbols);
            }
        }
        else if (auto* flow = FindFlow(cid))
        {
            Simulator::Schedule(getDelay(0), &CellStation::SendData, this, flow, symbols);
        }
        else if (isRequestRegion && entry.GetCid().IsBroadcast() && m_entered && !polled &&
                 std::any_of(m_flows.begin(), m_flows.end(), [](const WimaxFlow& each) {
                     return !each.downlink && !each.queue.empty();
                 }))
        {
            // After a try that brought no poll, the station sits out half of the frames.
            const uint32_t slot =
                m_backoff->GetInteger(0, FrameLayout::CONTENTION_SLOTS * (m_contended ? 2 : 1) - 1);
            if (slot < FrameLayout::CONTENTION_SLOTS)
            {
                Simulator::Schedule(getDelay(slot * (1 + FrameLayout::GUARD)),
                                    &CellStation::Contend,
                                    this);
            }
        }
    }
}

Ptr<Packet>
CellStation::MakeRequest(const WimaxFlow& flow) const
{
    if (flow.downlink || flow.queue.empty() || !m_sleep->IsAvailable(flow.cid))
    {
        return nullptr;
    }
    BandwidthRequestHeader request;
    request.SetBr(flow.GetBacklog(m_core.GetFrameStart() + m_core.GetLayout().GetUplinkTime(0),
                                  m_core.GetSlotBytes()));
    if (request.GetBr() == 0)
    {
        return nullptr;
    }
    request.SetType(BandwidthRequestHeader::HEADER_TYPE_AGGREGATE);
    request.SetCid(Cid(flow.cid));
    const auto pdu = Create<Packet>();
    pdu->AddHeader(request);
    return pdu;
}

void
CellStation::Send(Ptr<PacketBurst> burst, FrameLayout::Modulation burstModulation) const
{
    if (burst->GetNPackets() > 0 && m_powered)
    {
        m_device->ForwardDown(burst, burstModulation);
    }
}

void
CellStation::AnswerPoll()
{
    m_contended = false;
    const auto burst = CreateObject<PacketBurst>();
    if (const auto request = m_sleep->TakeRequest())
    {
        burst->AddPacket(AddMacHeader(request, m_basicCid));
    }
    for (const auto& flow : m_flows)
    {
        if (const auto request = MakeRequest(flow))
        {
            burst->AddPacket(request);
        }
    }
    Send(burst, m_modulation);
}

void
CellStation::Contend()
{
    NS_LOG_FUNCTION(this);
    const auto burst = CreateObject<PacketBurst>();
    for (const auto& flow : m_flows)
    {
        if (const auto request = burst->GetNPackets() < 2 ? MakeRequest(flow) : nullptr)
        {
            burst->AddPacket(request);
        }
    }
    m_contended = burst->GetNPackets() > 0;
    Send(burst, WimaxPhy::MODULATION_TYPE_BPSK_12);
}

void
CellStation::SendData(WimaxFlow* flow, uint32_t symbols)
{
    NS_LOG_FUNCTION(this << symbols);
    if (!m_powered || flow->queue.empty())
    {
        return;
    }
    const auto burst = CreateObject<PacketBurst>();
    uint32_t bytes = symbols * FrameLayout::GetSymbolBytes(m_modulation);
    const bool slotted = m_core.GetSlotBytes() > 0;
    for (uint32_t slots = slotted ? symbols / m_core.GetSlotSymbols() : bytes; slots > 0; --slots)
    {
        const auto pdu = flow->Take(slotted ? m_core.GetSlotBytes() : bytes);
        if (!pdu)
        {
            break;
        }
        bytes -= pdu->GetSize();
        burst->AddPacket(pdu);
    }
    m_sleep->GetRadio()->Send();
    Simulator::Schedule(m_core.GetLayout().symbol *
                            FrameLayout::CountSymbols(burst->GetSize(), m_modulation),
                        &CellStation::SetBusy,
                        this,
                        false);
    Send(burst, m_modulation);
}

void
CellStation::SendEntryMessages(uint32_t symbols)
{
    const auto burst = CreateObject<PacketBurst>();
    const auto queue = m_device->GetPrimaryConnection()->GetQueue();
    const auto generic = MacHeaderType::HEADER_TYPE_GENERIC;
    while (!queue->IsEmpty() &&
           FrameLayout::CountSymbols(burst->GetSize() + queue->GetFirstPacketRequiredByte(generic),
                                     m_modulation) <= symbols)
    {
        burst->AddPacket(queue->Dequeue(generic));
    }
    Send(burst, m_modulation);
}

} // namespace ns3::vacation
