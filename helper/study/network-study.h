/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_NETWORK_STUDY_H
#define VACATION_NETWORK_STUDY_H

#include "ns3/study-helper.h"

/**
 * @ingroup vacation-queues
 * What the programs cycle-network and network-design do.
 */
namespace ns3::vacation::cycle_network
{

/// Add the flag --network, and take away the common flags that a network's file replaces.
void AddFlags(StudyHelper& study);

/**
 * Build a network in ns-3, and let the run's predictor follow its flows.
 * @param run the run
 * @param path a JSON file, or a folder of tsnkit's files
 * @param moreFlows a JSON file with further flows, or empty
 * @throws std::invalid_argument, naming the cause, for a bad file or an overloaded port
 */
void Build(StudyRun& run, const std::string& path, const std::string& moreFlows);

/**
 * Choose the schedules of the network of --network, and build it. A deadline that they miss opens
 * the report.
 * @param run the run
 * @param offsets whether the offsets may change
 * @param windows whether the windows' lengths may
 * @param output the file that gets the new network, or empty
 */
void Design(StudyRun& run, bool offsets, bool windows, const std::string& output);

} // namespace ns3::vacation::cycle_network

#endif // VACATION_NETWORK_STUDY_H
