/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/analysis/cycle/gate-bound.h"
#include "model/analysis/cycle/gate-recursion.h"
#include "test/link-rig.h"

#include "ns3/capture-replay-source.h"
#include "ns3/cycle-link-helper.h"
#include "ns3/cycle-queue-disc.h"
#include "ns3/double.h"
#include "ns3/pattern-source.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <fstream>
#include <iostream>
#include <random>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("gates");

CycleLinkHelper
WithGates(const std::string& text)
{
    CycleLinkHelper cycle;
    cycle.SetAttribute("Gates", StringValue(text));
    return cycle;
}

GateList
Parse(const std::string& text)
{
    return ReadGateList({"--gates", text});
}

/// @return the entries of @p gates alone, as text
std::string
ShowEntries(const GateList& gates)
{
    return ToSettingText(std::vector{GateList{gates.entries}});
}

/// @return a list of up to @p most entries of up to @p longest units, for up to four classes
GateList
DrawGates(std::mt19937& random, uint32_t most, uint32_t longest, Time unit, bool overlaps = true)
{
    GateList gates;
    const uint32_t classes = 1 + random() % 4;
    for (uint32_t left = 1 + random() % most; left > 0; --left)
    {
        // The last entry opens the highest class.
        const uint32_t one = 1U << (left == 1 ? classes - 1 : random() % classes);
        const uint32_t mask = overlaps ? random() % (1U << classes) | (left == 1 ? one : 0) : one;
        gates.entries.push_back({mask, unit * static_cast<int>(1 + random() % longest)});
    }
    return gates;
}

VACATION_TEST(HighestGoesAndALowerPassesOneThatDoesNotFit)
{
    LinkRig rig(WithGates("03:3ms,01:1ms,00:1ms,02:2ms"));
    rig.Send({0, 0, 0}, 0);
    rig.Send({0.1}, 1);
    rig.Send({0.2}, 1, 2000);
    rig.Send({7.1}, 1, 3000);
    rig.Run();
    // Class 1's window runs round the end, from 5 to 10 ms.
    EXPECT_EQ(rig.starts[1], Milliseconds({1, 5, 12}));
    EXPECT_EQ(rig.starts[0], Milliseconds({0, 2, 3}));
}

VACATION_TEST(PacketSkipsWindowsThatAreTooShortAndMayEndAtTheClose)
{
    LinkRig rig(WithGates("01:1ms,00:1ms,01:2ms,04:1ms"));
    rig.Send({0}, 0, 2000);
    rig.Send({5}, 0, 2001);
    rig.Send({0}, 1);
    rig.Send({1e10}, 2);
    rig.Run();
    EXPECT_EQ(rig.starts[0], Milliseconds({2}));
    EXPECT_EQ(rig.starts[2], Milliseconds({1e10 + 4}));
    EXPECT_EQ(rig.drops, std::vector<std::string>(2, CycleQueueDisc::NEVER_FITS_DROP));
}

VACATION_TEST(EdgesAreThoseOfMergedWindows)
{
    LinkRig rig(WithGates("05:1ms,07:1ms,04:1ms,05:1ms"));
    std::string edges;
    void (*note)(std::string*, uint32_t, bool) = [](std::string* log, uint32_t index, bool open) {
        *log += Say(Simulator::Now().GetMilliSeconds(), open ? "+" : "-", index, " ");
    };
    rig.disc->TraceConnectWithoutContext("WindowEdge", MakeBoundCallback(note, &edges));
    rig.Run(MicroSeconds(5500));
    EXPECT_EQ(edges, "1+1 2-0 2-1 3+0 5+1 ");
}

