/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-study-cell.h"

#include "model/policy/message-text.h"

#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/poisson-source.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <numeric>
#include <set>

namespace ns3
{

struct WimaxStudyCell::Control
{
    static void OnEntry(std::shared_ptr<Control> control, uint32_t /* station */)
    {
        if (--control->outside == 0)
        {
            for (const auto& [node, source] : std::exchange(control->waiting, {}))
            {
                node->AddApplication(source);
            }
        }
    }

    static void OnFrame(std::shared_ptr<Control> control, uint64_t frame)
    {
        // A flow that is never served is given up after the longest possible sleep window.
        constexpr uint64_t PATIENCE = 140000;
        while (!control->measured.empty() && control->measured.back()->IsFinished())
        {
            control->measured.pop_back();
        }
        if (!control->measured.empty())
        {
            return;
        }
        const uint64_t queued =
            control->cell->GetNQueued(ServiceFlow::SF_DIRECTION_DOWN) +
            control->cell->GetNQueued(ServiceFlow::SF_DIRECTION_UP, ServiceFlow::SF_TYPE_NRTPS);
        control->lastProgress =
            std::exchange(control->queued, queued) == queued ? control->lastProgress : frame;
        if (queued == 0 || frame > control->lastProgress + PATIENCE)
        {
            Simulator::Stop();
        }
    }

    const WimaxCell* cell;
    uint32_t outside;
    std::vector<std::pair<Ptr<Node>, Ptr<Application>>> waiting{};
    std::vector<Ptr<UdpFrameSource>> measured{};
    std::set<std::pair<uint32_t, uint16_t>> sinks{};
    uint64_t queued{0};
    uint64_t lastProgress{0};
};

void
WimaxStudyCell::AddFlags(StudyHelper& study, const std::string& stations)
{
    study.AddFlag("stations", stations, "The number of subscriber stations");
    study.AddFlag("frame", "10ms", "The frame: 2.5, 4, 5, 8, 10, 12.5 or 20 ms");
    study.AddFlag("phy", "ofdm", "ofdm, or ideal for long runs");
    study.AddFlag("packetSize", "200", "Bytes of a packet, with the MAC and LLC headers");
}

WimaxStudyCell::WimaxStudyCell(const StudyRun& run, uint32_t count)
    : m_packetSize(run.Get("packetSize").AsCount(42, 1514))
{
    WimaxCellHelper wimax;
    const Time frame = run.Get("frame").AsTime();
    run.Get("frame").Explain([&] { wimax.SetFrame(frame); });
    wimax.SetPhy(static_cast<WimaxCellHelper::Phy>(run.Get("phy").AsChoice({"ofdm", "ideal"})));
    const auto base = CreateObject<Node>();
    NodeContainer stations;
    stations.Create(count > 0 ? count
                              : run.Get("stations").AsCount(1, WimaxCellHelper::MAX_STATIONS));
    m_cell = wimax.Install(base, stations);
    const auto devices = m_cell->GetDevices();
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        (*device)->SetMtu(1500);
    }
    WimaxCellHelper::EnablePcap(run.Get("pcap").GetText(), m_cell);

    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.SetRoutingHelper(Ipv4StaticRoutingHelper());
    internet.Install(NodeContainer(base, stations));
    m_interfaces = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);

    m_control = std::make_shared<Control>(Control{PeekPointer(m_cell), stations.GetN()});
    m_cell->TraceConnectWithoutContext("Entry", MakeBoundCallback(&Control::OnEntry, m_control));
    m_cell->TraceConnectWithoutContext("Frame", MakeBoundCallback(&Control::OnFrame, m_control));
}

void
WimaxStudyCell::CheckWork(const StudyRun& run, const std::vector<double>& rates)
{
    const double perFrame =
        std::accumulate(rates.begin(), rates.end(), 0.0) * run.Get("frame").AsTime().GetSeconds();
    run.CheckWork(100 * rates.size() / perFrame, "steps, at 100 for each station and frame");
}

Ptr<WimaxCell>
WimaxStudyCell::GetCell() const
{
    return m_cell;
}

Time
WimaxStudyCell::GetAirtime() const
{
    const auto device = DynamicCast<SubscriberStationNetDevice>(m_cell->GetDevices().Get(1));
    return device->GetPhy()->GetSymbolDuration() * m_packetSize /
           vacation::FrameLayout::GetSymbolBytes(device->GetModulationType());
}

uint32_t
WimaxStudyCell::GetPacketSize() const
{
    return m_packetSize;
}

void
WimaxStudyCell::AddSource(Ptr<Application> source,
                          uint32_t station,
                          bool downlink,
                          uint16_t port,
                          bool measured)
{
    const auto getNode = [this](uint32_t index) {
        return m_interfaces.Get(index).first->GetObject<Node>();
    };
    const uint32_t receiver = downlink ? station + 1 : 0;
    const InetSocketAddress sink(m_interfaces.GetAddress(receiver), port);
    if (m_control->sinks.emplace(receiver, port).second)
    {
        PacketSinkHelper("ns3::UdpSocketFactory", sink).Install(getNode(receiver));
    }
    source->SetAttribute("Remote", AddressValue(sink));
    source->SetAttribute("Framing", UintegerValue(vacation::FrameLayout::FRAMING));
    m_control->waiting.emplace_back(getNode(downlink ? 0 : station + 1), source);
    if (measured)
    {
        m_control->measured.push_back(DynamicCast<UdpFrameSource>(source));
    }
}

void
WimaxStudyCell::AddBackgroundUplink(const vacation::SettingText& rates)
{
    constexpr int64_t FIRST_STREAM = 100000;
    const auto each = rates.SplitInto(m_cell->GetNStations());
    for (uint32_t i = 0; i < each.size(); ++i)
    {
        if (const double rate = each[i].AsNumberIn(0, 1e6); rate > 0)
        {
            const auto source = CreateObjectWithAttributes<PoissonSource>(
                "Rate",
                DoubleValue(rate),
                "PacketSize",
                StringValue(
                    vacation::Say("ns3::ConstantRandomVariable[Constant=", m_packetSize, "]")));
            source->AssignStreams(FIRST_STREAM + 2 * i);
            AddSource(source, i, false, BEST_EFFORT_PORT, false);
        }
    }
}

} // namespace ns3
