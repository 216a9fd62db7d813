/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-cell-helper.h"

#include "model/policy/message-text.h"
#include "model/wimax/wimax-cell-phy.h"

#include "ns3/bs-uplink-scheduler-simple.h"
#include "ns3/cell-uplink-scheduler.h"
#include "ns3/llc-snap-header.h"
#include "ns3/setting-text.h"
#include "ns3/simple-ofdm-wimax-channel.h"
#include "ns3/simulator.h"
#include "ns3/ss-service-flow-manager.h"
#include "ns3/trace-helper.h"
#include "ns3/wimax-mac-to-mac-header.h"

#include <algorithm>
#include <iostream>

namespace ns3
{

namespace
{

/// A stock device that leaves its packets to the cell, which takes them from the trace source Tx.
template <typename Stock>
class CellDevice : public Stock
{
  public:
    using Stock::Stock;

    bool Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol) override
    {
        LlcSnapHeader llc;
        llc.SetType(protocol);
        packet->AddHeader(llc);
        this->m_traceTx(packet, Mac48Address::ConvertFrom(destination));
        return true;
    }

    /// IPv6 asks for this, and the stock device aborts. A cell holds packets while a link is down.
    void AddLinkChangeCallback(Callback<void> /* callback */) override
    {
    }

    /// The stock device stops at 1,500 bytes, but a PDU holds more.
    bool SetMtu(uint16_t mtu) override
    {
        constexpr uint16_t MAX_PDU = 2047;
        const bool fits = mtu + vacation::FrameLayout::FRAMING <= MAX_PDU;
        m_largeMtu = fits && !Stock::SetMtu(mtu) ? mtu : fits ? 0 : m_largeMtu;
        return fits;
    }

    uint16_t GetMtu() const override
    {
        return m_largeMtu > 0 ? m_largeMtu : Stock::GetMtu();
    }

  private:
    uint16_t m_largeMtu{0};
};

void
CheckFrame(Time frame)
{
    const auto allowed = vacation::SettingText("", "2.5ms,4ms,5ms,8ms,10ms,12.5ms,20ms").AsTimes();
    if (std::count(allowed.begin(), allowed.end(), frame) == 0)
    {
        throw std::invalid_argument("the frame must be one of " + vacation::ToSettingText(allowed) +
                                    "; got " + vacation::ToSettingText(frame));
    }
}

void
CheckCell(std::size_t stations)
{
    if (stations < 1 || stations > WimaxCellHelper::MAX_STATIONS)
    {
        throw std::invalid_argument(
            vacation::Say("a cell has from 1 to ", WimaxCellHelper::MAX_STATIONS, " stations"));
    }
    if (Simulator::Now().IsStrictlyPositive())
    {
        throw std::invalid_argument("a cell is built before the simulation starts");
    }
}

void
Start(Ptr<WimaxNetDevice> device, Ptr<WimaxChannel> channel)
{
    // Mac48Address::Allocate would go on counting in a second run within one process.
    const uint64_t number = 0x020000000000 |
                            static_cast<uint64_t>(device->GetNode()->GetId()) << 8 |
                            device->GetNode()->GetNDevices();
    std::array<uint8_t, 6> bytes{};
    for (std::size_t i = 0; i < bytes.size(); ++i)
    {
        bytes[i] = number >> 8 * (5 - i);
    }
    Mac48Address address;
    address.CopyFrom(bytes.data());
    device->SetAddress(address);
    device->GetPhy()->SetDevice(device);
    device->Start();
    device->Attach(channel);
    device->GetNode()->AddDevice(device);
}

void
WriteBurst(Ptr<PcapFileWrapper> file, Ptr<PacketBurst> burst)
{
    for (const auto& pdu : burst->GetPackets())
    {
        file->Write(Simulator::Now(), WimaxMacToMacHeader(pdu->GetSize()), pdu);
    }
}

} // namespace

void
WimaxCellHelper::SetPhy(Phy phy)
{
    m_phy = phy;
}

void
WimaxCellHelper::SetFrame(Time frame)
{
    CheckFrame(frame);
    m_frame = frame;
}

void
WimaxCellHelper::SetModulation(WimaxPhy::ModulationType modulation)
{
    m_modulation = modulation;
}

