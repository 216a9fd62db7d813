/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Finds the least playout delay for a late loss that no simulation could reach, and checks the
// model that gave it at a quantile of the network delay that one can.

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
    const double lateLoss = run.Get("lateLoss").AsNumberIn(1e-13, 0.5);
    const double checkLoss = run.Get("checkLoss").AsNumberIn(1e-13, 0.5);
    const double least = model.FindWait(lateLoss);
    const Time delay = RoundUp(least * (1 + model.GetError()));
    const Time check = RoundUp(model.FindWait(checkLoss));
    path::ReadPlayoutDelay(
        run,
        {"the playout delay for this --crossLoad", vacation::ToSettingText(delay)});

    TdmPseudowireHelper helper = path::MakeHelper(run);
    helper.SetDirect();
    const auto wire = path::Build(run, helper, {0, true, 2 * delay});
    wire->sink->SetAttribute("PlayoutDelay", TimeValue(delay));
    wire->sink->SetAttribute("SlipPackets", UintegerValue(0));

    auto orders = run.Get("quantiles").IsSet() ? run.Get("quantiles").AsNumbersIn(1e-6, 0.999999)
                                               : std::vector<double>{};
    orders.push_back(std::min(1 - checkLoss, 0.999999));
    run.GetPredictor().SetQuantiles(orders);
    run.AddTarget("late_loss", lateLoss);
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
    study.AddFlag(
        "checkLoss",
        "0.03",
        "The model is checked at the quantile of the network delay that this share exceeds");
    return study.Run(argc, argv, Build);
}
