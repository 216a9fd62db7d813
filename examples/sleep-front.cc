/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Power against delay for the built-in sleep rules, on traffic by a law or a capture.

#include "ns3/sleep-flags.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    StudyHelper study("sleep-front", "Predicts the fronts of power against delay of sleep rules.");
    vacation::sleep_link::AddFrontFlags(study);
    return study.Run(argc, argv, [](StudyRun& run) { vacation::sleep_link::ReportFronts(run); });
}
