/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_FLAGS_H
#define VACATION_CYCLE_FLAGS_H

#include "ns3/cycle-queue-disc.h"
#include "ns3/study-helper.h"

/**
 * @ingroup vacation-queues
 * What the programs cycle-link and cycle-design share.
 */
namespace ns3::vacation::cycle_link
{

/// Add the flag --taprio.
void AddTaprioFlag(StudyHelper& study);
/// Report the schedule of @p disc as a tc command, if that flag asks for one.
void ShowTaprio(StudyRun& run, const CycleQueueDisc& disc);

/**
 * @param disc an initialized disc
 * @param classIndex one of its classes
 * @param sizes the bytes on the wire of that class's packets
 * @return the packets a second of a load of 1, if the time of each entry is split evenly among its
 *         open gates; zero if no packet fits
 */
double GetFullRate(const CycleQueueDisc& disc, uint32_t classIndex, const DurationLaw& sizes);

} // namespace ns3::vacation::cycle_link

#endif // VACATION_CYCLE_FLAGS_H
