/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_OVERRIDE_CHECK_H
#define VACATION_OVERRIDE_CHECK_H

#include "flag-set.h"

namespace ns3::vacation
{

/**
 * Look for overrides of attributes that the built scenario does not honour.
 * @return a sentence for each that is of a disc or an application which the scenario lacks
 * @throws std::invalid_argument if the scenario has set one of the attributes to another value
 */
std::vector<std::string> CheckOverrides(const FlagSet& flags);

} // namespace ns3::vacation

#endif // VACATION_OVERRIDE_CHECK_H
