/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// The answers of the design programs, held against their targets in runs of real devices.

#include "model/policy/message-text.h"
#include "test/standalone/program-test.h"

#include <fstream>
#include <random>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("answers");

/// Draws targets and traffic.
class Dice
{
  public:
    /// @return a number between @p low and @p high that a flag's text holds whole
    double Draw(int low, int high)
    {
        return low + m_engine() % (high - low + 1);
    }

    /// @return the flags of a run that no search has seen
    std::string DrawRun()
    {
        return Say(" --RngRun=", Draw(2, 1000));
    }

  private:
    std::mt19937 m_engine{1};
};

/// @return the values of the run of @p line that lie above their limits by more than chance
/// explains
std::string
ListExcesses(const std::string& line, const std::map<std::string, double>& limits)
{
    auto point = ReadPoint(line);
    std::string excesses = point.contains("misses") ? point["misses"].dump() : "";
    for (const auto& [name, limit] : limits)
    {
        auto& run = point["subjects"][0]["metrics"][name]["simulated"];
        const double value = run["value"];
        // Twice the 95% interval, as dozens of values are held.
        const double chance = run["low"].is_number() ? 2 * (value - run["low"].get<double>()) : 0;
        excesses += value - chance <= limit ? "" : Say(line, ": ", name, " is ", value, "; ");
    }
    return excesses;
}

VACATION_TEST(AnswersForRandomLawsKeepRandomTargets)
{
    Dice dice;
    for (const std::string law : {"poisson", "erlang:3", "bursts:20ms,20ms", "periodic"})
    {
        const std::string traffic = " --arrivals=" + law + " --packets=60000" + dice.DrawRun();
        double most = dice.Draw(5, 30) / 1e3;
        EXPECT_EQ(ListExcesses(Say("cycle-design --maxWait=",
                                   most,
                                   "s --arrivalRate=",
                                   dice.Draw(50, 300),
                                   traffic),
                               {{"mean_wait", most}, {"loss", 1e-3}}),
                  "");
        most = dice.Draw(20, 90) / 1e3;
        EXPECT_EQ(ListExcesses(Say("sleep-design --delayQuantile=0.9 --class=",
                                   dice.Draw(1, 2),
                                   " --maxDelay=",
                                   most,
                                   "s --arrivalRate=",
                                   dice.Draw(20, 200),
                                   traffic),
                               {{"p90_sojourn", most}}),
                  "");
        most = dice.Draw(20, 40) / 1e3;
        EXPECT_EQ(ListExcesses(Say("jitter-design --maxVariance=2e-5 --maxLoss=1e-3 --maxWait=",
                                   most,
                                   "s",
                                   traffic),
                               {{"mean_wait", most}, {"idt_variance", 2e-5}, {"loss", 1e-3}}),
                  "");
        most = dice.Draw(50, 90) / 1e3;
        EXPECT_EQ(ListExcesses(Say("polling-design --maxDelay=", most, "s", traffic),
                               {{"mean_wait", most - 0.024}}),
                  "");
    }
}

VACATION_TEST(AnswersForRandomCellsKeepTheirDelay)
{
    Dice dice;
    for (const std::string law : {"poisson", "periodic"})
    {
        const double most = dice.Draw(30, 100) / 1e3;
        EXPECT_EQ(ListExcesses(Say("sleep-design --frame=10ms --class=2 --packets=4000 --arrivals=",
                                   law,
                                   " --maxDelay=",
                                   most,
                                   "s --arrivalRate=",
                                   dice.Draw(20, 60),
                                   " --packetSize=",
                                   dice.Draw(200, 1400),
                                   dice.DrawRun()),
                               {{"mean_delay", most}}),
                  "");
    }
}

VACATION_TEST(AnswerForACallHoldsWhenItGoesOnFromAnyStart)
{
    Dice dice;
    for (const std::string limited : {"maxWait", "worstWait", "maxWait", "worstWait"})
    {
        const double gap = dice.Draw(10, 40) / 1e3;
        const double bytes = dice.Draw(100, 400);
        const auto write = [&](int packets) {
            std::string path = CreateTempDirFilename(Say("call-", packets, ".txt"));
            std::ofstream file(path);
            for (int i = 0; i < packets; ++i)
            {
                file << i * gap << ' ' << bytes << '\n';
            }
            return path;
        };
        const double most = dice.Draw(4, 60) / 1e3;
        const auto design = ReadPoint(
            Say("cycle-design --mode=predict --", limited, "=", most, "s --traffic=", write(200)));
        std::string line =
            Say("cycle-link --traffic=", write(5000), " --offset=", dice.Draw(0, 99999), "us");
        for (const auto& choice : design["choices"].items())
        {
            line += " --" + choice.key() + "=" + choice.value().get<std::string>();
        }
        EXPECT_EQ(
            ListExcesses(line,
                         {{limited == "maxWait" ? "mean_wait" : "max_wait", most}, {"loss", 1e-3}}),
            "");
    }
}

VACATION_TEST(MissOpensTheReportAndSetsTheStatus)
{
    const std::string line =
        "jitter-design --mode=predict --ns3::TimedServerQueueDisc::LinkRate=2Mbps";
    const Outcome outcome = Execute(line);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_EQ(outcome.output.substr(0, 7), "MISSED:");
    EXPECT_HAS(ReadPoint(line)["misses"].dump(), "misses the limit of 1e-06 on loss");
    EXPECT_HAS(Execute(line + " --format=csv").output, "misses the limit");
}

VACATION_TEST(DefaultRangeWidens)
{
    auto metrics = ReadPoint("cycle-design --mode=predict --linkRate=1Gbps --packetSize=200 "
                             "--arrivalRate=50 --maxWait=10ms")["subjects"][0]["metrics"];
    EXPECT(metrics["link_share"]["predicted"]["exact"] < 2e-4);
}

VACATION_TEST(SummaryLeadsWithTroubleAndCountsReplaysApart)
{
    const std::string dropped =
        Execute("cycle-link --traffic=" + (ROOT / "examples/call.txt").string() +
                " --windows=1us --gaps=1ms")
            .output;
    EXPECT_HAS(dropped.substr(0, dropped.find(',')), "packets dropped");
    EXPECT_HAS(dropped, "matched by a replay");
    EXPECT(dropped.find("confirmed") == std::string::npos);
    EXPECT_HAS(Execute("cycle-link --load=1.2,0.5 --packets=2000").output,
               "result: 1 queue overloaded");
}

} // namespace

} // namespace ns3::vacation::test
