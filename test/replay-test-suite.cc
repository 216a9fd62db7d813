/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/trace/trace-file.h"
#include "test/capture-writer.h"
#include "test/link-rig.h"

#include "ns3/capture-replay-source.h"
#include "ns3/cycle-link-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <fstream>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("replay");

Ptr<CaptureReplaySource>
Replay(const std::string& path)
{
    return CreateObjectWithAttributes<CaptureReplaySource>("File", StringValue(path));
}

VACATION_TEST(EveryFormMatchesADirectRecursion)
{
    // In microseconds, which are also bytes at 8 Mbit/s.
    constexpr int64_t WINDOW = 4000;
    constexpr int64_t PERIOD = 9000;
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(1);
    std::vector<CapturedFrame> frames;
    std::vector<Time> expected;
    int64_t arrival = 0;
    int64_t free = 0;
    double waits = 0;
    for (int i = 0; i < 1500; ++i, arrival += random->GetInteger(1, 9000))
    {
        frames.push_back({arrival, random->GetInteger(40, 2900)});
        int64_t start = std::max(arrival, free);
        if (start % PERIOD + frames.back().bytes > WINDOW)
        {
            start += PERIOD - start % PERIOD;
        }
        free = start + frames.back().bytes;
        expected.push_back(MicroSeconds(start));
        waits += (start - arrival) * 1e-6;
    }
    std::swap(frames[0], frames[1]);
    std::swap(frames[700], frames[703]);

    const std::string path = CreateTempDirFilename("a capture.pcap");
    for (int form = 0; form < 8; ++form)
    {
        // A Linux cooked header is two bytes longer than Ethernet's.
        auto captured = frames;
        for (auto& frame : captured)
        {
            frame.bytes += form < 3 ? 0 : 2;
        }
        WriteCapture(path,
                     captured,
                     {form % 2 == 1,
                      form / 2 % 2 == 1,
                      form >= 4,
                      static_cast<uint16_t>(form < 3 ? 1 : 113)});
        CycleLinkHelper cycle;
        cycle.SetWindows({MicroSeconds(WINDOW), MicroSeconds(PERIOD - WINDOW)});
        LinkRig rig(cycle);
        const auto source = Replay(path);
        source->SetAttribute("Mtu", UintegerValue(65535));
        rig.Add(source);
        const auto subject = rig.Run()[0];
        EXPECT_EQ(rig.starts[0], expected);
        EXPECT_EQ(subject.GetMetric("mean_wait").simulated->samples, frames.size());
        EXPECT_CLOSE(subject.GetMetric("mean_wait").simulated->value, waits / frames.size(), 1e-9);
    }
}

VACATION_TEST(CutOffFileIsUsedUpToTheCut)
{
    const std::string path = CreateTempDirFilename("cut.pcap");
    for (const bool pcapng : {false, true})
    {
        for (const std::size_t cut : {2, 10})
        {
            WriteCapture(path, {{0, 100}, {1000, 20}, {2000, 100}}, {pcapng}, cut);
            LinkRig rig{CycleLinkHelper()};
            rig.Add(Replay(path));
            const auto subject = rig.Run()[0];
            EXPECT_EQ(subject.GetCount("offered"), 2);
            EXPECT_HAS(GetWarnings(subject), path);
            EXPECT_HAS(GetWarnings(subject), "1 of 2 packets were resized");
        }
    }
}

VACATION_TEST(RunThatEndsBeforeTheTraceSaysSo)
{
    const std::string path = CreateTempDirFilename("long.pcap");
    WriteCapture(path, {{0, 100}, {1000, 100}, {5000000, 100}});
    for (const bool isCut : {true, false})
    {
        LinkRig rig{CycleLinkHelper()};
        rig.Add(Replay(path));
        Simulator::Stop(Seconds(isCut ? 1 : 10));
        const std::string warnings = GetWarnings(rig.Run()[0]);
        EXPECT_EQ(warnings.find(isCut ? "replayed 2 of the trace's 3 frames" : "replayed") !=
                      std::string::npos,
                  isCut);
    }
}

VACATION_TEST(BadFilesAreNamed)
{
    const std::string path = CreateTempDirFilename("bad.pcap");
    EXPECT_THROWS(Replay(path)->Open(), path);
    std::ofstream(path).flush();
    EXPECT_THROWS(Replay(path)->Open(), path);
    std::ofstream(path) << "time,bytes\n0.1,100\n0.2,many\n0.3,100\n";
    EXPECT_THROWS(Replay(path)->Open(), path);
    WriteCapture(path, {});
    EXPECT_THROWS(Replay(path)->Open(), path);
}

