/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CORRECTIONS_H
#define VACATION_CORRECTIONS_H

#include "helper/report/stored-run.h"

namespace ns3::vacation
{

/// @return what a later release has corrected in runs like @p run; empty if its results still hold
std::string FindCorrection(const StoredRun& run);

} // namespace ns3::vacation

#endif // VACATION_CORRECTIONS_H
