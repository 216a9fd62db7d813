/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "utils/benchmarks/benchmark.h"

namespace ns3::vacation::benchmark
{

namespace
{

void
Run()
{
    Show("cycle-link peak memory, 1e7 / 1e6 packets",
         RunOnce("cycle-link --packets=1e7").peakBytes / 1e6,
         RunOnce("cycle-link --packets=1e6").peakBytes / 1e6,
         "MB",
         0,
         1.1);
    for (const std::string windows : {"10ms,20ms", "100ms,200ms"})
    {
        Show("cycle-link prediction, load 0.96, " + windows,
             RunBest("cycle-link --mode=predict --load=0.96 --windows=" + windows).seconds * 1e3,
             1e3,
             "ms",
             0,
             1);
    }
    Show("gate list, prediction for eight classes",
         RunBest("cycle-link --mode=predict --linkRate=100Mbps --load=0.6 --sizes=imix "
                 "--gates=80:200us,7f:500us,c0:200us,0f:600us,3c:500us")
             .seconds,
         3,
         "s",
         0,
         1);
}

const Group g_group("cycle", Run);

} // namespace

} // namespace ns3::vacation::benchmark
