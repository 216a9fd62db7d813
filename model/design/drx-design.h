/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DRX_DESIGN_H
#define VACATION_DRX_DESIGN_H

#include "ns3/arrival-law.h"
#include "ns3/arrival-trace.h"
#include "ns3/design-search.h"
#include "ns3/drx-policy.h"
#include "ns3/sleep-model.h"

#include <memory>

namespace ns3::vacation
{

/// A choice of the values of a DrxPolicy that draw the least power within a limit on the delay.
struct DrxDesign
{
    /// The values that may be chosen, in rising order. By default they are those that TS 38.331
    /// allows in whole milliseconds.
    struct Values
    {
        Values();

        std::vector<Time> longCycles;      //!< LongCycle
        std::vector<Time> onDurations;     //!< OnDuration
        std::vector<Time> idleTimers;      //!< IdleTimer
        std::vector<Time> shortCycles;     //!< ShortCycle, which must divide the long one, or zero
        std::vector<uint32_t> shortCounts; //!< ShortCycles
    };

    /// The best choice.
    struct Result
    {
        Ptr<DrxPolicy> policy; //!< It has the chosen attributes
        double watts;          //!< The mean power
        double delay;          //!< What the limit is on, from the worst start that was tried
        bool sampled;          //!< Whether these come from a sample
    };

    /// @return the best choice @throws TargetUnreachable, or std::invalid_argument
    Result Solve() const;

    SleepQueue queue; //!< The rate, the service and the radio; its windows are not used
    ArrivalLaw law{}; //!< The shape of the arrivals
    std::shared_ptr<const ArrivalTrace> trace{}; //!< Recorded traffic, in place of those
    double maxDelay{0};                          //!< The limit on the mean sojourn, in seconds
    std::optional<double> quantile{};            //!< If set, the limit is on this quantile
    Values values{};                             //!< What may be chosen
};

} // namespace ns3::vacation

#endif // VACATION_DRX_DESIGN_H
