/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// The offsets, and perhaps the windows, with which a network meets its deadlines.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

using namespace ns3;

static void
Build(StudyRun& run)
{
    std::array<bool, 2> moves{};
    for (const auto& item : run.Get("optimize").Split())
    {
        moves.at(item.AsChoice({"offsets", "windows"})) = true;
    }
    // Each run of a study would write the file anew, and a stored one not at all.
    const auto output = run.Get("output");
    for (const char* flag : {"sweep", "results", "replications"})
    {
        if (output.IsSet() && run.IsGiven(flag) && run.Get(flag).IsSet() &&
            run.Get(flag).GetText() != "1")
        {
            output.Refuse(std::string("left out with --") + flag +
                          "; cycle-network studies its file");
        }
    }
    vacation::cycle_network::Design(run, moves[0], moves[1], output.GetText());
}

int
main(int argc, char* argv[])
{
    StudyHelper study(
        "network-design",
        "Chooses the links' offsets to meet the deadlines, and then for the least mean delay.");
    vacation::cycle_network::AddFlags(study);
    study.AddFlag("optimize", "offsets", "What may change: offsets, windows or both");
    study.AddFlag("output", "", "Write the designed network to this file");
    return study.Run(argc, argv, Build);
}
