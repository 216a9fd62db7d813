/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Four Parallel Internets share a 10 Mbit/s link. Copy this file to start a script of your own.
//
//   class 0  small Poisson packets    class 2  Poisson traffic with a small buffer
//   class 1  Poisson traffic          class 3  a TCP bulk transfer, which fills its window
//
// The model fits classes 0 to 2, and the report says why it does not fit TCP.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/vacation-queues-module.h"

#include <cerrno>
#include <cstring>
#include <iostream>
#include <tuple>

using namespace ns3;

int
main(int argc, char* argv[])
try
{
    Time duration = Seconds(120);
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("duration", "How long to simulate", duration);
    std::set_terminate([] { std::_Exit(1); }); // A fatal error needs no core dump.
    commandLine.Parse(argc, argv);
    NS_ABORT_MSG_UNLESS(duration.IsStrictlyPositive(), "--duration must be above 0");

    NodeContainer nodes;
    nodes.Create(2);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("10Mbps"));
    link.SetChannelAttribute("Delay", StringValue("2ms"));
    const NetDeviceContainer devices = link.Install(nodes);
    InternetStackHelper().Install(nodes);
    const Ipv4Address receiver =
        Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices).GetAddress(1);

    CycleLinkHelper cycle;
    cycle.SetWindows({MilliSeconds(1), MilliSeconds(4), MilliSeconds(4), MilliSeconds(6)});
    cycle.SetDscpClasses("46:0,10:1,18:2");
    cycle.SetAttribute("DefaultClass", UintegerValue(3));
    cycle.SetAttribute("Buffers", StringValue("none,none,6,100"));
    const QueueDiscContainer discs = cycle.Install(devices.Get(0));

    const InetSocketAddress udpSink(receiver, 9);
    PacketSinkHelper("ns3::UdpSocketFactory", udpSink).Install(nodes.Get(1));
    for (const auto& [dscp, rate, bytes] :
         {std::tuple{46, 150.0, "200"}, {10, 200.0, "1000"}, {18, 260.0, "1000"}})
    {
        const auto source = CreateObject<PoissonSource>();
        source->SetAttribute("Remote", AddressValue(udpSink));
        source->SetAttribute("Dscp", UintegerValue(dscp));
        source->SetAttribute("Rate", DoubleValue(rate));
        source->SetAttribute(
            "PacketSize",
            StringValue(std::string("ns3::ConstantRandomVariable[Constant=") + bytes + "]"));
        nodes.Get(0)->AddApplication(source);
    }

    const InetSocketAddress tcpSink(receiver, 5001);
    PacketSinkHelper("ns3::TcpSocketFactory", tcpSink).Install(nodes.Get(1));
    BulkSendHelper("ns3::TcpSocketFactory", tcpSink).Install(nodes.Get(0));

    AnalyticPredictorHelper predictor;
    predictor.Install(discs);
    Simulator::Stop(duration);
    Simulator::Run();
    std::cout << predictor.GetReport() << std::flush;
    NS_ABORT_MSG_UNLESS(std::cout, "cannot write the report: " << std::strerror(errno));
    Simulator::Destroy();
    return 0;
}

catch (const std::exception& error)
{
    std::cerr << error.what() << '\n';
    Simulator::Destroy();
    return 1;
}
