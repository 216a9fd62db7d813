/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/wire-rig.h"

#include <map>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("playout");

/// The milliseconds that a packet takes on the two links.
constexpr double TRANSIT = 0.02552;

/// @return how long after its sending the last of @p packets is played, in ms and without TRANSIT
double
RunToLastPlayout(const Wire& rig, uint64_t packets)
{
    static Time last;
    rig.wire->sink->TraceConnectWithoutContext("Play", MakeCallback(+[](uint64_t, bool) {
                                                   last = Simulator::Now();
                                               }));
    rig.Run(packets);
    return 1e3 * last.GetSeconds() - packets - TRANSIT;
}

/// @return the report of the pseudowire
Report::Subject
GetWireSubject(const Wire& rig)
{
    return rig.predictor.GetReport().points[0].subjects[0];
}

/// Stop the first hop for @p length ms at the packet @p from. Its queue then sends one in @p gap
/// ms.
void
Stall(const Wire& rig, uint64_t from, double length, double gap)
{
    rig.Hold([=](uint64_t packet) {
        return std::vector{packet < from ? 0 : std::max(0.0, length - (packet - from) * (1 - gap))};
    });
}

VACATION_TEST(NewPlayoutDelayMovesThePlayout)
{
    for (const auto& [delay, expected] :
         std::map<std::string, int>{{"40ms", 40}, {"12.5ms", 13}, {"3ms", 3}})
    {
        const Wire rig;
        At(1000.5, [&rig, text = delay] {
            rig.wire->sink->SetAttribute("PlayoutDelay", StringValue(text));
        });
        EXPECT_NEAR(RunToLastPlayout(rig, 4000), expected, 1e-6);
        const auto subject = GetWireSubject(rig);
        EXPECT_EQ(rig.GetCounts().lost, std::max(0, expected - 10));
        EXPECT_EQ(subject.GetCount("lost"), std::max(0, 10 - expected));
        EXPECT_EQ(GetValue(subject, "slips") + rig.GetCounts().lossStates, 0);
        EXPECT_HAS(GetWarnings(subject), "the sink's PlayoutDelay changed from 10ms to " + delay);
        EXPECT(GetWarnings(subject).find("had waited") == std::string::npos);
        Simulator::Destroy();
    }
}

VACATION_TEST(SmallStepsOfTheDelayAddUp)
{
    const Wire rig;
    for (int step = 1; step <= 10; ++step)
    {
        At(100 * step + 0.5, [&rig, step] {
            rig.wire->sink->SetAttribute("PlayoutDelay",
                                         TimeValue(MicroSeconds(10000 + 300 * step)));
        });
    }
    EXPECT_NEAR(RunToLastPlayout(rig, 2000), 13, 1e-6);
}

VACATION_TEST(ChangeThatCannotBeMadeIsRefusedByName)
{
    const Wire rig;
    rig.Run(10);
    for (const auto& change : std::map<std::string, std::string>{{"StoreDepth", "5ms"},
                                                                 {"PlayoutDelay", "20s"},
                                                                 {"Filler", "0"},
                                                                 {"ClockRecovery", "adaptive"}})
    {
        EXPECT_ABORTS(rig.wire->sink->SetAttribute(change.first, StringValue(change.second)),
                      change.first + " cannot change");
    }
}

VACATION_TEST(StallCostsOnlyItsLatePackets)
{
    const Wire rig;
    Stall(rig, 1000, 30, 0.025);
    EXPECT_NEAR(RunToLastPlayout(rig, 2000), 10, 1e-6);
    // The packets that are held for 30 - 0.975 n ms, with n up to 20, miss their time.
    EXPECT_EQ(GetWireSubject(rig).GetCount("lost"), 21);
    EXPECT_EQ(rig.GetCounts().relocks, 0);
}

