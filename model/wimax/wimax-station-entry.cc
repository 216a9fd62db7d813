/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-station-entry.h"

#include "model/wimax/wimax-flow.h"

#include "ns3/dl-mac-messages.h"
#include "ns3/log.h"
#include "ns3/mac-messages.h"
#include "ns3/packet-burst.h"

namespace ns3::vacation
{

NS_LOG_COMPONENT_DEFINE("WimaxStationEntry");

using Device = SubscriberStationNetDevice;

StationEntry::StationEntry(Ptr<Device> device)
    : m_device(PeekPointer(device)),
      m_stockMac(device->GetPhy()->GetReceiveCallback())
{
    // A station may wait long for its turn, and a rescan would end in a crash.
    const Time never = Seconds(1e9);
    device->SetLostDlMapInterval(never);
    device->SetLostUlMapInterval(never);
    device->SetIntervalT1(never);
    device->SetIntervalT2(never);
    device->SetIntervalT12(never);
    device->SetIntervalT21(never);
    device->SetIntervalT7(device->GetPhy()->GetFrameDuration() * 60);
}

void
StationEntry::Pass(Ptr<const Packet> pdu) const
{
    const auto burst = CreateObject<PacketBurst>();
    burst->AddPacket(ConstCast<Packet>(pdu)); // The device copies it.
    m_stockMac(burst);
}

void
StationEntry::Pass(const Header& body, uint8_t type) const
{
    const auto message = Create<Packet>();
    message->AddHeader(body);
    message->AddHeader(ManagementMessageType(type));
    Pass(AddMacHeader(message, Cid::Broadcast().GetIdentifier()));
}

void
StationEntry::PassMap(const OfdmUlMapIe* opportunity, uint32_t startSlot) const
{
    UlMap map;
    map.SetAllocationStartTime(startSlot);
    if (opportunity)
    {
        map.AddUlMapElement(*opportunity);
    }
    OfdmUlMapIe end;
    end.SetUiuc(OfdmUlBurstProfile::UIUC_END_OF_MAP);
    map.AddUlMapElement(end);
    Pass(map, ManagementMessageType::MESSAGE_TYPE_UL_MAP);
}

void
StationEntry::ReceiveBroadcast(Ptr<const Packet> pdu, uint8_t type)
{
    if (m_timersStopped)
    {
        return;
    }
    const uint8_t state = m_device->GetState();
    const auto body = RemoveMacHeader(pdu);
    ManagementMessageType ignored;
    body->RemoveHeader(ignored);
    if (type == ManagementMessageType::MESSAGE_TYPE_DL_MAP && m_device->IsRegistered())
    {
        // Each map replaces the device's timeouts, and a stopped device sets no new ones.
        m_device->SetState(Device::SS_STATE_STOPPED);
        Pass(pdu);
        PassMap(nullptr, 0);
        m_device->SetState(state);
        m_timersStopped = true;
    }
    else if (type == ManagementMessageType::MESSAGE_TYPE_DL_MAP &&
             state == Device::SS_STATE_SYNCHRONIZING)
    {
        Pass(pdu);
    }
    else if (type == ManagementMessageType::MESSAGE_TYPE_DCD &&
             state == Device::SS_STATE_SYNCHRONIZING)
    {
        Dcd dcd;
        dcd.SetNrDlBurstProfiles(7);
        body->RemoveHeader(dcd);
        dcd.SetConfigurationChangeCount(1); // The device would ignore a count that wrapped to 0.
        Pass(dcd, type);
    }
    else if (type == ManagementMessageType::MESSAGE_TYPE_UCD &&
             state == Device::SS_STATE_ACQUIRING_PARAMETERS)
    {
        Ucd ucd;
        ucd.SetNrUlBurstProfiles(7);
        body->RemoveHeader(ucd);
        ucd.SetConfigurationChangeCount(1);
        ucd.SetRangingBackoffStart(1);
        ucd.SetRangingBackoffEnd(1);
        Pass(ucd, type);
    }
}

void
StationEntry::OfferRanging(Time frameStart, Time delay) const
{
    NS_LOG_FUNCTION(this << frameStart << delay);
    const uint8_t state = m_device->GetState();
    const bool invited = state == Device::SS_STATE_WAITING_INV_RANG_INTRVL;
    if (!invited && state != Device::SS_STATE_WAITING_REG_RANG_INTRVL &&
        state != Device::SS_STATE_ADJUSTING_PARAMETERS)
    {
        return;
    }
    OfdmUlMapIe opportunity;
    opportunity.SetCid(invited ? m_device->GetBasicCid() : Cid::Broadcast());
    opportunity.SetUiuc(OfdmUlBurstProfile::UIUC_INITIAL_RANGING);
    opportunity.SetDuration(FrameLayout::RANGING_SYMBOLS);
    WimaxNetDevice::m_frameStartTime = frameStart; // It is shared by all cells.
    PassMap(&opportunity, Div(delay, m_device->GetPhy()->GetPsDuration()) + 1);
}

} // namespace ns3::vacation
