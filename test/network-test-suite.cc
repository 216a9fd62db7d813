/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/analysis/network/network-bound.h"
#include "model/analysis/network/network-recursion.h"
#include "model/prediction/mechanism/network-mechanism.h"
#include "test/vacation-test.h"

#include "ns3/gate-text.h"

#include <iostream>
#include <random>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("network");

using Releases = std::vector<std::pair<FlowPacket, uint32_t>>;

/// Add a port on which a byte takes 10 ns.
void
AddPort(Network& network,
        const GateList& gates,
        Time offset,
        Ticks delay,
        uint64_t rate = 800000000)
{
    NetworkPort& port = network.ports.emplace_back(NetworkPort{Say(network.ports.size())});
    port.deviceRate = DataRate(rate);
    port.delay = delay;
    SetGates(port, std::make_shared<GateTable>(CycleSchedule(gates, offset)), {rate, 1000000000});
}

Route
MakeRoute(const std::vector<uint32_t>& ports, uint32_t trafficClass)
{
    Route route;
    uint32_t hop = Route::SOURCE;
    for (const uint32_t port : ports)
    {
        hop = route.Add(port, trafficClass, hop);
    }
    route.DeliverAt(hop);
    return route;
}

struct Delays : QueueListener, std::vector<Ticks>
{
    void OnStart(Ticks now, const TracedPacket& packet) override
    {
        push_back(now - packet.arrival);
    }
};

std::vector<Delays>
Follow(const std::shared_ptr<Network>& network, Releases releases)
{
    std::stable_sort(releases.begin(), releases.end(), [](const auto& a, const auto& b) {
        return a.first.arrival < b.first.arrival;
    });
    std::vector<Delays> delays(network->routes.size());
    std::vector<QueueListener*> listeners;
    listeners.reserve(delays.size());
    for (auto& each : delays)
    {
        listeners.push_back(&each);
    }
    NetworkRecursion recursion(network, listeners, 0);
    for (const auto& [packet, flow] : releases)
    {
        recursion.Offer(flow, packet);
    }
    recursion.Advance(FOREVER);
    return delays;
}

VACATION_TEST(RingPassesPacketsAtExactInstants)
{
    const auto network = std::make_shared<Network>();
    const GateList gates = ReadGateList({"gates", "01:3us,00:7us"});
    AddPort(*network, gates, Time(0), 100);
    AddPort(*network, gates, MicroSeconds(1), 100);
    network->routes = {MakeRoute({0, 1}, 0), MakeRoute({1, 0}, 0)};
    network->ranksTies = true;
    EXPECT_EQ(network->SortPorts().size(), 1);
    const auto delays = Follow(network, {{{0, 100}, 0}, {{0, 100}, 1}, {{1500, 100}, 0}});
    // Flow 1 leaves port 1 from 1 to 2 us. At port 0 it finds a packet until 2.5 us, so no room.
    EXPECT_EQ(delays[0].at(0), 3100);
    EXPECT_EQ(delays[0].at(1), 2600);
    EXPECT_EQ(delays[1].at(0), 11100);
}

VACATION_TEST(GreenWavePaysForOneGap)
{
    Network network;
    for (int64_t hop = 0; hop < 5; ++hop)
    {
        AddPort(network, ReadGateList({"gates", "01:10us,00:90us"}), NanoSeconds(1100 * hop), 100);
    }
    network.routes = {MakeRoute({0, 1, 2, 3, 4}, 0)};
    const std::vector<FlowLimits> limits{{100, 100, 1e6}};
    // The worst packet comes a tick too late for its window.
    const Ticks worst = 90999 + 5 * 1100;
    const Ticks bound = FindDelayBounds(network, limits)[0].value_or(0);
    EXPECT(bound >= worst && bound <= worst + 1000);
    EXPECT(FindDelayBounds(network, limits, {false})[0] > 4 * worst);
    // Packets that just fill their windows have a bound, and any more have none.
    EXPECT(FindDelayBounds(network, {{100, 100, 10000}})[0]);
    EXPECT(!FindDelayBounds(network, {{100, 100, 9990}})[0]);
}

