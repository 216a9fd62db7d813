/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_JITTER_FLAGS_H
#define VACATION_JITTER_FLAGS_H

#include "ns3/study-helper.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * The flags and the scenario that the programs jitter-buffer and jitter-design share.
 */
namespace vacation::jitter_link
{

/// The bytes on the wire of a packet of an E1 line, unless --sizes gives others.
constexpr uint32_t PACKET_BYTES = 290;

/// Add the flags of a jitter buffer, but for its capacity, limit and vacation.
void AddFlags(StudyHelper& study);

/// @return X_a: --meanInterval, or else the mean gap of the traffic
Time ReadMeanInterval(const StudyRun& run);

/// @return the attribute Vacation for a vacation, or its mean, of @p seconds
std::string DescribeVacation(const StudyRun& run, double seconds);

/// Build a link with such a buffer, and offer its traffic. A negative vacation keeps the
/// attribute's default.
void Build(StudyRun& run, uint32_t capacity, uint32_t limit, double vacation);

} // namespace vacation::jitter_link

} // namespace ns3

#endif // VACATION_JITTER_FLAGS_H
