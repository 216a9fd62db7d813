/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/standalone/program-test.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("laws");

/// @return the exact or else the approximate value of a subject's metric
double
GetMain(const nlohmann::json& subject, const std::string& metric)
{
    const auto& predicted = subject.at("metrics").at(metric).at("predicted");
    return predicted.at(predicted.contains("exact") ? "exact" : "approximate");
}

VACATION_TEST(BadLawsAreRefusedByName)
{
    for (const std::string flag : {"--arrivals=pareto",
                                   "--arrivals=erlang:0",
                                   "--arrivals=bursts:1ms",
                                   "--arrivals=on-off:0ms,1ms",
                                   "--arrivals=map:-1:2",
                                   "--arrivals=map:-1,0,0,-1:1,0,0,1",
                                   "--arrivals=poisson/poisson/poisson",

                                   "--sizes=64:-1",
                                   "--sizes=1:1",
                                   "--sizes=64:0"})
    {
        EXPECT_REFUSED("cycle-link " + flag, flag.substr(0, flag.find('=')));
    }
    EXPECT_REFUSED("cycle-link --sizes=imix --packetSize=100", "--sizes");
}

VACATION_TEST(EachClassHasItsOwnLaw)
{
    const auto point = ReadPoint("cycle-link --mode=predict --load=0.5 --windows=5ms,5ms,5ms "
                                 "--arrivals=poisson/erlang:2/periodic");
    EXPECT_EQ(point["subjects"][0]["basis"], "poisson");
    EXPECT_EQ(point["subjects"][1]["basis"], "markov");
    EXPECT_EQ(point["subjects"][2]["basis"], "sampled");
}

VACATION_TEST(EqualCommandsGiveEqualBytes)
{
    const std::string command = "polling-link --mode=predict --arrivals=erlang:50 --format=json";
    const Outcome first = Execute(command);
    EXPECT_HAS(first.output, "sampled");
    EXPECT_EQ(Execute(command).output, first.output);
}

VACATION_TEST(EverySimulatedMetricHasAPrediction)
{
    for (const std::string program :
         {"cycle-link", "sleep-link", "sleep-slotted", "polling-link", "jitter-buffer"})
    {
        const auto point = ReadPoint(program + " --packets=5000");
        for (const auto& metric : point["subjects"][0]["metrics"].items())
        {
            EXPECT_EQ(metric.value().value("predicted", nlohmann::json()).empty() ? metric.key()
                                                                                  : "",
                      "");
        }
    }
}

VACATION_TEST(NoSettingIsRefusedForItsSize)
{
    const auto wide = ReadPoint("cycle-link --mode=predict --linkRate=10Gbps --packetSize=1250 "
                                "--windows=100ms --gaps=100ms --load=0.5");
    // A fluid waits (closed time)^2 / (2 period (1 - share of the link in use)).
    EXPECT_CLOSE(GetMain(wide["subjects"][0], "mean_wait"), 0.01 / (0.4 * 0.75), 1e-3);
    const auto deep =
        ReadPoint("jitter-buffer --mode=predict --capacity=1200 --limit=400 --quantiles=0.5");
    EXPECT_EQ(deep["subjects"][0]["basis"], "sampled");
    EXPECT_CLOSE(GetMain(deep["subjects"][0], "idt_mean"), 1e-3, 0.01);
}

VACATION_TEST(DesignsKeepTheirLimitsUnderTheLaw)
{
    for (const auto& [command, metric, limit] :
         {std::tuple{"cycle-design --arrivalRate=100 --maxWait=10ms --maxCycle=20ms",
                     "mean_wait",
                     0.01},
          {"sleep-design --maxDelay=45ms --windowRange=2ms:80ms:2ms", "mean_sojourn", 0.045},
          {"polling-design --maxDelay=80ms --arrivalRate=130", "mean_wait", 0.08 - 0.024},
          {"jitter-design --maxVariance=2e-5 --maxWait=12ms --maxLoss=1e-2", "mean_wait", 0.012}})
    {
        for (const std::string law : {"bursts:5ms,15ms", "on-off:5ms,15ms"})
        {
            const auto point =
                ReadPoint(Say(command, " --mode=predict --quantiles=0.5 --arrivals=", law));
            const auto& subject = point["subjects"][0];
            EXPECT(GetMain(subject, metric) <= limit);
            EXPECT(point["choices"] != ReadPoint(Say(command, " --mode=predict"))["choices"]);
            EXPECT_EQ(subject["warnings"].dump().find("design searched with a sample") !=
                          std::string::npos,
                      law[0] == 'o');
        }
    }
}

VACATION_TEST(CycleDesignMakesRoomForTheLongestOfSeveralSizes)
{
    const auto subject = ReadPoint("cycle-design --mode=predict --quantiles=0.5 --arrivalRate=100 "
                                   "--maxWait=5ms --maxCycle=12ms --sizes=imix")["subjects"][0];
    EXPECT(GetMain(subject, "window") >= 1518e-6);
    EXPECT(GetMain(subject, "mean_wait") <= 5e-3);
    EXPECT(GetMain(subject, "loss") <= 1e-3);
}

} // namespace

} // namespace ns3::vacation::test