/// A random network of periodic flows and captures, and a search for its worst starts.
class RandomNetwork
{
  public:
    RandomNetwork(uint64_t seed, bool isRing, bool overlaps)
        : m_generator(seed)
    {
        const uint32_t ports = 3 + Draw(3);
        network->ranksTies = true;
        for (uint32_t port = 0; port < ports; ++port)
        {
            GateList gates;
            const Ticks cycle = Draw(8) == 0 ? 50000 : 100000;
            const std::vector<uint32_t> masks =
                overlaps ? std::vector<uint32_t>{3, 1, 7, 6} : std::vector<uint32_t>{1, 2, 4, 1};
            const Ticks first = cycle / 8 + Draw(cycle / 4);
            const Ticks second = cycle / 8 + Draw(cycle / 4);
            for (const Ticks length : {first, second, cycle / 2 - first, cycle / 2 - second})
            {
                gates.entries.push_back({masks[gates.entries.size()], Time(length)});
            }
            AddPort(*network,
                    gates,
                    Time(Draw(cycle)),
                    Draw(3000),
                    Draw(4) == 0 ? 1100000000 : 800000000);
        }
        for (uint32_t flows = 3 + Draw(4); flows > 0; --flows)
        {
            const uint32_t first = Draw(ports);
            std::vector<uint32_t> path(1 + Draw(isRing ? ports : ports - first));
            for (uint32_t i = 0; i < path.size(); ++i)
            {
                path[i] = (first + i) % ports;
            }
            network->routes.push_back(MakeRoute(path, Draw(3)));
            AddSource();
        }
    }

    /// @return by flow, the longest delay over some starts, each tried a little way from the worst
    /// so far
    std::vector<Ticks> Search()
    {
        std::vector<Ticks> worst(limits.size());
        std::vector<std::vector<Ticks>> best(limits.size(), std::vector<Ticks>(limits.size()));
        for (uint32_t round = 0; round < 300; ++round)
        {
            auto starts = best[round % best.size()];
            for (Ticks& start : starts)
            {
                const Ticks reach = round < 100 ? HORIZON / 4 : 20000 >> Draw(8);
                start = round < 100 || Draw(2) == 0
                            ? std::abs(start + Draw(2 * reach) - reach) % (HORIZON / 4)
                            : start;
            }
            const auto delays = Follow(network, Release(starts));
            for (std::size_t flow = 0; flow < worst.size(); ++flow)
            {
                if (const Ticks most = *std::max_element(delays[flow].begin(), delays[flow].end());
                    most > worst[flow])
                {
                    worst[flow] = most;
                    best[flow] = starts;
                }
            }
        }
        return worst;
    }

    std::shared_ptr<Network> network{std::make_shared<Network>()};
    std::vector<FlowLimits> limits;

  private:
    static constexpr Ticks HORIZON = 1200000;

    Ticks Draw(Ticks count)
    {
        return m_generator() % count;
    }

    void AddSource()
    {
        const uint64_t largest = 100 + 50 * Draw(8);
        FlowLimits& added = limits.emplace_back(FlowLimits{Draw(3) == 0 ? 64 : largest, largest});
        auto& packets = m_packets.emplace_back();
        const bool isCapture = Draw(5) == 0;
        const Ticks period = Draw(3) == 0 ? 70000 + Draw(200000) : 100000 << Draw(2);
        const auto envelope = std::make_shared<Envelope>();
        for (Ticks time = 0; time < HORIZON;
             time += isCapture ? (Draw(2) == 0 ? Draw(5000) : Draw(4 * period)) : period)
        {
            packets.push_back({time, Draw(3) == 0 ? added.smallest : largest});
            envelope->Add({time, static_cast<Ticks>(packets.back().bytes)});
        }
        added.period = isCapture ? 0 : period;
        added.capture = isCapture ? envelope : nullptr;
        if (!isCapture && Draw(4) == 0)
        {
            added.starts = {Draw(period)};
        }
    }

    Releases Release(const std::vector<Ticks>& starts) const
    {
        Releases releases;
        for (uint32_t flow = 0; flow < limits.size(); ++flow)
        {
            for (FlowPacket packet : m_packets[flow])
            {
                packet.arrival +=
                    limits[flow].starts.empty() ? starts[flow] : limits[flow].starts[0];
                releases.emplace_back(packet, flow);
            }
        }
        return releases;
    }