VACATION_LONG_TEST(NoStallRaisesTheLatencyForGood)
{
    for (const auto& [from, length, gap] :
         std::vector<std::tuple<uint64_t, double, double>>{{500, 30, 0.8},
                                                           {500, 14, 0.95},
                                                           {500, 1500, 0.025},
                                                           {0, 30, 0.025}})
    {
        for (const std::string depth : {"0ms", "25ms"})
        {
            const Wire rig;
            rig.wire->sink->SetAttribute("StoreDepth", StringValue(depth));
            Stall(rig, from, length, gap);
            EXPECT_NEAR(RunToLastPlayout(rig, 4000), 10, 1e-6);
            Simulator::Destroy();
        }
    }
}

VACATION_TEST(SinkFollowsALongerPathForAsLongAsItLasts)
{
    for (const uint64_t until : {1000, 4000})
    {
        const Wire rig;
        rig.wire->sink->SetAttribute("StoreDepth", StringValue("100ms"));
        rig.Hold([until](uint64_t packet) {
            return std::vector{packet >= 500 && packet < until ? 15.0 : 0};
        });
        EXPECT_NEAR(RunToLastPlayout(rig, 4000), until == 4000 ? 25 : 10, 1e-6);
        EXPECT_EQ(rig.GetCounts().relocks, until == 4000 ? 1 : 2);
        Simulator::Destroy();
    }
}

VACATION_TEST(DisorderCountsTheSameAtAStreamsEnds)
{
    struct Fault
    {
        std::vector<double> held;
        std::array<uint64_t, 4> counts; // Reordered, duplicates, late and lost
        uint64_t last;                  // The last packet that enough others can overtake
    };

    for (const Fault& fault : {Fault{{1.5}, {1, 0, 0, 0}, 98},
                               Fault{{3.5}, {1, 0, 0, 0}, 98},
                               Fault{{4.5}, {0, 0, 1, 1}, 95},
                               Fault{{50}, {0, 0, 1, 1}, 99},
                               Fault{{0, 50}, {0, 1, 0, 0}, 99},
                               Fault{{5.5, 6.5}, {0, 1, 1, 1}, 95},
                               Fault{{50, 60}, {0, 1, 1, 1}, 99}})
    {
        for (const uint64_t place : {uint64_t{0}, uint64_t{20}, fault.last})
        {
            const Wire rig;
            rig.Hold(
                [&](uint64_t packet) { return packet == place ? fault.held : std::vector{0.0}; });
            // Filler is played two ticks after its beat, in case the packet comes at that instant.
            EXPECT_NEAR(RunToLastPlayout(rig, 100), 10, 3e-6);
            const auto subject = GetWireSubject(rig);
            EXPECT_EQ(subject.GetCount("reordered"), fault.counts[0]);
            EXPECT_EQ(subject.GetCount("duplicates"), fault.counts[1]);
            EXPECT_EQ(subject.GetCount("late"), fault.counts[2]);
            EXPECT_EQ(subject.GetCount("lost"), fault.counts[3]);
            EXPECT_NEAR(GetValue(subject, "late_loss"), fault.counts[2] / 100.0, 1e-12);
            Simulator::Destroy();
        }
    }
}

VACATION_TEST(SetUpNeedsTwoPacketsInARow)
{
    // Every second packet comes, or only the first, or the first and all from the 500th on.
    for (const int pattern : {0, 1, 2})
    {
        const Wire rig;
        rig.wire->sink->SetAttribute("SetUpTimeout", StringValue("1s"));
        rig.Hold([pattern](uint64_t packet) {
            const bool comes =
                pattern == 0 ? packet % 2 == 0 : packet == 0 || (pattern == 2 && packet >= 500);
            return std::vector<double>(comes, 0);
        });
        static std::vector<int64_t> entries;
        entries.clear();
        rig.wire->sink->TraceConnectWithoutContext("LossState", MakeCallback(+[](bool entered) {
                                                       if (entered)
                                                       {
                                                           entries.push_back(
                                                               Simulator::Now().GetMilliSeconds());
                                                       }
                                                   }));
        EXPECT_EQ(rig.Run(2000).GetCount("lost"), pattern == 0 ? 1000 : pattern == 1 ? 1999 : 499);
        EXPECT(entries == std::vector<int64_t>(pattern < 2, 1001));
        Simulator::Destroy();
    }
}

} // namespace

} // namespace ns3::vacation::test
