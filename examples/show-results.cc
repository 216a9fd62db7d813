/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Reports every run that --results has stored in a folder, whatever release or settings made it.

#include "ns3/show-results.h"

int
main(int argc, char* argv[])
{
    return ns3::vacation::ShowResults(argc, argv);
}
