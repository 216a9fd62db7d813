/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/policy/message-text.h"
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
#include <filesystem>
#include <fstream>
#include <iostream>
#include <unistd.h>

namespace ns3::vacation::benchmark
{

namespace
{

constexpr double FEW_PACKETS = 10000;
constexpr double MANY_PACKETS = 30000;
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
RunScript(std::size_t disc, double packets)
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
    Simulator::Stop(Seconds(packets / RATE));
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

/// What callgrind counts in one run.
struct Instructions
{
    double all{0};
    double inLibrary{0}; //!< Those in this module's own code
};

Instructions
ReadProfile(const std::string& path)
{
    Instructions counts;
    std::ifstream file(path);
    bool isOurs = false;
    for (std::string line; std::getline(file, line);)
    {
        if (line.rfind("ob=", 0) == 0)
        {
            isOurs = line.find("libns3-vacation-queues") != std::string::npos;
        }
        else if (line.rfind("calls=", 0) == 0)
        {
            std::getline(file, line); // It holds what the callee spent.
        }
        else if (!line.empty() && std::isdigit(static_cast<unsigned char>(line[0])) != 0)
        {
            const double count = std::stod(line.substr(line.find(' ')));
            counts.all += count;
            counts.inLibrary += isOurs ? count : 0;
        }
    }
    std::filesystem::remove(path);
    return counts;
}

/// @return the instructions for each packet, without those of the start and the report
Instructions
CountInstructions(std::size_t disc)
{
    const auto name = [](const char* length) {
        return (std::filesystem::temp_directory_path() / Say("callgrind-", getpid(), length))
            .string();
    };
    std::vector<test::Process> runs;
    for (const char* length : {"short", "long"})
    {
        runs.emplace_back(
            std::vector<std::string>{"valgrind",
                                     "--tool=callgrind",
                                     "--compress-strings=no",
                                     "--compress-pos=no",
                                     "--callgrind-out-file=" + name(length),
                                     std::filesystem::read_symlink("/proc/self/exe").string(),
                                     Say("--", length, "-script=", disc)});
    }
    for (auto& run : runs)
    {
        const test::Outcome outcome = run.Wait();
        NS_ABORT_MSG_IF(outcome.status != 0, "callgrind failed: " << outcome.errors);
    }
    const Instructions few = ReadProfile(name("short"));
    const Instructions many = ReadProfile(name("long"));
    return {(many.all - few.all) / (MANY_PACKETS - FEW_PACKETS),
            (many.inLibrary - few.inLibrary) / (MANY_PACKETS - FEW_PACKETS)};
}

void
Run()
{
    const double stock = CountInstructions(0).all;
    for (std::size_t disc = 1; disc < DISCS.size(); ++disc)
    {
        const auto [all, inLibrary] = CountInstructions(disc);
        Show(Say("one script, ", DISCS[disc], " and predictor / FIFO and FlowMonitor"),
             1e6 / all,
             1e6 / stock,
             "pkt/Minst",
             1,
             INFINITY);
        ShowBeside("  instructions a packet, and the share in this module",
                   all / 1e3,
                   100 * inLibrary / all,
                   "thousand, %");
    }
}

const Baseline g_shortScript("short-script", [](double disc) { RunScript(disc, FEW_PACKETS); });
const Baseline g_longScript("long-script", [](double disc) { RunScript(disc, MANY_PACKETS); });
const Group g_group("script", Run);

} // namespace

} // namespace ns3::vacation::benchmark
