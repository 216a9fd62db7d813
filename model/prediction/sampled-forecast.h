/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SAMPLED_FORECAST_H
#define VACATION_SAMPLED_FORECAST_H

#include "model/prediction/mechanism.h"

namespace ns3::vacation
{

/// What a sample is for.
struct SampleGoal
{
    Questions questions; //!< What is asked
    bool quantilesOnly;  //!< Whether an exact model gives the rest
    double share;        //!< Its share of the work that a report may spend on one mechanism
    double patience{1};  //!< Its share of the most work that a hard case may take
};

/**
 * Run a mechanism's recursion on arrivals and draws of its own, until the main metric is known to
 * 1%. The quantiles get what is left of about a second's work. A search's sample is another one,
 * and ends as soon as it shows whether the limits are kept.
 *
 * @param mechanism the settings
 * @param traffic the laws
 * @param subjects those that get packets, in order
 * @param goal what the sample is for
 * @return the forecast of each of @p subjects
 * @throws std::invalid_argument if the mechanism's draws have no known law
 */
std::map<uint32_t, Forecast> ForecastSample(const Mechanism& mechanism,
                                            const Traffic& traffic,
                                            const std::vector<uint32_t>& subjects,
                                            const SampleGoal& goal);

} // namespace ns3::vacation

#endif // VACATION_SAMPLED_FORECAST_H