VACATION_TEST(FilteredTableIsScannedAndReplayedWhole)
{
    constexpr int ROWS = 10000;
    const std::string path = CreateTempDirFilename("packets.csv");
    std::ofstream table(path);
    table << "subject,bytes,arrival (ms)\n";
    for (int i = 0; i < ROWS; ++i)
    {
        table << "class " << i % 2 << ",100," << i << "\n";
    }
    table.close();
    const auto source = Replay(path);
    EXPECT_EQ(source->GetTrace()->GetNFrames(), ROWS);
    source->SetAttribute("Filter", StringValue("class 1"));
    Time last;
    EXPECT(source->Scan([&](Time time, uint32_t) { last = time; }).empty());
    EXPECT_EQ(last, MilliSeconds(ROWS - 2));
    LinkRig rig{CycleLinkHelper()};
    rig.Add(source);
    EXPECT_EQ(rig.Run()[0].GetCount("offered"), ROWS / 2);
}

VACATION_TEST(RecordsAboveTheMtuAreSplitOrSentWhole)
{
    const std::string path = CreateTempDirFilename("large.pcap");
    // Two full segments of TCP, two and a byte, and one with a VLAN tag and a checksum.
    WriteCapture(path, {{0, 54 + 2 * 1460}, {1, 54 + 2 * 1460 + 1}, {2, 1522}});
    const std::string pieces =
        "0:1514 0:1514 1000:1514 1000:1514 1000:55 2000:1522; has 2 records above the MTU of 1500";
    EXPECT_HAS(DescribeTrace(path), pieces);
    EXPECT_HAS(DescribeTrace(path), "offload makes them; they are split into 5 packets");
    EXPECT_HAS(DescribeTrace(path, "", 2000), "0:2014 0:1014 1000:2014 1000:1015 2000:1522;");
    EXPECT_HAS(DescribeTrace(path, "", 65535),
               "0:2974 1000:2975 2000:1522; has 2 records too large");
    EXPECT_HAS(DescribeTrace(path, "", 65535), "offload makes them; they are sent whole");
    EXPECT_HAS(WriteAndDescribe(path, "0,2974\n1e-6,2975\n2e-6,1522\n"), pieces);

    std::ofstream(path) << "0,100000\n";
    EXPECT_HAS(DescribeTrace(path, "", 65535), "0:65535 0:34519; has 1 records above");
    EXPECT_HAS(
        WriteAndDescribe(path, "subject,bytes,arrival,start,end,wait,dropped\na,4000,0,,,,\n"),
        "0:4000; has 1 records too large for an MTU of 1500; they are sent whole");
}

VACATION_TEST(PiecesKeepEveryByteAcrossBlocks)
{
    const std::string path = CreateTempDirFilename("film.csv");
    std::ofstream(path) << "time,bytes\n0.08,7000000\n0,9000000\n0.04,100\n";
    const auto trace = TraceFile::Open(path, "");
    std::map<int64_t, uint64_t> payloads;
    uint64_t pieces = 0;
    trace->ForEach([&](const TraceFile::Frame& frame) {
        payloads[frame.nanoseconds] += frame.bytes - 54;
        ++pieces;
    });
    EXPECT((payloads == decltype(payloads){{0, 8999946}, {40000000, 46}, {80000000, 6999946}}));
    EXPECT_EQ(pieces, 6165 + 1 + 4795);
    EXPECT_EQ(trace->GetNFrames(), pieces);
    EXPECT_EQ(trace->GetLargest(), 1514);

    // As frames in memory or on disk, these would take 13 GB.
    std::ofstream(path) << Join(std::vector<std::string>(300, "0,4000000000\n"), "");
    EXPECT_EQ(TraceFile::Open(path, "")->GetNFrames(), 300 * uint64_t{2739726});
    EXPECT_THROWS(TraceFile::Open(path, "", 576), "make more than 1000000000 packets");
}

VACATION_TEST(PredictionSeesThePiecesThatTheRunSends)
{
    const std::string path = CreateTempDirFilename("frame.csv");
    std::ofstream(path) << "time,bytes\n0," << 54 + 4 * 946 << "\n";
    CycleLinkHelper cycle;
    cycle.SetWindows({MicroSeconds(2500), MicroSeconds(7500)});
    LinkRig rig(cycle);
    const auto source = Replay(path);
    source->Open();
    source->SetAttribute("Mtu", UintegerValue(986));
    rig.Add(source);
    const auto before = rig.predictor.GetReport().points[0].subjects[0];
    const auto after = rig.Run()[0];
    EXPECT_EQ(rig.starts[0],
              (std::vector{Time(0), MilliSeconds(1), MilliSeconds(10), MilliSeconds(11)}));
    for (const auto& subject : {before, after})
    {
        EXPECT_CLOSE(subject.GetMetric("mean_wait").predicted.at(PredictionKind::EXACT),
                     5.5e-3,
                     1e-12);
        EXPECT_HAS(GetWarnings(subject), "split into 4 packets");
    }
}

} // namespace

} // namespace ns3::vacation::test
