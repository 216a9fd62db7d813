/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "benchmark.h"

#include <cmath>

namespace ns3::vacation::benchmark
{

namespace
{

void
Run()
{
    // The time to a precision is random, so it is summed over five seeds.
    for (const auto& [load, gain] : {std::pair<std::string, double>{"0.9", 20}, {"0.96", 100}})
    {
        const std::string command = "cycle-link --mode=simulate --windows=10ms --gaps=20ms "
                                    "--precision=0.01 --replications=5 --jobs=2 --load=" +
                                    load;
        Show("time to 1% at load " + load + ", plain / --reduceVariance",
             test::Execute(command).seconds,
             test::Execute(command + " --reduceVariance").seconds,
             "s",
             gain,
             INFINITY);
    }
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

} // namespace

} // namespace ns3::vacation::benchmark
