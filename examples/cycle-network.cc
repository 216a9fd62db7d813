/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// The flows of a network file through their cycle schedulers, from end to end.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    StudyHelper study("cycle-network", "Follows each flow through a network of cycle schedulers.");
    vacation::cycle_network::AddFlags(study);
    study.AddFlag("flows", "", "A JSON file with more flows, to add other traffic to a schedule");
    return study.Run(argc, argv, [](StudyRun& run) {
        vacation::cycle_network::Build(run,
                                       run.Get("network").GetText(),
                                       run.Get("flows").GetText());
    });
}
