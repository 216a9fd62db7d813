/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_JITTER_DESIGN_H
#define VACATION_JITTER_DESIGN_H

#include "ns3/arrival-law.h"
#include "ns3/arrival-trace.h"
#include "ns3/design-search.h"
#include "ns3/duration-law.h"
#include "ns3/jitter-model.h"

#include <memory>

namespace ns3::vacation
{

/// The smallest Algorithm B buffer, and then its longest vacation, within three limits.
struct JitterDesign
{
    double arrivalRate{0};           //!< Packets a second
    double meanGap{0};               //!< X_a, in seconds
    uint32_t margin{2};              //!< h
    double minInterval{0};           //!< I_min
    std::optional<uint32_t> limit;   //!< R1; by default B + h, as in the paper
    bool exponentialVacation{false}; //!< The vacation's law
    SearchRange vacation;            //!< The vacations to try; the least must be possible
    uint32_t maxCapacity{200};       //!< The largest buffer to use
    double maxVariance{0};           //!< The limit on the variance between departures
    double maxWait{0};               //!< The limit on the mean wait
    double maxLoss{0};               //!< The limit on the loss
    std::shared_ptr<const ArrivalTrace> trace{}; //!< Recorded traffic, in place of the rate
    ArrivalLaw law{};                            //!< The shape of the arrivals
    uint64_t bitRate{0}; //!< With no trace, the link's rate; zero takes it to keep up always
    DurationLaw sizes{}; //!< With that, the bytes on the wire

    /// @return the queue with @p capacity and a vacation of @p seconds
    JitterQueue Describe(uint32_t capacity, double seconds) const;

    /// @return whether @p model keeps all three limits
    bool Allows(const JitterModel& model) const;

    /// @return the chosen queue @throws TargetUnreachable, or std::invalid_argument
    JitterQueue Solve() const;

    /// The same. @param[out] sampled whether a sample stood in for an exact model
    JitterQueue Solve(bool& sampled) const;
};

} // namespace ns3::vacation

#endif // VACATION_JITTER_DESIGN_H
