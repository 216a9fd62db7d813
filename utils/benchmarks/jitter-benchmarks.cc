/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "utils/benchmarks/benchmark.h"

#include "ns3/jitter-model.h"
#include "ns3/playout-intervals.h"

namespace ns3::vacation::benchmark
{

namespace
{

void
Run()
{
    for (const uint32_t capacity : {36, 500})
    {
        ShowTime(
            "jitter prediction, capacity " + std::to_string(capacity),
            [capacity] {
                JitterModel({1000,
                             GetAlgorithmBIntervals(capacity, 2, 1e-3, 0),
                             capacity / 2 + 1,
                             1e-3,
                             true})
                    .GetGapTail(1e-3);
            },
            capacity == 36 ? 5e-3 : 2);
    }
    for (const std::string flags : {"--queue=fifo",
                                    "--queue=priority",
                                    "--queue=cycle",
                                    "--linkRate=1Gbps --crossSizes=imix"})
    {
        const auto run = RunBest("pseudowire-design --mode=predict --lines=4 --hops=5 " + flags);
        Show("four lines on five hops, " + flags, run.seconds, 2, "s", 0, 1);
    }
}

const Group g_group("jitter", Run);

} // namespace

} // namespace ns3::vacation::benchmark
