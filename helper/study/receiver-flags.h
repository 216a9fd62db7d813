/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RECEIVER_FLAGS_H
#define VACATION_RECEIVER_FLAGS_H

// The flags and the link that all programs with a sleeping receiver share.

#include "ns3/sleep-link-helper.h"
#include "ns3/sleep-model.h"
#include "ns3/study-helper.h"

namespace ns3::vacation::sleep_link
{

/// Add the flags of the traffic, the service and the radio.
void AddReceiverFlags(StudyHelper& study);
/// @return the service and the radio of those flags, with no arrival rate and no windows yet
SleepQueue ReadReceiver(const StudyRun& run);
/// Build a link with the disc of @p sleep, and offer the traffic of @p queue.
void BuildLink(StudyRun& run, const SleepQueue& queue, const SleepLinkHelper& sleep);

} // namespace ns3::vacation::sleep_link

#endif // VACATION_RECEIVER_FLAGS_H
