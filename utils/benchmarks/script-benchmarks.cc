/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "utils/benchmarks/benchmark.h"

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-module.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/vacation-queues-module.h"

#include <array>
#include <cmath>
#include <iostream>

namespace ns3::vacation::benchmark
{

namespace
{

constexpr double PACKETS = 3e5;
constexpr double RATE = 500;
constexpr std::array DISCS{"stock FIFO", "cycle", "sleep", "polling", "jitter"};

RootDiscHelper
MakeHelper(const std::string& name)
{
    if (name == "cycle")
    {
        CycleLinkHelper cycle;
        cycle.SetWindows({MilliSeconds(20), MilliSeconds(10)});
        return cycle;
    }
    if (name == "polling")
    {
        PollingLinkHelper polling;
        polling.SetAttribute("Stations", UintegerValue(1));
        return polling;
    }
    if (name == "jitter")
    {
        JitterBufferHelper jitter;
        jitter.SetAttribute("MeanInterval", TimeValue(Seconds(1 / RATE)));
        return jitter;
    }
    return SleepLinkHelper();
}

/// A user's script, with FifoQueueDisc and FlowMonitor or with one of our discs and the predictor.
void
RunScript(double disc)
{
    NodeContainer nodes(2);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("8Mbps"));
    const NetDeviceContainer devices = link.Install(nodes);
    InternetStackHelper().Install(nodes);
    TrafficControlHelper fifo;
    fifo.SetRootQueueDisc("ns3::FifoQueueDisc");
    fifo.Install(devices.Get(1));

    FlowMonitorHelper monitor;
    AnalyticPredictorHelper predictor;
    if (disc == 0)
    {
        fifo.Install(devices.Get(0));
        monitor.InstallAll();
    }
    else
    {
        predictor.Install(MakeHelper(DISCS.at(disc)).Install(devices.Get(0)));
    }

    const InetSocketAddress sink(
        Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices).GetAddress(1),
        9);
    PacketSinkHelper("ns3::UdpSocketFactory", sink).Install(nodes.Get(1));
    nodes.Get(0)->AddApplication(CreateObjectWithAttributes<PoissonSource>("Remote",
                                                                           AddressValue(sink),
                                                                           "Rate",
                                                                           DoubleValue(RATE)));
    Simulator::Stop(Seconds(PACKETS / RATE));
    Simulator::Run();
    if (disc == 0)
    {
        monitor.SerializeToXmlStream(std::cout, 0, false, false);
    }
    else
    {
        std::cout << predictor.GetReport();
    }
    Simulator::Destroy();
}

void
Run()
{
    // They take turns, so that a slow spell of the machine hits all.
    std::vector<double> seconds(DISCS.size(), INFINITY);
    for (std::size_t run = 0; run < 5 * DISCS.size(); ++run)
    {
        const std::size_t disc = run % DISCS.size();
        seconds[disc] =
            std::min(seconds[disc], RunOnce(Self("--script=" + std::to_string(disc))).seconds);
    }
    for (std::size_t disc = 1; disc < DISCS.size(); ++disc)
    {
        Show(std::string("one script, ") + DISCS[disc] + " and predictor / FIFO and FlowMonitor",
             PACKETS / 1e3 / seconds[disc],
             PACKETS / 1e3 / seconds[0],
             "kpacket/s",
             1,
             INFINITY);
    }
}

const Baseline g_script("script", RunScript);
const Group g_group("script", Run);

} // namespace

} // namespace ns3::vacation::benchmark
