/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/standalone/program-test.h"

#include <fstream>
#include <nlohmann/json.hpp>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("wimax-programs");

VACATION_TEST(SleepFlagsAreRefusedWithTheAllowedValues)
{
    EXPECT_REFUSED("wimax-sleep --frame=7ms", "--frame: the frame must be one of 2.5ms,");
    EXPECT_REFUSED("wimax-sleep --initialWindow=256",
                   "--initialWindow must be a whole number from 1 to 255");
    EXPECT_REFUSED("wimax-sleep --finalWindow=1025",
                   "--finalWindow: the window must be a base of 1 to 1023");
    EXPECT_REFUSED("wimax-sleep --stations=0", "--stations");
}

VACATION_TEST(GatedFlagsAreRefusedByName)
{
    EXPECT_REFUSED("wimax-gated-uplink --slots=100",
                   "--slots: 100 slots do not fit the uplink subframe; 59 would");
    EXPECT_REFUSED("wimax-gated-uplink --weights=0", "--weights");
    EXPECT_REFUSED("wimax-gated-uplink --stations=19 --reserved=0", "Slots must be at least 19");
    EXPECT_REFUSED("polling-link --reserved=1,3:1,1,0,1", "--reserved");
}

VACATION_TEST(DesignInWholeFramesKeepsItsLimitInTheCell)
{
    const auto report = nlohmann::json::parse(
        Execute("sleep-design --frame=10ms --arrivalRate=2 --maxDelay=200ms "
                "--optimize=initialWindow,maxExponent --packets=2000 --format=json")
            .output);
    const auto& metrics = report["points"][0]["subjects"][0]["metrics"];
    EXPECT_NEAR(std::remainder(metrics["initial_window"]["predicted"]["exact"].get<double>(), 0.01),
                0,
                1e-12);
    EXPECT(metrics["mean_delay"]["predicted"]["approximate"] <= 0.2 &&
           metrics["mean_delay"]["predicted"]["approximate"] > 0.19);
    EXPECT(metrics["mean_delay"]["verdict"] == "agrees");
}

VACATION_TEST(TsharkNamesTheSleepMessages)
{
    const std::string prefix = CreateTempDirFilename("cell");
    EXPECT_EQ(Execute("wimax-sleep --packets=20", {"--pcap=" + prefix}).status, 0);
    const auto decoded = Execute("tshark -n -r", {prefix + "-0-0.pcap"});
    EXPECT_EQ(decoded.status, 0);
    for (const char* name : {"MOB-SLP-REQ", "MOB-SLP-RSP", "MOB-TRF-IND"})
    {
        EXPECT(decoded.output.find(name) != std::string::npos);
    }
}

VACATION_EXTENSIVE_TEST(EachClassMeetsItsPredictionWithOneAndFiftyStations)
{
    for (const char* cell : {"--stations=1 --packets=1e4", "--stations=50 --packets=1e5"})
    {
        for (const char* rate : {"2", "15"})
        {
            for (const char* type : {"1", "2", "3"})
            {
                const auto report = nlohmann::json::parse(Execute(Say("wimax-sleep --format=json ",
                                                                      cell,
                                                                      " --arrivalRate=",
                                                                      rate,
                                                                      " --class=",
                                                                      type))
                                                              .output);
                for (const auto& subject : report["points"][0]["subjects"])
                {
                    EXPECT(subject["counts"]["delivered"] == subject["counts"]["offered"]);
                    EXPECT(subject["metrics"]["mean_delay"]["verdict"] == "agrees");
                    // A share near zero is too small to be known to 20%.
                    const auto& asleep = subject["metrics"]["asleep_fraction"];
                    EXPECT(asleep["verdict"] == "agrees" || (asleep["verdict"] == "too-short" &&
                                                             asleep["simulated"]["high"] < 0.05));
                }
            }
        }
    }
}

VACATION_TEST(BothPhysGiveTheSameReport)
{
    for (const std::string frame : {"2.5ms", "4ms", "5ms", "8ms", "10ms", "12.5ms", "20ms"})
    {
        const std::string line = "wimax-sleep --mode=simulate --stations=3 --packets=300 "
                                 "--arrivalRate=50 --uplinkRate=20 --sizes=imix --frame=" +
                                 frame;
        EXPECT_EQ(ReadPoint(line + " --phy=ofdm")["subjects"], ReadPoint(line)["subjects"]);
    }
}

