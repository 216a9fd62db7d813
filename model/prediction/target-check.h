/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TARGET_CHECK_H
#define VACATION_TARGET_CHECK_H

#include "model/prediction/forecast.h"

namespace ns3::vacation
{

/// One subject's part in a target.
struct TargetPart
{
    std::string name;         //!< The subject's
    const Forecast* forecast; //!< Its values, from any start
    double weight;            //!< Its share of the expectation that is limited
};

/// @return how @p parts miss @p limit by more than their error; empty if they do not
std::string FindMiss(const Limit& limit, const std::vector<TargetPart>& parts);

} // namespace ns3::vacation

#endif // VACATION_TARGET_CHECK_H
