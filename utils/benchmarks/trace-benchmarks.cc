/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/analysis/cycle/cycle-recursion.h"
#include "model/analysis/cycle/gate-recursion.h"
#include "model/analysis/jitter/jitter-recursion.h"
#include "model/analysis/polling/polling-recursion.h"
#include "model/analysis/recursion/own-draws.h"
#include "model/analysis/sleep/policy-recursion.h"
#include "model/analysis/sleep/sleep-recursion.h"
#include "model/policy/message-text.h"
#include "utils/benchmarks/benchmark.h"

#include "ns3/playout-intervals.h"

#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <unistd.h>

namespace ns3::vacation::benchmark
{

namespace
{

/// Call @p visit with the microseconds and bytes of bursts of IMIX packets, 400 a second in all.
template <typename Visit>
void
MakeTraffic(uint32_t packets, const Visit& visit)
{
    ExponentialDraws gaps(1, 1);
    std::mt19937 dice(1);
    double time = 0;
    for (uint32_t i = 0; i < packets; ++i)
    {
        time += gaps.Next(0, 0)->value * (dice() % 5 == 0 ? 10500 : 500);
        const uint32_t roll = dice() % 12;
        visit(static_cast<uint64_t>(time), roll < 7 ? 64U : roll < 11 ? 594U : 1518U);
    }
}

void
ShowRecursions()
{
    std::vector<TracedPacket> packets;
    MakeTraffic(10000000, [&](Ticks microseconds, Ticks bytes) {
        packets.push_back(
            {1000 * microseconds, 1000 * bytes, 0, static_cast<uint32_t>(microseconds / 3 % 8)});
    });
    const auto show = [&](const std::string& name, LinkRecursion& recursion, uint32_t classes = 1) {
        const double start = test::ReadClock();
        for (const auto& packet : packets)
        {
            recursion.Queue(packet.flow & (classes - 1), packet);
        }
        recursion.Advance(FOREVER);
        const double rate = packets.size() / (test::ReadClock() - start) / 1e6;
        Show(name + " recursion", rate, 10, "Mpacket/s", 1, INFINITY);
        return rate;
    };

    WaitTotals totals;
    CycleRecursion cycle;
    cycle.AddClass({10000000, 30000000, 0, 50}, totals);
    show("cycle", cycle);
    std::vector<double> gateRates;
    for (const std::size_t entries : {10, 10000})
    {
        // Eight classes, each open in about half of the entries of 1 to 3 ms
        std::mt19937 dice(1);
        GateList gates{{{0xff, MilliSeconds(2)}}};
        while (gates.entries.size() < entries)
        {
            gates.entries.push_back(
                {static_cast<uint32_t>(dice() % 256), MicroSeconds(1000 + dice() % 2000)});
        }
        GateRecursion recursion(std::make_shared<GateTable>(CycleSchedule(gates, Time(0))),
                                0,
                                std::vector<QueueListener*>(8, &totals));
        gateRates.push_back(show(Say("gate list of ", entries, " entries,"), recursion, 8));
    }
    Show("  the time for a packet, 10000 / 10 entries",
         1e3 / gateRates[1],
         1e3 / gateRates[0],
         "ns",
         0,
         1.5);
    for (const Ticks slot : {0, 1000000})
    {
        SleepRecursion sleep({SleepWindows::ClassI(0.002, 2, 9), 1.0, 1000000, 1000000, slot},
                             0,
                             totals,
                             nullptr);
        show(slot == 0 ? "sleep" : "slotted sleep", sleep);
    }

    // A policy that the library does not know
    struct Doubling : SleepPolicy
    {
        Period Next(const Situation& situation) override
        {
            if (situation.periods > 0 && situation.last.kind == Period::SLEEP)
            {
                return situation.waiting > 0 ? WarmUp(pause) : Listen(pause);
            }
            window = std::clamp(situation.periods == 0 ? window / 2 : window * 2, pause, longest);
            return Sleep(window);
        }

        Ptr<SleepPolicy> Fork() const override
        {
            return CopyObject<Doubling>(this);
        }

        Time pause{MilliSeconds(1)};
        Time longest{Seconds(1)};
        Time window;
    };

    PolicyRecursion policy(*CreateObject<Doubling>(), {}, 0, totals);
    show("a user's policy", policy);
    const Reservation reservation{{1, 3}, PhaseChain({0.9, 0.1, 0.2, 0.8})};
    const GatedLimits limits(24, {0.9, 0.1}, {reservation, reservation});
    ReservationDraws draws(limits, 1, true);
    PollingRecursion polling(limits, 1518000, 0, {&totals}, draws);
    show("polling", polling);
    JitterRecursion jitter({GetAlgorithmBIntervals(18, 2, 0.0025, 0), 10, 0.001},
                           0,
                           totals,
                           totals,
                           nullptr);
    show("jitter buffer", jitter);
}

/// Write a pcap file of Ethernet frames, with 14 bytes of each.
void
WriteCapture(const std::string& path, uint32_t frames)
{
    std::ofstream file(path, std::ios::binary);
    const auto put = [&file](const auto& words) {
        file.write(reinterpret_cast<const char*>(words.data()), sizeof(words));
    };
    put(std::array<uint32_t, 1>{0xa1b2c3d4});
    put(std::array<uint16_t, 2>{2, 4});
    put(std::array<uint32_t, 4>{0, 0, 14, 1});
    MakeTraffic(frames, [&](uint64_t microseconds, uint32_t bytes) {
        put(std::array{static_cast<uint32_t>(microseconds / 1000000),
                       static_cast<uint32_t>(microseconds % 1000000),
                       14U,
                       bytes});
        put(std::array<char, 14>{});
    });
}

void
Run()
{
    const std::string path =
        std::filesystem::temp_directory_path() / Say("vacation-", getpid(), ".pcap");
    WriteCapture(path, 10000000);
    for (const std::string program : {"cycle-link",
                                      "cycle-link --buffer=20",
                                      "sleep-link",
                                      "polling-link --slots=24 --slot=0.5ms",
                                      "jitter-buffer"})
    {
        const auto outcome = RunOnce(program + " --mode=predict --traffic=" + path);
        const std::string name =
            program.substr(0, program.find(" --slots")) + ", predict 1e7 frames";
        Show(name, outcome.seconds, 15, "s", 0, 1);
        Show(name, outcome.peakBytes / 1e6, 100, "MB", 0, 1);
    }

    WriteCapture(path, 100000);
    for (const std::string line : {"cycle-design --worstWait=50ms",
                                   "cycle-design --arrivalRate=250",
                                   "sleep-design",
                                   "sleep-design --optimize=initialWindow,factor,maxExponent",
                                   "polling-design --maxDelay=200ms",
                                   "jitter-design --maxWait=1s --maxVariance=5e-6"})
    {
        Show(line.substr(0, line.find('=')) + ", 1e5 frames",
             RunOnce(line + " --traffic=" + path).seconds,
             30,
             "s",
             0,
             1);
    }
    std::filesystem::remove(path);
}

const Group g_recursions("recursions", ShowRecursions);
const Group g_group("trace", Run);

} // namespace

} // namespace ns3::vacation::benchmark
