/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Finds the legal DRX values that draw the least power within a delay limit, and simulates them.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

using namespace ns3;
using vacation::DrxDesign;

/// @return the legal values of what --optimize names, and for the rest those of the flags
static DrxDesign::Values
ReadValues(const StudyRun& run, const SleepPolicy& given)
{
    std::set<std::size_t> free;
    for (const auto& name : run.Get("optimize").Split())
    {
        free.insert(name.AsChoice({"longCycle", "onDuration", "idleTimer", "shortCycle"}));
    }
    DrxDesign::Values values;
    std::size_t index = 0;
    for (const auto& [list, attribute, flag] :
         {std::tuple{&values.longCycles, "LongCycle", "longCycle"},
          {&values.onDurations, "OnDuration", "onDuration"},
          {&values.idleTimers, "IdleTimer", "idleTimer"},
          {&values.shortCycles, "ShortCycle", "shortCycle"}})
    {
        // A value that the user has typed stays, unless --optimize was typed too.
        if (free.count(index++) == 0 || (run.IsGiven(flag) && !run.IsGiven("optimize")))
        {
            TimeValue value;
            given.GetAttribute(attribute, value);
            *list = {value.Get()};
        }
        else
        {
            run.MarkUnused({flag});
        }
    }
    if (free.count(3) == 0 || (run.IsGiven("shortCycles") && !run.IsGiven("optimize")))
    {
        values.shortCounts = {static_cast<uint32_t>(run.Get("shortCycles").AsCount(0, 1000))};
    }
    else
    {
        run.MarkUnused({"shortCycles"});
    }
    return values;
}

static void
Design(StudyRun& run, const SleepPolicy& given)
{
    DrxDesign design{SleepPolicyStudy::ReadQueue(run)};
    design.law = run.GetLaws(1)[0];
    design.trace = run.ReadTrace(vacation::sleep_link::GetLinkRate(design.queue));
    design.queue.service = vacation::sleep_link::GetFramedService(run, design.queue);
    design.maxDelay = run.Get("maxDelay").AsTime().GetSeconds();
    if (run.Get("delayQuantile").IsSet())
    {
        design.quantile = run.Get("delayQuantile").AsNumberIn(0.01, 0.999999);
    }
    design.values = ReadValues(run, given);
    const auto result = design.Solve();

    for (const auto& [attribute, metric] : {std::pair{"LongCycle", "long_cycle"},
                                            {"OnDuration", "on_duration"},
                                            {"IdleTimer", "idle_timer"},
                                            {"ShortCycle", "short_cycle"}})
    {
        TimeValue value;
        result.policy->GetAttribute(attribute, value);
        run.AddChoice(metric, "s", value.Get().GetSeconds());
        run.AddSetting(std::string("ns3::DrxPolicy::") + attribute,
                       vacation::ToSettingText(value.Get()));
    }
    UintegerValue count;
    result.policy->GetAttribute("ShortCycles", count);
    run.AddChoice("short_cycles", "1", count.Get());
    run.AddSetting("ns3::DrxPolicy::ShortCycles", std::to_string(count.Get()));
    run.AddChoice("design_energy_rate", "W", result.watts);
    run.MarkSampled(result.sampled);
    run.AddTarget("mean_sojourn", design.maxDelay, 0, design.quantile.value_or(0));
    SleepPolicyStudy::Build(run, result.policy);
}

int
main(int argc, char* argv[])
{
    SleepPolicyStudy study("drx-design",
                           "Finds the DRX values of NR that save the most within a delay limit.",
                           DrxPolicy::GetTypeId());
    for (const char* flag : {"front",
                             "policies",
                             "windows",
                             "frame",
                             "stations",
                             "phy",
                             "packetSize",
                             "uplinkRate",
                             "uplinkFilter",
                             "sendPower"})
    {
        study.RemoveFlag(flag);
    }
    study.SetDefault("packets", "200000");
    study.SetDefault("arrivalRate", "5");
    study.AddFlag("maxDelay", "50ms", "The limit on the mean sojourn");
    study.AddFlag("delayQuantile", "", "Put the limit on this quantile instead");
    study.AddFlag("optimize",
                  "longCycle,idleTimer,shortCycle",
                  "Any of longCycle, onDuration, idleTimer and shortCycle with its count");
    return study.Run(argc, argv, [&study](StudyRun& run) { Design(run, *study.ReadPolicy(run)); });
}
