/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// The tutorial's script: a recorded call in its designed window, beside a TCP transfer.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/vacation-queues-module.h"

#include <cerrno>
#include <cstring>
#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
try
{
    std::string traffic;
    Time duration;
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("traffic",
                         "The call, as a capture or a table; without it TCP runs alone",
                         traffic);
    commandLine.AddValue("duration",
                         "How long to simulate; by default, until a second after the call",
                         duration);
    std::set_terminate([] { std::_Exit(1); }); // A fatal error needs no core dump.
    commandLine.Parse(argc, argv);
    NS_ABORT_MSG_IF(duration.IsStrictlyNegative(), "--duration must not be negative");

    // Two nodes and a link, as in any ns-3 script
    NodeContainer nodes;
    nodes.Create(2);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("8Mbps"));
    const NetDeviceContainer devices = link.Install(nodes);
    InternetStackHelper().Install(nodes);
    const Ipv4Address receiver =
        Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices).GetAddress(1);

    // Packets that are marked EF get the first window, and all others the second.
    CycleLinkHelper cycle;
    cycle.SetWindows({MicroSeconds(2015), MicroSeconds(17985)});
    cycle.SetDscpClasses("46:0");
    cycle.SetAttribute("DefaultClass", UintegerValue(1));
    const QueueDiscContainer discs = cycle.Install(devices.Get(0));

    AnalyticPredictorHelper predictor;
    predictor.Install(discs);

    Time callEnd;
    if (!traffic.empty())
    {
        const InetSocketAddress phone(receiver, 5004);
        PacketSinkHelper("ns3::UdpSocketFactory", phone).Install(nodes.Get(1));
        const auto call = CreateObject<CaptureReplaySource>();
        call->SetAttribute("File", StringValue(traffic));
        call->SetAttribute("Remote", AddressValue(phone));
        call->SetAttribute("Dscp", UintegerValue(46));
        nodes.Get(0)->AddApplication(call);
        call->Scan([&callEnd](Time time, uint32_t /* bytes */) { callEnd = time; });
        // The report then also tells of any fault in the file.
        predictor.DeclareTraffic(discs.Get(0), 0, call);
    }
    const InetSocketAddress server(receiver, 5001);
    PacketSinkHelper("ns3::TcpSocketFactory", server).Install(nodes.Get(1));
    BulkSendHelper("ns3::TcpSocketFactory", server).Install(nodes.Get(0));

    Simulator::Stop(duration.IsZero() ? callEnd + Seconds(1) : duration);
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
