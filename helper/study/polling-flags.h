/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POLLING_FLAGS_H
#define VACATION_POLLING_FLAGS_H

#include "ns3/gated-limits.h"
#include "ns3/study-helper.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * The flags and the scenario that the programs of gated polling share.
 */
namespace vacation::polling_link
{

/// Add --slots, --arrivalRate, --weights and --reserved, with these defaults for the first two.
void AddRuleFlags(StudyHelper& study, const std::string& slots, const std::string& rates);

/// Add the flags of polling on a link, those of the rule among them.
void AddFlags(StudyHelper& study);

/// @return the rule that the flags describe, with @p reserved in place of --reserved
GatedLimits ReadLimits(const StudyRun& run, const SettingText& reserved);

/// @return the link's rate, at which --packetSize fills a slot; with --traffic, its longest frame
DataRate ReadLinkRate(const StudyRun& run);

/// @return each station's packets a second; the list may leave out one that --traffic replays
std::vector<double> ReadRates(const StudyRun& run);

/// Build the link, with the chains of @p reserved, and offer @p rates to it.
void Build(StudyRun& run, const SettingText& reserved, const std::vector<double>& rates);

} // namespace vacation::polling_link

} // namespace ns3

#endif // VACATION_POLLING_FLAGS_H
