/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Finds the least playout delay for a late loss that no simulation could reach, and checks the
// model that gave it at a loss that one can.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

#include <cmath>

using namespace ns3;
namespace path = vacation::pseudowire_path;

static Time
RoundUp(double seconds)
{
    return NanoSeconds(std::llround(std::ceil(seconds * 1e9)));
}

static void
Build(StudyRun& run)
{
    const vacation::PathModel model = path::SolvePath(run);
    const double least = model.FindWait(run.Get("lateLoss").AsNumberIn(1e-13, 0.5));
    const Time delay = RoundUp(least * (1 + model.GetError()));
    const Time check = RoundUp(model.FindWait(run.Get("checkLoss").AsNumberIn(1e-13, 0.5)));
    for (const Time& each : {delay, check})
    {
        path::ReadPlayoutDelay(
            run,
            {"the playout delay for this --crossLoad", vacation::ToSettingText(each)});
    }

    TdmPseudowireHelper helper = path::MakeHelper(run);
    helper.SetDirect();
    const auto wire = path::Build(run, helper, {0, true, 2 * check});
    wire->sink->SetAttribute("PlayoutDelay", TimeValue(check));
    wire->sink->SetAttribute("SlipPackets", UintegerValue(0));

    run.AddSetting("ns3::TdmSink::PlayoutDelay", vacation::ToSettingText(delay));
    run.AddEstimate("playout_delay", "s", delay.GetSeconds());
    run.AddEstimate("design_latency",
                    "s",
                    wire->source->GetPeriod() + model.GetLeastDelay() + delay.GetSeconds());
    run.AddEstimate("checked_playout_delay", "s", check.GetSeconds());
}

int
main(int argc, char* argv[])
{
    StudyHelper study("pseudowire-design", "Finds the least playout delay for a given late loss.");
    path::AddFlags(study);
    study.SetDefault("packets", "50000");
    study.SetDefault("linkRate", "100Mbps");
    study.AddFlag("lateLoss",
                  "1e-6",
                  "The limit on the share of packets that come after their playout time");
    study.AddFlag("checkLoss", "0.03", "The late loss at which the model is checked by simulation");
    return study.Run(argc, argv, Build);
}
