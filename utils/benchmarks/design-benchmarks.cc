/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "utils/benchmarks/benchmark.h"

#include "ns3/sleep-design.h"

namespace ns3::vacation::benchmark
{

namespace
{

void
Run()
{
    SleepDesign design;
    design.queue = {0, DurationLaw::Exponential(1e-3), {}, true, 1e-3, 1e-3, {{1, 0.2, 0.2, 0}}};
    design.rates = {20};
    design.maxDelay = 0.1;
    design.initialWindow = {1e-4, 10, 0};
    ShowTime(
        "sleep design, one parameter",
        [&] { design.Solve(); },
        0.05);
    for (const std::string program :
         {"sleep-design", "cycle-design", "jitter-design", "polling-design"})
    {
        Show(program + ", default problem",
             RunBest(program + " --mode=predict").seconds * 1e3,
             5e3,
             "ms",
             0,
             1);
    }
}

const Group g_group("design", Run);

} // namespace

} // namespace ns3::vacation::benchmark
