/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_OVERRIDE_CHECK_H
#define VACATION_OVERRIDE_CHECK_H

#include "helper/study/flag-set.h"

namespace ns3::vacation
{

/**
 * Look for overrides of attributes that the built scenario does not honour.
 * @param flags the program's flags
 * @param designs whether the scenario has searched for its settings, knowing only the flags
 * @return a sentence for each that is of a part which the scenario lacks, or that the search missed
 * @throws std::invalid_argument if the scenario has set one of the attributes to another value
 */
std::vector<std::string> CheckOverrides(const FlagSet& flags, bool designs);

} // namespace ns3::vacation

#endif // VACATION_OVERRIDE_CHECK_H
