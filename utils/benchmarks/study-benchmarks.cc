/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "utils/benchmarks/benchmark.h"

#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

namespace ns3::vacation::benchmark
{

namespace
{

/// @return the width of the interval of @p metric, in ms
double
GetWidth(const std::string& command, const std::string& metric)
{
    const auto report =
        nlohmann::json::parse(RunOnce(command + " --packets=3e5 --format=json").output);
    const auto& simulated = report["points"][0]["subjects"][0]["metrics"][metric]["simulated"];
    return 1e3 * (simulated["high"].get<double>() - simulated["low"].get<double>());
}

/// The time to a precision is random. Two seeds run side by side, and the slower one counts.
void
ShowTimeToPrecision(const std::string& load, double gain)
{
    const std::string command = "cycle-link --mode=simulate --windows=10ms --gaps=20ms "
                                "--precision=0.01 --replications=2 --jobs=2 --load=" +
                                load;
    Show("time to 1% at load " + load + ", plain / --reduceVariance",
         RunOnce(command).seconds,
         RunOnce(command + " --reduceVariance").seconds,
         "s",
         gain,
         INFINITY);
}

void
Run()
{
    for (const auto& [program, flags, metric] :
         {std::array<std::string, 3>{"sleep-link", " --arrivalRate=900", "mean_sojourn"},
          {"polling-link", " --stations=1 --slots=6 --reserved=2 --arrivalRate=600", "mean_wait"}})
    {
        Show(program + " interval at load 0.9, plain / control",
             GetWidth(program + flags, metric),
             GetWidth(program + flags + " --reduceVariance", metric),
             "ms",
             1,
             INFINITY);
    }
    ShowTimeToPrecision("0.9", 20);
    const std::string sweep =
        "cycle-link --packets=2e5 --sweep=load:0.3/0.4/0.5/0.6/0.7/0.8 --jobs=";
    Show("sweep, one job / two jobs",
         RunBest(sweep + "1").seconds,
         RunBest(sweep + "2").seconds,
         "s",
         1.7,
         INFINITY);
}

const Group g_group("study", Run);
const Group g_heavy("heavy-load", [] { ShowTimeToPrecision("0.96", 100); });

} // namespace

} // namespace ns3::vacation::benchmark
