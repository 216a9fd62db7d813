/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/policy/message-text.h"
#include "utils/benchmarks/benchmark.h"

#include "ns3/gated-polling-state.h"
#include "ns3/polling-model.h"

namespace ns3::vacation::benchmark
{

namespace
{

void
Run()
{
    Show("polling prediction, all of 50 equal stations",
         RunBest("polling-link --mode=predict --stations=50 --slots=300 --arrivalRate=10").seconds *
             1e3,
         1e3,
         "ms",
         0,
         1);
    std::vector<std::string> chains;
    for (int i = 0; i < 12; ++i)
    {
        chains.push_back(Say("1,3:", 0.9 - 0.02 * i, ",", 0.1 + 0.02 * i, ",0.2,0.8"));
    }
    const auto limits = ReadGatedLimits(12, {"", "84"}, {"", ""}, {"", Join(chains, "/")});
    ShowTime(
        "polling prediction, 1 of 12 distinct stations, load 0.75",
        [&] {
            const PollingModel model(limits, 1, 84);
            model.Solve(5, 0.75 * model.GetMeanLimit(5) / 84).GetWaitTail(200);
        },
        2);
}

const Group g_group("polling", Run);

} // namespace

} // namespace ns3::vacation::benchmark
