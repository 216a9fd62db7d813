/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Finds the least playout delay for a late loss that no simulation could reach. Under priority or
// in a cycle that is a bound. Among FIFO traffic it comes from a model, which the run checks at a
// quantile of the network delay.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

using namespace ns3;
namespace path = vacation::pseudowire_path;

static void
Build(StudyRun& run)
{
    const double lateLoss = run.Get("lateLoss").AsNumberIn(1e-13, 0.5);
    const double checkLoss = run.Get("checkLoss").AsNumberIn(1e-13, 0.5);
    auto orders = run.Get("quantiles").IsSet() ? run.Get("quantiles").AsNumbersIn(1e-6, 0.999999)
                                               : std::vector<double>{};
    orders.push_back(std::min(1 - checkLoss, 0.999999));
    run.GetPredictor().SetQuantiles(orders);

    TdmPseudowireHelper helper = path::MakeHelper(run);
    helper.SetDirect();
    const auto wires = path::BuildLines(run, helper, {0, true});
    path::DesignPlayout(run, wires, lateLoss, checkLoss);
}

int
main(int argc, char* argv[])
{
    StudyHelper study("pseudowire-design", "Finds the least playout delay for a given late loss.");
    path::AddFlags(study);
    path::AddSharingFlags(study);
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
