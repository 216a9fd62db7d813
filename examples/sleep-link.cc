/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Traffic by a law, or a capture, to a receiver that sleeps by a power saving class of 802.16e.

#include "ns3/sleep-flags.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    StudyHelper study("sleep-link", "Holds a link's packets while the receiver sleeps.");
    vacation::sleep_link::AddFlags(study);
    return study.Run(argc, argv, [](StudyRun& run) {
        auto queue = vacation::sleep_link::ReadQueue(run);
        queue.arrivalRate = run.Get("arrivalRate").AsNumberIn(1e-12, 1e9);
        vacation::sleep_link::Build(run, queue);
    });
}
