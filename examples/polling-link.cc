/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Globally gated polling of several stations' traffic, on one link.

#include "ns3/polling-flags.h"

using namespace ns3;
namespace polling = vacation::polling_link;

int
main(int argc, char* argv[])
{
    StudyHelper study("polling-link", "Polls the classes on a link, behind a global gate.");
    polling::AddFlags(study);
    return study.Run(argc, argv, [](StudyRun& run) {
        polling::Build(run, run.Get("reserved"), polling::ReadRates(run));
    });
}
