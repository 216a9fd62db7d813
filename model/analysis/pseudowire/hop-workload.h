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

/// The stationary law of the work that a packet of the stream finds.
struct HopWorkload
{
    CountLaw law; //!< In steps
    double error; //!< The share by which it may be too long, besides that of the grid
};

/**
 * Rounded up to steps, the work obeys N(t + 1) = max(N(t) - 1, 0) + arrivals. Work that is no
 * whole number of steps is split between its two neighbours, which keeps its mean.
 *
 * A short period is solved by its chain from packet to packet. For a long one the stream is first
 * taken as a steady trickle, which has the right far tail and adds at most half a packet. The true
 * periods are then followed from there, until that excess has died away or @p work runs low.
 *
 * @param hop it must be stable
 * @param work the limit of the work
 * @throws ModelTooLarge past that
 */
HopWorkload SolveHopWorkload(const HopTraffic& hop, WorkLimit& work);

} // namespace ns3::vacation

#endif // HOP_WORKLOAD_H
