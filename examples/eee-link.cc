/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Traffic by a law, or a capture, on a link with Energy Efficient Ethernet.

#include "ns3/eee-policy.h"
#include "ns3/sleep-policy-study.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    SleepPolicyStudy study("eee-link",
                           "Holds a link's frames while it is in low-power idle.",
                           EeePolicy::GetTypeId());
    // Frames of 1,500 bytes at a tenth of 10 Gbit/s; sleep draws a tenth of the power.
    study.SetDefault("service", "1.2us");
    study.SetDefault("serviceLaw", "deterministic");
    study.SetDefault("arrivalRate", "83333");
    study.SetDefault("power", "1,1,1,0.1");
    study.SetDefault("policies", "none");
    return study.Run(argc, argv);
}
