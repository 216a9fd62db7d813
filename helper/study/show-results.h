/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SHOW_RESULTS_H
#define VACATION_SHOW_RESULTS_H

namespace ns3::vacation
{

/**
 * @ingroup vacation-queues
 * The program show-results: report every run in the folder of --results, from any release.
 * @return the exit status: 0, 2 after a bad flag, or 1 if a file or the folder cannot be read
 */
int ShowResults(int argc, char* argv[]);

} // namespace ns3::vacation

#endif // VACATION_SHOW_RESULTS_H
