/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Traffic by a law, or a capture, through a jitter buffer that follows Algorithm B.

#include "ns3/jitter-flags.h"

using namespace ns3;

constexpr const char* VACATION = "ns3::JitterBufferQueueDisc::Vacation";

int
main(int argc, char* argv[])
{
    StudyHelper study("jitter-buffer",
                      "Smooths a packet stream with a jitter buffer that takes vacations.");
    vacation::jitter_link::AddFlags(study);
    study.AddFlag("capacity", "18", "The buffer B_on, which is 2B + h with 1 <= h < B");
    study.AddFlag("limit", "10", "The most packets R1 in a busy period");
    study.AddFlag("vacation", "1ms", "The vacation D, or its mean; 0ms gives a receiver's buffer");
    study.LinkFlag("capacity", "ns3::JitterBufferQueueDisc::Capacity");
    study.LinkFlag("limit", "ns3::JitterBufferQueueDisc::Limit");
    study.LinkFlag("vacation", VACATION, false);
    study.LinkFlag("vacationLaw", VACATION, false);
    return study.Run(argc, argv, [](StudyRun& run) {
        vacation::jitter_link::Build(
            run,
            run.Get("capacity").AsCount(1, 1e6),
            run.Get("limit").AsCount(1, 1e9),
            run.IsOverridden(VACATION)
                ? -1
                : run.Get("vacation").AsTime(vacation::SettingText::NON_NEGATIVE).GetSeconds());
    });
}
