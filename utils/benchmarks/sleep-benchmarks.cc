/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "utils/benchmarks/benchmark.h"

#include "ns3/sleep-model.h"
#include "ns3/slotted-sleep-model.h"

namespace ns3::vacation::benchmark
{

namespace
{

/// @return a ring of phases whose arrival probability rises around it
Dbmap
MakeRing(std::size_t phases)
{
    std::vector<RowMajor> matrices(2, RowMajor(phases * phases));
    for (std::size_t from = 0; from < phases; ++from)
    {
        for (const auto& [to, probability] : {std::pair{from, 0.9}, {(from + 1) % phases, 0.1}})
        {
            const double arrival = 0.6 * from / phases;
            matrices[0][from * phases + to] = probability * (1 - arrival);
            matrices[1][from * phases + to] = probability * arrival;
        }
    }
    return Dbmap(matrices);
}

void
Run()
{
    const SleepQueue queue{100,
                           DurationLaw::Exponential(1e-3),
                           SleepWindows::ClassI(2e-3, 2, 9),
                           true,
                           1e-3,
                           1e-3,
                           {}};
    ShowTime(
        "sleep prediction, Poisson mean",
        [&] { SleepModel(queue).GetMeanSojourn(); },
        1e-3);
    const SlottedSleepQueue slotted{MakeRing(50),
                                    DurationLaw::Discrete({{1, 0.5}, {5, 0.5}}),
                                    SleepWindows::Listed({4, 8, 16, 32, 64})};
    ShowTime(
        "sleep prediction, 50-phase D-BMAP at load 0.88",
        [&] {
            SolveSlottedSleep(slotted);
            ExpandLightTraffic(slotted);
        },
        1);

    for (const std::string line : {"adaptive-sleep", "drx-link", "eee-link --wakeCount=10"})
    {
        Show(line + ", prediction", RunBest(line + " --mode=predict").seconds, 2, "s", 0, 1);
    }
    Show("adaptive-sleep, prediction in a cell",
         RunBest("adaptive-sleep --frame=5ms --arrivalRate=10 --mode=predict").seconds,
         2,
         "s",
         0,
         1);
    Show("a front of 100 sampled points",
         RunOnce("adaptive-sleep --policies=none --front=initialWindow:1ms..1s:100:log").seconds,
         30,
         "s",
         0,
         1);
    Show("drx-design", RunOnce("drx-design --mode=predict").seconds, 10, "s", 0, 1);
}

const Group g_group("sleep", Run);

} // namespace

} // namespace ns3::vacation::benchmark
