/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/policy/message-text.h"
#include "utils/benchmarks/benchmark.h"

#include <algorithm>

namespace ns3::vacation::benchmark
{

namespace
{

/// Show the time of a run to 1%, which gives up at two million packets, beside @p predicting.
void
ShowSimulation(const std::string& command, double predicting)
{
    const auto outcome =
        RunOnce(command + " --mode=simulate --precision=0.01 --packets=2e6 --format=json");
    const bool reached = outcome.output.find("was not reached") == std::string::npos;
    ShowBeside(reached ? "  ns-3 to 1%, and the prediction"
                       : "  ns-3 still short of 1%, and the prediction",
               outcome.seconds,
               predicting,
               "s, s");
}

/// Show a prediction's time and memory; a limit of zero is none.
void
ShowPrediction(const std::string& what,
               const std::string& command,
               double seconds,
               double megabytes = 0)
{
    const auto outcome = RunBest(command + " --mode=predict");
    if (seconds == 0)
    {
        ShowBeside(what, outcome.seconds, outcome.peakBytes / 1e6, "s, MB");
        return;
    }
    Show(what, outcome.seconds, seconds, "s", 0, 1);
    if (megabytes > 0)
    {
        Show("  peak memory", outcome.peakBytes / 1e6, megabytes, "MB", 0, 1);
    }
    if (command.find("-design") == std::string::npos)
    {
        ShowSimulation(command, outcome.seconds);
    }
}

void
Run()
{
    const std::string small = "cycle-link --packetSize=64 --linkRate=";
    ShowPrediction("cycle, 2,000 packets a window",
                   small + "1Gbps --windows=1.024ms --gaps=1.024ms",
                   1);
    ShowPrediction("cycle, 20,000 packets a window",
                   small + "10Gbps --windows=1.02ms --gaps=1.02ms",
                   3);
    ShowPrediction("cycle, 200,000 packets a window",
                   small + "10Gbps --windows=10.2ms --gaps=10.2ms",
                   3);
    ShowPrediction("cycle, 2,000,000 packets a window",
                   small + "10Gbps --windows=102ms --gaps=102ms",
                   0);
    ShowPrediction("buffer of 20,000 in overload", "cycle-link --load=1.25 --buffer=20000", 3);
    ShowPrediction("buffer of 200,000 in overload", "cycle-link --load=1.25 --buffer=200000", 0);

    const std::string polling = "polling-link --arrivalRate=300 --stations=";
    ShowPrediction("polling, 20 stations", polling + "20 --slots=200 --slot=100us", 0);
    ShowPrediction("polling, 200 stations", polling + "200 --slots=2000 --slot=10us", 1, 150);
    ShowPrediction("polling, 1,000 stations", polling + "1000 --slots=10000 --slot=2us", 10, 500);

    const std::string design = "cycle-design --packetSize=64,576,1500 --maxLoss=1e-6 --linkRate=";
    ShowPrediction("cycle-design at 1 Gbit/s, three classes",
                   design + "1Gbps --arrivalRate=2e5,4e4,2e4 --maxWait=1ms",
                   20);
    ShowPrediction("cycle-design at 10 Gbit/s, three classes",
                   design + "10Gbps --arrivalRate=2e6,4e5,2e5 --maxWait=1ms",
                   0);
}

void
RunLaws()
{
    for (const std::string program : {"cycle-link", "sleep-link", "polling-link", "jitter-buffer"})
    {
        std::pair<double, std::string> slowest;
        for (const std::string law : {"--arrivals=periodic",
                                      "--arrivals=erlang:3",
                                      "--arrivals=bursts:10ms,30ms",
                                      "--arrivals=on-off:20ms,80ms",
                                      "--sizes=imix"})
        {
            slowest =
                std::max(slowest, {RunBest(Say(program, " --mode=predict ", law)).seconds, law});
        }
        ShowPrediction(Say(program, ", slowest law: ", slowest.second),
                       Say(program, " ", slowest.second),
                       2);
    }
}

const Group g_scale("scale", Run);
const Group g_laws("laws", RunLaws);

} // namespace

} // namespace ns3::vacation::benchmark
