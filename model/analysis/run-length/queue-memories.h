/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_QUEUE_MEMORIES_H
#define VACATION_QUEUE_MEMORIES_H

// Each mechanism's QueueMemory, in closed form.

#include "model/analysis/arrivals/arrivals.h"
#include "model/analysis/run-length/run-length.h"
#include "model/policy/cell-description.h"

#include "ns3/cycle-queue.h"
#include "ns3/gated-limits.h"
#include "ns3/jitter-model.h"
#include "ns3/sleep-model.h"

#include <optional>

namespace ns3::vacation
{

/// @return the memory of a queue of which only the @p load is known
QueueMemory GetPlainMemory(double load, const Arrivals& traffic);

/// @return the memory of a class of a cycle, whose service is the mean one, at @p load
QueueMemory GetCycleMemory(const CycleQueue& queue, double load, const Arrivals& traffic);

/// @return the memory of a sleeping receiver; slotted time is sketched as continuous
QueueMemory GetSleepMemory(const SleepQueue& queue, const Arrivals& traffic);

/// What all the stations of a cell offer in one direction.
struct CellTraffic
{
    /// Add @p traffic of @p station, in a subframe of @p symbols of @p cell.
    void Add(const CellDescription& cell,
             uint32_t station,
             uint32_t symbols,
             const Arrivals& traffic);

    double load{0};         //!< As a share of the subframe
    uint32_t senders{0};    //!< The streams that make it up
    double burstSeconds{0}; //!< The longest time in which one of them forgets a declared burst
};

/// @return the memory of @p traffic of a station, which is part of @p all in a subframe of @p
/// symbols. Without a @p knownLoad, the station gets its fair share.
QueueMemory GetCellMemory(const CellDescription& cell,
                          uint32_t station,
                          uint32_t symbols,
                          const CellTraffic& all,
                          const Arrivals& traffic,
                          std::optional<double> knownLoad = {});

/// @return the memory of a polled station, with @p cycle seconds between the gates
QueueMemory GetPollingMemory(const GatedLimits& limits,
                             uint32_t station,
                             double meanLimit,
                             double cycle,
                             const Arrivals& traffic);

/// @return the memory of a jitter buffer
QueueMemory GetJitterMemory(const JitterQueue& queue, const Arrivals& traffic);

} // namespace ns3::vacation

#endif // VACATION_QUEUE_MEMORIES_H