VACATION_TEST(WindowsWrittenAsAListKeepTheirExactModel)
{
    CycleLinkHelper plain;
    plain.SetWindows(Milliseconds({10, 20}));
    std::vector<double> waits;
    for (const auto& cycle : {plain, WithGates("01:4ms,06:15ms,02:5ms,01:6ms")})
    {
        LinkRig rig(cycle);
        rig.AddPoisson(250, 1);
        waits.push_back(GetExact(rig.predictor.GetReport().points[0].subjects[0], "mean_wait"));
        Simulator::Destroy();
    }
    EXPECT_EQ(waits[0], waits[1]);
}

VACATION_LONG_TEST(OpenGatesGiveCobhamsMeansAndTheRunAgrees)
{
    LinkRig rig(WithGates("03:1ms"));
    rig.AddPoisson(300, 30000, 0);
    rig.AddPoisson(400, 40000, 1);
    const auto subjects = rig.Run();
    const std::array cobham{0.35e-3 / (0.6 * 0.3), 0.35e-3 / 0.6};
    for (const int i : {0, 1})
    {
        const auto& wait = subjects[i].GetMetric("mean_wait");
        EXPECT_EQ(subjects[i].basis, "sampled");
        EXPECT(wait.allowed->first <= cobham[i] && cobham[i] <= wait.allowed->second);
        EXPECT_AGREES(subjects[i], "mean_wait", "p95_wait", "max_wait");
    }
}

VACATION_TEST(ClassThatItsWindowsCannotCarryIsNamed)
{
    LinkRig rig(WithGates("03:5ms,02:5ms"));
    rig.AddPoisson(350, 1, 0);
    rig.AddPoisson(400, 1, 1);
    const auto subjects = rig.predictor.GetReport().points[0].subjects;
    EXPECT_HAS(GetWarnings(subjects[0]), "the windows of class 0 cannot carry it beside");
    EXPECT(subjects[0].overloaded && !subjects[1].overloaded);
}

VACATION_TEST(PeriodicTrafficHasItsBoundWithNoRun)
{
    LinkRig rig(WithGates("03:4ms,01:2ms,03:3ms,01:1ms"));
    rig.AddPoisson(100, 1, 0, "ns3::ConstantRandomVariable[Constant=1500]");
    const auto periodic = CreateObject<PatternSource>();
    periodic->SetAttribute("Arrivals", StringValue("periodic"));
    periodic->SetAttribute("Rate", DoubleValue(50));
    rig.Add(periodic, 1);
    const auto subjects = rig.predictor.GetReport().points[0].subjects;
    // A lower packet starts just in time to spoil a window, and another just before the next.
    EXPECT_NEAR(subjects[1].GetMetric("max_wait").predicted.at(PredictionKind::BOUND), 6e-3, 1e-8);
    for (const auto& metric : subjects[0].metrics)
    {
        EXPECT_EQ(metric.predicted.count(PredictionKind::BOUND), 0);
    }
}

VACATION_TEST(PeriodicClassLastsAsLongAsTheCaptureBesideIt)
{
    const std::string path = CreateTempDirFilename("late.txt");
    std::ofstream(path) << "0 1000\n100.0005 1000\n";
    LinkRig rig(WithGates("03:1ms"));
    const auto replay = CreateObject<CaptureReplaySource>();
    replay->SetAttribute("File", StringValue(path));
    rig.Add(replay, 0);
    const auto periodic = CreateObject<PatternSource>();
    periodic->SetAttribute("Arrivals", StringValue("periodic"));
    rig.Add(periodic, 1);
    const auto wait = rig.predictor.GetReport().points[0].subjects[0].GetMetric("max_wait");
    EXPECT_NEAR(wait.predicted.at(PredictionKind::APPROXIMATE), 0.5e-3, 1e-9);
}

