/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_FLAGS_H
#define VACATION_SLEEP_FLAGS_H

#include "ns3/sleep-model.h"
#include "ns3/sleep-radio.h"
#include "ns3/study-helper.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * The flags and the scenarios that the programs with a sleeping receiver share.
 */
namespace vacation::sleep_link
{

/// Add the flags of a sleeping receiver in continuous time.
void AddFlags(StudyHelper& study);

/// Add those of its radio alone: --power, --transitions, --deepSleep and --battery.
void AddRadioFlags(StudyHelper& study);
/// Give @p radio the attributes and the battery of those flags.
void SetUpRadio(const StudyRun& run, Ptr<SleepRadio> radio);
/// Add the flags of the program sleep-front.
void AddFrontFlags(StudyHelper& study);
/// Report the fronts of delay against power that those flags ask for.
void ReportFronts(StudyRun& run);
/// @return the queue that the flags describe, with no arrival rate yet
SleepQueue ReadQueue(const StudyRun& run);

/// @return the rate of the link for @p queue
DataRate GetLinkRate(const SleepQueue& queue);

/// @return the service of @p queue on that link, with what --framing adds
DurationLaw GetFramedService(const StudyRun& run, const SleepQueue& queue);
/// Build a link for @p queue, whose windows replace those of the flags, and offer its traffic.
void Build(StudyRun& run, const SleepQueue& queue);

} // namespace vacation::sleep_link

} // namespace ns3

#endif // VACATION_SLEEP_FLAGS_H
