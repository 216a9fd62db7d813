/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "utils/benchmarks/benchmark.h"

#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/poisson-source.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/wimax-cell-helper.h"
#include "ns3/wimax-helper.h"

#include <cmath>

namespace ns3::vacation::benchmark
{

namespace
{

constexpr double SECONDS = 30;

enum Kind
{
    STOCK,
    OFDM,
    IDEAL
};

/// A cell whose stations never sleep, and which each get 20 packets a second.
template <Kind kind>
void
RunCell(double count)
{
    const NodeContainer base(CreateObject<Node>());
    NodeContainer stations;
    stations.Create(count);
    NetDeviceContainer devices;
    WimaxHelper stock;
    if (kind == STOCK)
    {
        devices = stock.Install(base,
                                WimaxHelper::DEVICE_TYPE_BASE_STATION,
                                WimaxHelper::SIMPLE_PHY_TYPE_OFDM,
                                WimaxHelper::SCHED_TYPE_SIMPLE);
        devices.Add(stock.Install(stations,
                                  WimaxHelper::DEVICE_TYPE_SUBSCRIBER_STATION,
                                  WimaxHelper::SIMPLE_PHY_TYPE_OFDM,
                                  WimaxHelper::SCHED_TYPE_SIMPLE));
    }
    else
    {
        WimaxCellHelper helper;
        helper.SetPhy(kind == IDEAL ? WimaxCellHelper::IDEAL : WimaxCellHelper::OFDM);
        devices = helper.Install(base.Get(0), stations)->GetDevices();
    }
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(NodeContainer(base, stations));
    const auto interfaces = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);
    for (uint32_t i = 1; i < devices.GetN(); ++i)
    {
        if (kind == STOCK)
        {
            const auto device = DynamicCast<SubscriberStationNetDevice>(devices.Get(i));
            device->SetModulationType(WimaxPhy::MODULATION_TYPE_QAM16_12);
            device->AddServiceFlow(stock.CreateServiceFlow(ServiceFlow::SF_DIRECTION_DOWN,
                                                           ServiceFlow::SF_TYPE_BE,
                                                           {Ipv4Address::GetAny(),
                                                            Ipv4Mask::GetZero(),
                                                            interfaces.GetAddress(i),
                                                            Ipv4Mask::GetOnes(),
                                                            0,
                                                            65535,
                                                            9,
                                                            9,
                                                            17,
                                                            1}));
        }
        const InetSocketAddress sink(interfaces.GetAddress(i), 9);
        PacketSinkHelper("ns3::UdpSocketFactory", sink).Install(stations.Get(i - 1));
        const auto source = CreateObjectWithAttributes<PoissonSource>(
            "Remote",
            AddressValue(sink),
            "Rate",
            DoubleValue(20),
            "PacketSize",
            StringValue("ns3::ConstantRandomVariable[Constant=188]"));
        source->SetStartTime(Seconds(3));
        base.Get(0)->AddApplication(source);
    }
    Simulator::Stop(Seconds(SECONDS / std::sqrt(count / 10)));
    Simulator::Run();
    Simulator::Destroy();
}

const Baseline g_stock("stock-cell", RunCell<STOCK>);
const Baseline g_ofdm("ofdm-cell", RunCell<OFDM>);
const Baseline g_ideal("ideal-cell", RunCell<IDEAL>);

double
GetSpeed(const std::string& kind, int stations)
{
    return 100 * SECONDS / std::sqrt(stations / 10.0) /
           RunBest(Self("--" + kind + "-cell=" + std::to_string(stations))).seconds;
}

void
Run()
{
    const double ofdm = GetSpeed("ofdm", 10);
    Show("default cell / stock cell, 10 stations",
         ofdm,
         GetSpeed("stock", 10),
         "frame/s",
         1,
         INFINITY);
    Show("ideal PHY / default cell, 10 stations",
         GetSpeed("ideal", 10),
         ofdm,
         "frame/s",
         3,
         INFINITY);
    Show("ideal PHY / default cell, 50 stations",
         GetSpeed("ideal", 50),
         GetSpeed("ofdm", 50),
         "frame/s",
         5,
         INFINITY);
    Show("wimax-sleep peak memory, 10,000 / 1,000 s",
         RunOnce("wimax-sleep --phy=ideal --packets=1e5").peakBytes / 1e6,
         RunOnce("wimax-sleep --phy=ideal --packets=1e4").peakBytes / 1e6,
         "MB",
         0,
         1.1);
}

const Group g_group("wimax", Run);

} // namespace

} // namespace ns3::vacation::benchmark
