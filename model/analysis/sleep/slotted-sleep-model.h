/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLOTTED_SLEEP_MODEL_H
#define VACATION_SLOTTED_SLEEP_MODEL_H

#include "ns3/dbmap.h"
#include "ns3/duration-law.h"
#include "ns3/sleep-windows.h"

#include <array>

namespace ns3::vacation
{

/// A sleeping receiver with D-BMAP arrivals, after De Turck et al. Times are whole slots.
struct SlottedSleepQueue
{
    static constexpr double MAX_SLOTS = 1e6; //!< Longest service, and sum of the different windows

    Dbmap arrivals;       //!< The arrivals
    DurationLaw service;  //!< Slots of a transmission
    SleepWindows windows; //!< Slots of the windows, of which the last repeats

    /// @return the mean number of arrivals in a slot
    double GetArrivalRate() const;

    /// @throws std::invalid_argument for a broken slot, class III or a periodic chain of phases
    /// @throws ModelTooLarge past MAX_SLOTS
    void Check() const;
};

/// The steady state of a SlottedSleepQueue.
struct SlottedSleepResult
{
    double meanDelay;       //!< From the end of the arrival's slot to the end of service
    double meanVirtualWait; //!< From the end of a slot, without that slot's arrivals
    double antennaOn;       //!< Share of slots that are busy or end a window
};

/// @return the exact steady state @throws std::invalid_argument at a load of 1 or more
SlottedSleepResult SolveSlottedSleep(const SlottedSleepQueue& queue);

/// A Taylor series up to second order, in the share of arrivals that thinning keeps.
struct LightTrafficSeries
{
    std::array<double, 3> terms{}; //!< The coefficients

    /// @return the series' value
    double At(double thinning) const
    {
        return terms[0] + thinning * (terms[1] + thinning * terms[2]);
    }
};

/// The paper's eqs. 10 and 13, with their second orders corrected.
struct LightTrafficExpansion
{
    LightTrafficSeries antennaOn;       //!< Eq. 10
    LightTrafficSeries meanVirtualWait; //!< Eq. 13
};

/// @return the expansion of @p queue around no traffic
LightTrafficExpansion ExpandLightTraffic(const SlottedSleepQueue& queue);

} // namespace ns3::vacation

#endif // VACATION_SLOTTED_SLEEP_MODEL_H
