/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "helper/network/file-flow-probe.h"
#include "model/analysis/arrivals/arrival-sample.h"
#include "model/analysis/network/network-recursion.h"
#include "model/policy/message-text.h"
#include "utils/benchmarks/benchmark.h"

#include <filesystem>
#include <fstream>
#include <random>

namespace ns3::vacation::benchmark
{

namespace
{

/// Write a tree of @p switches, or a line, with @p flows between random ones. @return the file
std::string
WriteRandomNetwork(int switches, int flows, bool isLine, bool isPeriodic)
{
    std::mt19937 generator(1);
    const auto getParent = [isLine](int node) { return isLine ? node - 1 : (node - 1) / 3; };
    std::vector<std::string> links;
    for (int node = 1; node < switches; ++node)
    {
        for (const auto& [from, to] :
             {std::pair(getParent(node), node), std::pair(node, getParent(node))})
        {
            if (!isLine || from < to)
            {
                links.push_back(Say(
                    R"({"from": )",
                    from,
                    R"(, "to": )",
                    to,
                    R"(, "linkRate": ")",
                    flows > 1000 ? 10 : 1,
                    R"(Gbps", "delay": "5us", "gates": "01:200us,02:300us,04:500us", "offset": ")",
                    generator() % 1000,
                    R"(us"})"));
            }
        }
    }
    std::vector<std::string> lines;
    while (static_cast<int>(lines.size()) < flows)
    {
        std::vector<int> up{static_cast<int>(generator() % switches)};
        std::vector<int> down{isLine ? std::min<int>(switches - 1, up[0] + 1 + generator() % 8)
                                     : static_cast<int>(generator() % switches)};
        while (up.back() != down.back())
        {
            auto& deeper = up.back() > down.back() ? up : down;
            deeper.push_back(getParent(deeper.back()));
        }
        up.insert(up.end(), down.rbegin() + 1, down.rend());
        if (up.size() > 1)
        {
            lines.push_back(Say(R"({"path": [)",
                                Join(up, ","),
                                R"(], "class": )",
                                lines.size() % 3,
                                R"(, "sizes": )",
                                100 + 50 * (generator() % 5),
                                isPeriodic ? R"(, "arrivals": "periodic", "arrivalRate": 250})"
                                           : R"(, "arrivalRate": 5000})"));
        }
    }
    const auto path = std::filesystem::temp_directory_path() / "vacation-queues-network.json";
    std::ofstream(path) << R"({"links": [)" << Join(links, ",\n") << R"(], "flows": [)"
                        << Join(lines, ",\n") << "]}";
    return path.string();
}

void
MeasureRecursion(int switches, int flows)
{
    constexpr double SECONDS = 2;
    const std::string path = WriteRandomNetwork(switches, flows, true, false);
    FileFlowProbe probe(ReadNetwork(path));
    const auto network = std::make_shared<Network>(probe.GetNetwork());
    const Traffic traffic = probe.DescribeLaws().first;
    std::vector<std::pair<FlowPacket, uint32_t>> releases;
    double hops = 0;
    for (int flow = 0; flow < flows; ++flow)
    {
        const auto sample = ArrivalSample::Create(*traffic.flows[flow].law, flow);
        for (auto frame = sample->Next(); frame.time < SECONDS; frame = sample->Next())
        {
            releases.push_back({{ToTicks(frame.time), static_cast<uint64_t>(frame.size)},
                                static_cast<uint32_t>(flow)});
            hops += network->routes[flow].hops.size();
        }
    }
    std::sort(releases.begin(), releases.end(), [](const auto& a, const auto& b) {
        return a.first.arrival < b.first.arrival;
    });
    WaitTotals totals;
    const double start = test::ReadClock();
    NetworkRecursion recursion(network, std::vector<QueueListener*>(flows, &totals), 0);
    for (const auto& [packet, flow] : releases)
    {
        recursion.Offer(flow, packet);
    }
    recursion.Advance(FOREVER);
    const double rate = hops / (test::ReadClock() - start) / 1e6;
    Show(Say("network recursion, ", switches - 1, " links, ", flows, " flows"),
         rate,
         5,
         "Mhop/s",
         1,
         HUGE_VAL);
    constexpr double PACKETS = 1e5;
    const double simulated =
        RunOnce(Say("cycle-network --mode=simulate --packets=", PACKETS, " --network=", path))
            .seconds;
    ShowBeside("  the recursion, and ns-3 on that network",
               rate,
               PACKETS * hops / releases.size() / simulated / 1e6,
               "Mhop/s, Mhop/s");
}

void
RunNetworks()
{
    MeasureRecursion(21, 20);
    MeasureRecursion(201, 200);
    const auto bounds = [](int switches) {
        return RunOnce("cycle-network --mode=predict --network=" +
                       WriteRandomNetwork(switches, 10 * switches, false, true));
    };
    const auto usual = bounds(100);
    Show("bounds for 1,000 flows on 100 switches", usual.seconds, 30, "s", 0, 1);
    Show("  peak memory", usual.peakBytes / 1e6, 500, "MB", 0, 1);
    const auto large = bounds(1000);
    ShowBeside("bounds for 10,000 flows on 1,000 switches",
               large.seconds,
               large.peakBytes / 1e6,
               "s, MB");
    const auto design = [](int links) {
        return RunOnce("network-design --mode=predict --network=" +
                       WriteRandomNetwork(links + 1, links, true, false));
    };
    Show("offsets for 20 links", design(20).seconds, 60, "s", 0, 1);
    const auto wide = design(200);
    ShowBeside("offsets for 200 links", wide.seconds, wide.peakBytes / 1e6, "s, MB");
}

const Group g_group("network", RunNetworks);

} // namespace

} // namespace ns3::vacation::benchmark
