/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Finds how much gated polling can reserve for real-time traffic, and then simulates that.

#include "ns3/vacation-queues-module.h"

#include <algorithm>
#include <cmath>

using namespace ns3;
namespace polling = vacation::polling_link;

static void
Build(StudyRun& run)
{
    vacation::PollingDesign design;
    design.limits = polling::ReadLimits(run, run.Get("reserved"));
    design.slot = run.Get("slot").AsTime().GetSeconds();
    design.rates = polling::ReadRates(run);
    design.trace = run.ReadTrace(polling::ReadLinkRate(run));
    design.laws = run.GetLaws(design.rates.size());
    design.worstWait = run.ReadWorstWait();
    design.limitsTraceDelay = std::isinf(design.worstWait) || run.IsGiven("maxDelay");
    design.loads = run.Get("loads").AsNumbersIn(1e-6, 1e6);
    for (const auto& [flag, values] :
         {std::pair{"delayCost", &design.delayCosts}, {"reward", &design.rewards}})
    {
        for (const auto& each : run.Get(flag).SplitInto(design.rates.size()))
        {
            values->push_back(each.AsNumberIn(0, 1e12));
        }
    }
    const bool byCost = run.Get("goal").AsChoice({"capacity", "cost"}) == 1;
    if (!byCost)
    {
        run.MarkUnused({"delayCost", "reward"});
    }
    else if (!run.IsGiven("maxDelay"))
    {
        run.MarkUnused({"maxDelay"});
    }
    const double maxDelay =
        byCost && !run.IsGiven("maxDelay") ? HUGE_VAL : run.Get("maxDelay").AsTime().GetSeconds();
    const auto result = byCost ? design.FindCheapest(maxDelay) : design.FindLargest(maxDelay);

    const std::string reserved = vacation::ToSettingText(result.limits.GetReservations());
    run.MarkSampled(result.sampled);
    run.AddChoice("peak_reservation", "slots", result.peak);
    run.AddChoice("design_mean_delay", "s", std::max(result.delay, result.traceDelay));
    if (byCost)
    {
        run.AddChoice("cost", "1", result.cost);
    }
    run.AddSetting("ns3::GatedPollingQueueDisc::Reserved", reserved);
    run.AddTarget("max_wait", design.worstWait);
    for (uint32_t i = design.limitsTraceDelay ? 0 : 1; i < design.rates.size(); ++i)
    {
        run.AddTarget("mean_wait", maxDelay - design.slot * design.limits.GetSlots(), i);
    }
    auto rates = design.rates;
    for (double& rate : rates)
    {
        rate *= *std::max_element(design.loads.begin(), design.loads.end());
    }
    polling::Build(run, {"--reserved", reserved}, rates);
}

int
main(int argc, char* argv[])
{
    StudyHelper study("polling-design",
                      "Scales the real-time reservations to a delay bound, or to the least cost.");
    polling::AddFlags(study);

    study.SetDefault("packets", "200000");
    study.SetDefault("slots", "24");
    study.AddFlag("goal",
                  "capacity",
                  "capacity, the largest reservation; or cost, the least by the paper's eq. 25");
    study.AddFlag("maxDelay", "60ms", "The limit on each station's mean wait plus a cycle");
    study.AddFlag(
        "worstWait",
        "",
        "The limit on every wait of the first station, with --traffic or periodic --arrivals");
    study.AddFlag("loads", "0.5,1", "The range of loads, as factors on --arrivalRate");
    study.AddFlag("delayCost", "100", "Each station's cost of a second of mean delay");
    study.AddFlag("reward", "5", "Each station's reward, which is divided by its mean reservation");
    return study.Run(argc, argv, Build);
}
