/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef HOP_WORKLOAD_H
#define HOP_WORKLOAD_H

#include "model/analysis/numerics/count-law.h"
#include "model/analysis/numerics/progress.h"

#include "ns3/duration-law.h"

namespace ns3::vacation
{

/// A FIFO hop with a periodic stream among Poisson traffic. Times are in steps of a grid.
struct HopTraffic
{
    double period;            //!< A whole number of steps
    double service;           //!< The work of one of the stream's packets
    double crossRate;         //!< Other packets in a step, above zero
    DurationLaw crossService; //!< Their work, as a list
};

/**
 * Rounded up to steps, the work obeys N(t + 1) = max(N(t) - 1, 0) + arrivals. Work that is no
 * whole number of steps is split between its two neighbours, which keeps its mean.
 *
 * @return the stationary law of the work that a packet of the stream finds; the hop must be stable
 * @throws ModelTooLarge past the limit of @p work
 */
CountLaw SolveHopWorkload(const HopTraffic& hop, WorkLimit& work);

} // namespace ns3::vacation

#endif // HOP_WORKLOAD_H