Ptr<WimaxCell>
WimaxCellHelper::Install(Ptr<Node> baseStation, const NodeContainer& stations) const
{
    CheckCell(stations.GetN());
    const auto channel = CreateObject<SimpleOfdmWimaxChannel>();
    const auto makePhy = [this] {
        Ptr<vacation::CorrectedOfdmPhy> phy =
            m_phy == IDEAL ? CreateObject<vacation::IdealBurstPhy>() : nullptr;
        phy = phy ? phy : CreateObject<vacation::CorrectedOfdmPhy>();
        phy->SetFrameDuration(m_frame);
        phy->ActivateLoss(false);
        return phy;
    };
    const auto base = CreateObject<CellDevice<BaseStationNetDevice>>(baseStation, makePhy());
    base->SetUplinkScheduler(CreateObject<CellUplinkScheduler>()); // Start needs one.
    Start(base, channel);
    std::vector<Ptr<SubscriberStationNetDevice>> devices;
    for (auto node = stations.Begin(); node != stations.End(); ++node)
    {
        devices.emplace_back(
            CreateObject<CellDevice<SubscriberStationNetDevice>>(*node, makePhy()));
        devices.back()->SetModulationType(m_modulation);
        Start(devices.back(), channel);
    }
    const auto cell = CreateObject<WimaxCell>();
    cell->Attach(base, devices, false);
    return cell;
}

Ptr<WimaxCell>
WimaxCellHelper::Adopt(const NetDeviceContainer& devices)
{
    std::vector<Ptr<BaseStationNetDevice>> bases;
    std::vector<Ptr<SubscriberStationNetDevice>> stations;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        if (const auto base = DynamicCast<BaseStationNetDevice>(*device))
        {
            bases.push_back(base);
        }
        else if (const auto station = DynamicCast<SubscriberStationNetDevice>(*device))
        {
            stations.push_back(station);
        }
    }
    if (bases.size() != 1 || stations.size() + 1 != devices.GetN())
    {
        throw std::invalid_argument(
            "a cell needs one WiMAX base station, and otherwise only subscriber stations");
    }
    CheckCell(stations.size());
    if (DynamicCast<CellUplinkScheduler>(bases[0]->GetUplinkScheduler()))
    {
        throw std::invalid_argument("these devices are a cell already");
    }
    const Ptr<const NetDevice> base = bases[0];
    const Time frame = bases[0]->GetPhy()->GetFrameDuration();
    CheckFrame(frame);
    for (const auto& station : stations)
    {
        if (station->GetPhy()->GetChannel() != base->GetChannel() ||
            base->GetChannel()->GetNDevices() != devices.GetN())
        {
            throw std::invalid_argument("a cell needs all the devices of one channel, as a stock "
                                        "station aborts on a sleep message");
        }
        const auto flows =
            station->GetServiceFlowManager()->GetServiceFlows(ServiceFlow::SF_TYPE_ALL);
        if (station->GetPhy()->GetFrameDuration() != frame ||
            std::count_if(flows.begin(), flows.end(), [](const ServiceFlow* flow) {
                return flow->GetDirection() == ServiceFlow::SF_DIRECTION_UP;
            }) > 4)
        {
            throw std::invalid_argument(
                "each station needs the base station's frame, and at most 4 uplink flows");
        }
    }
    // WimaxHelper makes a script name a scheduler, so only another than the simple one is a choice.
    if (const auto stock = bases[0]->GetUplinkScheduler();
        stock && !DynamicCast<UplinkSchedulerSimple>(stock))
    {
        std::cerr << "WimaxCellHelper::Adopt: warning: the cell's own schedulers replace "
                  << stock->GetInstanceTypeId().GetName() << ", which has no part in the results"
                  << std::endl;
    }
    const auto cell = CreateObject<WimaxCell>();
    cell->Attach(bases[0], stations, true);
    return cell;
}

int64_t
WimaxCellHelper::AssignStreams(Ptr<WimaxCell> cell, int64_t stream)
{
    return cell->AssignStreams(stream);
}

void
WimaxCellHelper::EnablePcap(const std::string& prefix, Ptr<WimaxCell> cell)
{
    if (prefix.empty())
    {
        return;
    }
    const auto base = DynamicCast<WimaxNetDevice>(cell->GetDevices().Get(0));
    PcapHelper pcap;
    const auto file = pcap.CreateFile(pcap.GetFilenameFromDevice(prefix, base),
                                      std::ios::out,
                                      PcapHelper::DLT_EN10MB);
    // ns-3's WiMAX devices are never freed, so nothing else would finish the file.
    Simulator::ScheduleDestroy(&PcapFileWrapper::Close, file);
    for (const char* source : {"PhyTxBegin", "PhyRxEnd"})
    {
        base->GetPhy()->TraceConnectWithoutContext(source, MakeBoundCallback(&WriteBurst, file));
    }
}

} // namespace ns3