VACATION_TEST(RandomListsMatchTheirRecursionFromAnyInstant)
{
    for (uint32_t seed = 0; seed < 20; ++seed)
    {
        std::mt19937 random(seed);
        GateList gates = DrawGates(random, 8, 6, MicroSeconds(500));
        gates.maxSdu = {0, 1200};
        CycleLinkHelper cycle;
        cycle.SetGates(gates);
        cycle.SetAttribute("Buffers", StringValue(seed % 2 == 0 ? "none" : "3"));
        cycle.SetAttribute("Offset", TimeValue(MicroSeconds(250 * seed)));
        LinkRig rig(cycle);
        for (double time = 0; time < 150; time += random() % 8 * 0.25)
        {
            const uint32_t classIndex = random() % gates.GetNClasses();
            rig.Send({time}, classIndex, 250 * (1 + random() % 6));
        }
        AnalyticPredictorHelper late;
        At(seed * 2.25, [&] { late.Install(rig.disc); });
        auto subjects = rig.Run();
        Append(subjects, late.GetReport().points[0].subjects);
        for (const auto& subject : subjects)
        {
            for (const auto& metric : subject.metrics)
            {
                EXPECT(!metric.simulated || metric.verdict == Verdict::AGREES);
            }
        }
        Simulator::Destroy();
    }
}

VACATION_TEST(ScheduleGivesBackItsList)
{
    std::mt19937 random(1);
    for (int i = 0; i < 200; ++i)
    {
        const GateList gates = DrawGates(random, 6, 3, MicroSeconds(1));
        const CycleSchedule schedule(
            Parse(ToTaprio(CycleSchedule(gates, MicroSeconds(i)).ToGateList(), "eth0")),
            Time(0));
        Time time = MicroSeconds(i);
        for (const auto& [mask, length] : gates.entries)
        {
            for (uint32_t index = 0; index < gates.GetNClasses(); ++index)
            {
                EXPECT_EQ(schedule.Fits(index, time, length), (mask >> index & 1) != 0);
            }
            time += length;
        }
    }
}

VACATION_TEST(TaprioIsReadAsPeoplePasteIt)
{
    const std::string command =
        "#!/bin/sh\r\n# tc qdisc add dev x root taprio sched-entry S 1 1\r\n"
        "tc qdisc del dev eth0 root\r\n"
        "sudo tc qdisc replace dev $IFACE parent root handle 100 \\\r\n"
        "  stab overhead 24 mpu 84 taprio \\\r\n"
        "  num_tc 3 map 2 2 1 0 queues 1@0 1@1 2@2\r\n"
        "  max-sdu 0 300 0 fp E E E base-time 1528743495910289987\r\n"
        "  sched-entry S 0x01 300000 # control\r\n"
        "  sched-entry S 06 300000 sched-entry S 04 400000\r\n"
        "  cycle-time 800000 flags 0x2 clockid CLOCK_TAI\r\n";
    const std::string path = CreateTempDirFilename("gates.sh");
    std::ofstream(path) << "\xef\xbb\xbf" << command;
    for (const std::string& text : {command, path, ToTaprio(Parse(command), "eth0")})
    {
        const GateList gates = Parse(text);
        EXPECT_EQ(ShowEntries(gates), "01:0.3ms,06:0.3ms,04:0.2ms");
        EXPECT_EQ(gates.baseTime, NanoSeconds(1528743495910289987 % 800000));
        EXPECT_EQ(gates.map,
                  std::vector<uint32_t>({2, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}));
        EXPECT_EQ(gates.maxSdu, std::vector<uint32_t>({0, 300, 0}));
        EXPECT(gates.overhead == 24U && gates.minFrame == 84);
    }
    EXPECT_EQ(
        ShowEntries(Parse("qdisc taprio 100: root refcnt 9 tc 2 map 0 1\nqueues offset 0 count 1 "
                          "offset 1 count 1\nclockid TAI base-time 0 cycle-time 3000 "
                          "cycle-time-extension 0\n\tindex 0 cmd S gatemask 0x1 interval 1000\n"
                          "\tindex 1 cmd S gatemask 0x2 interval 2000")),
        "01:0.001ms,02:0.002ms");
    EXPECT_EQ(ShowEntries(Parse("0xA : 1 ms\n3:2ms 0:5ms; # idle")), "0a:1ms,03:2ms,00:5ms");
    EXPECT_HAS(Parse("# tc qdisc add taprio sched-entry S 1 1000 cycle-time 2000").notes.at(0),
               "hold the last entry");
}

