/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Traffic by a law, or a capture, to a receiver with the discontinuous reception of LTE and NR.

#include "ns3/drx-policy.h"
#include "ns3/sleep-policy-study.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    SleepPolicyStudy study("drx-link",
                           "Holds a link's packets until the receiver's next on-duration.",
                           DrxPolicy::GetTypeId());
    study.SetDefault("arrivalRate", "5");
    return study.Run(argc, argv);
}