    std::mt19937_64 m_generator;
    std::vector<std::vector<FlowPacket>> m_packets;
};

VACATION_LONG_TEST(PacketsOfOneSizeKeepTheBoundInFullWindows)
{
    std::mt19937_64 dice(1);
    int bounded = 0;
    for (int trial = 0; trial < 60; ++trial)
    {
        // A packet takes 1 us, and each flow sends one in a cycle of 20 us, or in every other.
        const uint32_t flows = 1 + dice() % 4;
        const auto network = std::make_shared<Network>();
        for (int64_t hop = 0; hop < 3; ++hop)
        {
            const int64_t window = 1000 * flows + dice() % 3 * 700;
            const int64_t offset = trial % 2 == 0 ? 1100 * hop : dice() % 20000;
            AddPort(*network,
                    {{{1, NanoSeconds(window)}, {0, NanoSeconds(20000 - window)}}},
                    NanoSeconds(offset),
                    100);
        }
        std::vector<FlowLimits> limits;
        for (uint32_t flow = 0; flow < flows; ++flow)
        {
            network->routes.push_back(dice() % 4 == 0 ? MakeRoute({1, 2}, 0)
                                                      : MakeRoute({0, 1, 2}, 0));
            limits.push_back({100, 100, dice() % 4 == 0 ? 40000.0 : 20000.0});
        }
        const auto bounds = FindDelayBounds(*network, limits, {true, 100});
        for (int attempt = 0; attempt < 100; ++attempt)
        {
            Releases releases;
            for (uint32_t flow = 0; flow < flows; ++flow)
            {
                // Half of the starts are at the end of the first window, where a miss costs most.
                const Ticks start = dice() % (attempt % 2 == 0 ? 40000 : 1000 * flows + 2000);
                for (Ticks time = start; time < 400000; time += std::llround(limits[flow].period))
                {
                    releases.push_back({{time, 100}, flow});
                }
            }
            const auto delays = Follow(network, releases);
            for (uint32_t flow = 0; flow < flows; ++flow)
            {
                EXPECT(*std::max_element(delays[flow].begin(), delays[flow].end()) <=
                       bounds[flow].value_or(FOREVER));
            }
        }
        bounded += bounds[0].has_value();
    }
    EXPECT_EQ(bounded, 60);
}

VACATION_LONG_TEST(NoStartsExceedTheBound)
{
    constexpr uint64_t NETWORKS = 25;
    for (const int kind : {0, 1, 2, 3})
    {
        const bool isRing = kind % 2 == 1;
        std::array<std::vector<double>, 2> shares;
        std::size_t flows = 0;
        for (uint64_t seed = 0; seed < NETWORKS; ++seed)
        {
            RandomNetwork random(4 * seed + kind, isRing, kind > 1);
            const auto worst = random.Search();
            flows += worst.size();
            for (const bool knowsOffsets : {true, false})
            {
                const auto bounds =
                    FindDelayBounds(*random.network, random.limits, {knowsOffsets, 400});
                for (std::size_t flow = 0; flow < worst.size(); ++flow)
                {
                    if (const Ticks bound = bounds[flow].value_or(0); bound > 0)
                    {
                        Expect(worst[flow] <= bound,
                               Say("flow ", flow, " of network ", 4 * seed + kind),
                               Say(worst[flow]),
                               Say("at most ", bound),
                               __FILE__,
                               __LINE__);
                        shares.at(knowsOffsets ? 0 : 1).push_back(1.0 * worst[flow] / bound);
                    }
                }
            }
        }
        std::cout << (isRing ? "rings" : "lines") << (kind > 1 ? ", gates together" : "") << ", "
                  << flows << " flows:";
        for (auto& each : shares)
        {
            std::sort(each.begin(), each.end());
            EXPECT(each.size() > 0.8 * flows);
            std::cout << Say(std::setprecision(2),
                             ' ',
                             each.size(),
                             " bounds, first decile ",
                             each.at(each.size() / 10),
                             ", median ",
                             each.at(each.size() / 2),
                             ';');
        }
        std::cout << '\n';
        EXPECT(shares[0].at(shares[0].size() / 2) > shares[1].at(shares[1].size() / 2));
    }
}

} // namespace

} // namespace ns3::vacation::test