VACATION_TEST(MalformedListNamesTheEntryAndTheCause)
{
    EXPECT_THROWS(Parse("01:1ms,0g:2ms"),
                  "--gates: entry 2, '0g:2ms': the mask must be hexadecimal");
    EXPECT_THROWS(Parse("01:1ms,10000:2ms"), "from 0 to ffff");
    EXPECT_THROWS(Parse("01:100000"), "entry 1, '01:100000': it must be MASK:LENGTH with a unit");
    EXPECT_THROWS(Parse("01:0us"), "the length must be a time from 1ns");
    EXPECT_THROWS(Parse("00:1ms"), "no entry opens a gate");
    EXPECT_THROWS(Parse("no-such-file"), "or a file that exists");
    const std::string start = "tc qdisc add dev a root taprio num_tc 2 sched-entry S 1 1000 ";
    EXPECT_THROWS(Parse(start + "sched-entry H 2 1000"),
                  "sched-entry 2: the command H is for frame preemption");
    EXPECT_THROWS(Parse(start + "fp E P"), "preemption");
    EXPECT_THROWS(Parse(start + "sched-entry S 2 1ms"), "sched-entry 2: the interval in ns");
    EXPECT_THROWS(Parse(start + "base-time $NOW"), "put in its value");
    EXPECT_THROWS(Parse(start + "map 0 2"), "past num_tc 2");
    EXPECT_THROWS(Parse(start + "sched_entry S 2 1"), "no option 'sched_entry', after entry 1");
    EXPECT_THROWS(Parse(start + "\ntc qdisc add dev a parent 1:1 cbs idleslope 1"), "cbs");
    EXPECT_THROWS(ToTaprio(Parse("1:1ms"), "a; reboot"), "a device's name");
    std::string huge;
    for (std::size_t i = 0; i <= GateList::MAX_ENTRIES; ++i)
    {
        huge += "1:1us,";
    }
    EXPECT_THROWS(Parse(huge), "at most 100000 entries");
}

VACATION_TEST(EnvelopeCoversEveryRunOfATrace)
{
    std::mt19937 random(1);
    std::vector<TracedPacket> trace;
    std::vector<Ticks> sums{0};
    Envelope envelope;
    for (Ticks time = 0; trace.size() < 1500; time += random() % 40)
    {
        trace.push_back({time, static_cast<Ticks>(1 + random() % 9)});
        sums.push_back(sums.back() + trace.back().service);
        envelope.Add(trace.back());
    }
    for (std::size_t count = 1; count <= trace.size(); ++count)
    {
        Ticks span = FOREVER;
        Ticks work = 0;
        for (std::size_t i = 0; i + count <= trace.size(); ++i)
        {
            span = std::min(span, trace[i + count - 1].arrival - trace[i].arrival);
            work = std::max(work, sums[i + count] - sums[i]);
        }
        const double slack = count <= 64 ? 0 : 0.09;
        EXPECT(envelope.GetSpan(count) <= span && envelope.GetSpan(count) >= span * (1 - slack));
        EXPECT(envelope.GetWork(count) >= work && envelope.GetWork(count) <= work * (1 + slack));
        EXPECT(envelope.CountWithin(span) >= count);
    }
}

/// The longest wait and queue over any number of replays.
struct GateExtremes : QueueListener
{
    void OnArrival(Ticks /* now */) override
    {
        ++queued;
    }

    void OnStart(Ticks now, const TracedPacket& packet) override
    {
        wait = std::max(wait, now - packet.arrival);
        queue = std::max(queue, queued--);
    }

    void OnDrop(Ticks /* now */, const char* /* reason */) override
    {
        --queued;
    }

