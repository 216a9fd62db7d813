/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/standalone/program-test.h"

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
                const auto report =
                    nlohmann::json::parse(Execute(Say("wimax-sleep --phy=ideal --format=json ",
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

} // namespace

} // namespace ns3::vacation::test