VACATION_TEST(DeclaredTrafficHasVerdictsInBothDirections)
{
    for (const std::string flags :
         {"--uplinkRate=10", "--uplinkRate=10 --class=2 --arrivals=bursts:50ms,50ms --sizes=imix"})
    {
        const auto point = ReadPoint("wimax-sleep --stations=1 --arrivalRate=10 "
                                     "--packets=4000 --quantiles=0.5 " +
                                     flags);
        EXPECT_EQ(point["subjects"].size(), 2);
        for (const auto& subject : point["subjects"])
        {
            EXPECT_EQ(subject["basis"], "sampled");
            EXPECT_EQ(subject["metrics"]["mean_delay"]["verdict"], "agrees");
        }
    }
}

VACATION_TEST(FewBurstsAreTooShortForAVerdict)
{
    // This run misses the long bursts, and its own batches cannot show that.
    const auto delay = ReadPoint(
        "wimax-sleep --stations=1 --class=2 --arrivalRate=300 --arrivals=bursts:100ms,400ms "
        "--packets=1500 --RngRun=12")["subjects"][0]["metrics"]["mean_delay"];
    EXPECT_EQ(delay["verdict"], "too-short");
    EXPECT_EQ(delay["simulated"]["settled"], false);
}

VACATION_TEST(RegularTrafficGetsTheMeanAndTheWorstOverItsStarts)
{
    const std::string path = CreateTempDirFilename("regular.csv");
    std::ofstream file(path);
    for (int i = 0; i < 200; ++i)
    {
        file << 0.04 * i << ",200\n";
    }
    file.close();
    for (const std::string& traffic : {"--traffic=" + path, std::string("--arrivals=periodic")})
    {
        // A packet in each period of 40 ms waits for 0 to 40 ms, and then 0.3 ms for its burst's
        // end.
        const std::string line =
            "wimax-sleep --stations=1 --class=2 --initialWindow=3 --arrivalRate=25 --packets=200";
        const auto before =
            ReadPoint(line + " --mode=predict", {traffic})["subjects"][0]["metrics"];
        const double worst = before["mean_delay"]["predicted"]["worst_offset"];
        EXPECT(!before["mean_delay"]["predicted"].contains("approximate"));
        EXPECT_NEAR(before["mean_delay"]["predicted"]["any_offset"], 0.0203, 0.0004);
        EXPECT_NEAR(worst, 0.0403, 0.0007);
        EXPECT_NEAR(before["p99_delay"]["predicted"]["worst_offset"], 0.0403, 0.0007);
        EXPECT_NEAR(before["asleep_fraction"]["predicted"]["approximate"], 0.75, 0.005);
        const auto run = ReadPoint(line, {traffic})["subjects"][0]["metrics"]["mean_delay"];
        EXPECT(run["simulated"]["value"] <= worst + 1e-5);
        EXPECT_EQ(run["verdict"], "agrees");
    }
}

VACATION_TEST(CallIsDesignedAndReplayedInBothDirections)
{
    // A packet each 60 ms to the station, and from a second later one back
    const std::string path = CreateTempDirFilename("call.csv");
    std::ofstream file(path);
    file << "subject,bytes,arrival,start,end,wait,dropped\n";
    for (int i = 0; i < 300; ++i)
    {
        file << "down,100," << 0.06 * i << ",0,0,0,\n"
             << "up,100," << 1.013 + 0.06 * i << ",0,0,0,\n";
    }
    file.close();
    for (const std::string type : {"1", "2"})
    {
        const auto point = ReadPoint(
            "sleep-design --frame=10ms --filter=down --uplinkFilter=up --maxDelay=80ms --class=" +
                type,
            {"--traffic=" + path});
        for (const auto& subject : point["subjects"])
        {
            EXPECT_EQ(subject["counts"]["delivered"], 300);
            EXPECT_EQ(subject["metrics"]["mean_delay"]["verdict"], "agrees");
            EXPECT(subject["metrics"]["mean_delay"]["simulated"]["value"] <= 0.08);
        }
        const auto& metrics = point["subjects"][0]["metrics"];
        EXPECT_NEAR(metrics["energy_gain"]["simulated"]["value"],
                    metrics["design_energy_gain"]["predicted"]["exact"],
                    0.05);
    }
}

VACATION_TEST(ReplayThatWouldTakeDaysIsRefusedAtOnce)
{
    const std::string path = CreateTempDirFilename("silent.csv");
    std::ofstream(path) << "0,100\n30000000,100\n";
    const auto outcome = Execute("wimax-sleep", {"--traffic=" + path});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_HAS(outcome.errors, "hours; --mode=predict needs no run");
}

} // namespace

} // namespace ns3::vacation::test