    Ticks wait{0};
    uint64_t queue{0};
    uint64_t queued{0};
};

/// @return the extremes of each class, with the cycle at any offset and each trace at many starts
std::vector<GateExtremes>
SearchGateStarts(const std::shared_ptr<GateTable>& table,
                 const std::vector<std::vector<TracedPacket>>& traces,
                 std::mt19937& random)
{
    std::vector<GateExtremes> seen(traces.size());
    std::vector<QueueListener*> listeners;
    for (auto& each : seen)
    {
        listeners.push_back(&each);
    }
    for (Ticks trial = 0; trial < 200; ++trial)
    {
        std::vector<TracedPacket> merged;
        for (uint32_t i = 0; i < traces.size(); ++i)
        {
            const Ticks start = random() % (trial % 2 == 0 ? 12 : 200);
            for (const auto& packet : traces[i])
            {
                merged.push_back({start + packet.arrival, packet.service, 0, i});
            }
        }
        std::stable_sort(merged.begin(), merged.end(), [](const auto& a, const auto& b) {
            return a.arrival < b.arrival;
        });
        GateRecursion recursion(table, trial * 7, listeners);
        for (const auto& packet : merged)
        {
            recursion.Queue(packet.flow, packet);
        }
        recursion.Advance(FOREVER);
    }
    return seen;
}

VACATION_LONG_TEST(NoStartExceedsABound)
{
    constexpr std::array NAMES{"alone, periodic",
                               "alone, bursts",
                               "together, periodic",
                               "together, bursts"};
    for (uint32_t kind = 0; kind < NAMES.size(); ++kind)
    {
        std::mt19937 random(kind);
        std::vector<double> ratios;
        uint32_t unbounded = 0;
        for (int round = 0; round < 250; ++round)
        {
            const auto table = std::make_shared<GateTable>(
                CycleSchedule(DrawGates(random, 6, 50, Time(1), kind >= 2), Time(0)));
            std::vector<std::vector<TracedPacket>> traces(table->gates.size());
            std::vector<Envelope> envelopes(traces.size());
            for (uint32_t i = 0; i < traces.size(); ++i)
            {
                const Ticks size = 1 + random() % 10;
                const Ticks gap = 20 + random() % 200;
                for (Ticks time = 0; traces[i].size() < 20; time += kind % 2 == 0 ? gap
                                                                    : random() % 3 == 0
                                                                        ? random() % (3 * gap)
                                                                        : random() % 10)
                {
                    traces[i].push_back(
                        {time, kind % 2 == 0 ? size : static_cast<Ticks>(1 + random() % size)});
                    if (table->gates[i].Carries(traces[i].back().service))
                    {
                        envelopes[i].Add(traces[i].back());
                    }
                }
            }
            const auto bounds = FindGateBounds(*table, envelopes);
            const auto seen = SearchGateStarts(table, traces, random);
            for (uint32_t i = 0; i < traces.size(); ++i)
            {
                unbounded += !bounds[i] && !envelopes[i].IsEmpty();
                EXPECT(!bounds[i] ||
                       (seen[i].wait <= bounds[i]->wait && seen[i].queue <= bounds[i]->queue));
                if (bounds[i])
                {
                    ratios.push_back(bounds[i]->wait > 0 ? 1.0 * seen[i].wait / bounds[i]->wait
                                                         : 1);
                }
            }
        }
        std::sort(ratios.begin(), ratios.end());
        std::cout << Say(std::setprecision(2),
                         "gates ",
                         NAMES[kind],
                         ", worst over bound in ",
                         ratios.size(),
                         " classes: from ",
                         ratios[0],
                         ", first decile ",
                         ratios[ratios.size() / 10],
                         ", median ",
                         ratios[ratios.size() / 2],
                         "; ",
                         unbounded,
                         " have no bound\n");
        EXPECT(ratios.size() > 10 * unbounded);
    }
}

} // namespace

} // namespace ns3::vacation::test
