/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/traffic/trace-file.h"
#include "test/capture-writer.h"
#include "test/link-rig.h"

#include "ns3/capture-replay-source.h"
#include "ns3/cycle-link-helper.h"
#include "ns3/string.h"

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
        rig.Add(Replay(path));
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

} // namespace

} // namespace ns3::vacation::test
