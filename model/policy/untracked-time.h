/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_UNTRACKED_TIME_H
#define VACATION_UNTRACKED_TIME_H

namespace ns3::vacation
{

/**
 * Do for Time what the first run of a simulation does, after which its resolution is final.
 *
 * Until then ns-3 enters each Time in a set, under a lock. A policy counts in Time, and a
 * prediction with no run asks it for millions of periods.
 */
void StopTrackingTimes();

} // namespace ns3::vacation

#endif // VACATION_UNTRACKED_TIME_H
