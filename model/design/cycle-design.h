/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_DESIGN_H
#define VACATION_CYCLE_DESIGN_H

#include "ns3/arrival-law.h"
#include "ns3/arrival-trace.h"
#include "ns3/cycle-queue.h"
#include "ns3/design-search.h"

#include <cmath>
#include <memory>

namespace ns3::vacation
{

/// The windows and buffers that meet each Parallel Internet's targets with the least of the link.
struct CycleDesign
{
    /// One Parallel Internet. Times are in seconds.
    struct Demand
    {
        double arrivalRate; //!< Packets a second
        double service;     //!< Transmission time of a packet
        double maxWait;     //!< The limit on the mean wait
        double maxLoss;     //!< The limit on the loss
        /// The first class may have recorded traffic, in place of the rate and the service
        std::shared_ptr<const ArrivalTrace> trace{};
        double worstWait{HUGE_VAL}; //!< For a trace or periodic arrivals, the limit on any wait
        ArrivalLaw law{};           //!< The shape of the arrivals
        std::optional<DurationLaw>
            services{}; //!< Several transmission times, in place of the service
    };

    /// The answer.
    struct Result
    {
        std::vector<CycleQueue> classes; //!< A window for packets of one size is whole packets
        double share;                    //!< The windows over the cycle; the rest is a gap
        bool sampled{false};             //!< Whether a sample stood in for an exact model
    };

    std::vector<Demand> demands; //!< By class
    SearchRange period;          //!< The cycles to try; it needs a step
    uint32_t maxBuffer{200};     //!< The largest buffer to use

    /// @return the design of least share, with the shortest such cycle and the smallest buffers
    /// @throws TargetUnreachable, or std::invalid_argument
    Result Solve() const;
};

} // namespace ns3::vacation

#endif // VACATION_CYCLE_DESIGN_H
