/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SAMPLED_FORECAST_H
#define VACATION_SAMPLED_FORECAST_H

#include "helper/probe/trace-replay.h"
#include "model/analysis/arrivals/arrivals.h"
#include "model/analysis/run-length/run-length.h"

namespace ns3::vacation
{

/// A subject whose prediction is to come from a sample.
struct SampledSubject
{
    uint32_t index;     //!< The class or station
    Arrivals traffic;   //!< Its law
    QueueMemory memory; //!< How long the sample must be
    uint64_t horizon;   //!< The packets of the run, which matter if the traffic repeats; or zero
};

/// What a sample is for.
struct SampleGoal
{
    Questions questions; //!< What the user asks
    bool quantilesOnly;  //!< Whether an exact model gives the rest
    double share;        //!< Its share of the work that a report may spend on one mechanism
};

/**
 * Run a mechanism's recursion on arrivals and draws of its own, until the first metric is known to
 * 1%. The quantiles get what is left of about a second's work.
 *
 * @param parts the mechanism
 * @param subjects those that get packets, in order
 * @param getService gives the transmission time of a number of bytes
 * @param goal what the sample is for
 * @return the forecast of each of @p subjects
 * @throws std::invalid_argument if the mechanism's draws have no known law
 */
std::vector<Forecast> ForecastSample(const ReplayParts& parts,
                                     const std::vector<SampledSubject>& subjects,
                                     const std::function<Ticks(uint32_t)>& getService,
                                     const SampleGoal& goal);

} // namespace ns3::vacation

#endif // VACATION_SAMPLED_FORECAST_H
