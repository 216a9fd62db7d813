/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POLLING_DESIGN_H
#define VACATION_POLLING_DESIGN_H

#include "ns3/arrival-law.h"
#include "ns3/arrival-trace.h"
#include "ns3/design-search.h"
#include "ns3/gated-limits.h"

#include <cmath>
#include <memory>

namespace ns3::vacation
{

/**
 * How much to reserve for real-time traffic: sections 7.2 and 7.3 of Saffer and Telek.
 *
 * The choice is the peak, omega. Each chain's values are scaled and rounded so that its largest
 * is the peak. A delay is the mean wait plus a cycle, as in the paper's eq. 24.
 */
struct PollingDesign
{
    /// A peak and its results.
    struct Result
    {
        uint32_t peak;        //!< The most slots that a station reserves
        GatedLimits limits;   //!< The rule with that peak
        double delay;         //!< The longest mean delay of any station and load; may be infinite
        double cost;          //!< The paper's eq. 25 at the highest load; may be infinite
        bool approximate;     //!< Whether PollingModel took the reserved sum as Markov
        double traceDelay{0}; //!< The mean delay of a trace; may be infinite
        double worstWait{0};  //!< The bound on its waits; may be infinite
        bool sampled{false};  //!< Whether a sample stood in for an exact model
    };

    GatedLimits limits;             //!< The slots, the weights and the chains' shapes
    double slot{0};                 //!< Seconds of a slot
    std::vector<double> rates;      //!< Each station's packets a second
    std::vector<double> loads{1};   //!< Factors on those rates
    std::vector<double> delayCosts; //!< Each station's cost of a second of delay; or empty
    std::vector<double> rewards;    //!< Each station's reward for its mean reservation; or empty

    /// Recorded traffic of the first station, in place of its rate; the loads do not scale it
    std::shared_ptr<const ArrivalTrace> trace{};
    double worstWait{HUGE_VAL};  //!< The limit on any wait of that, or of periodic arrivals there
    bool limitsTraceDelay{true}; //!< Whether the limit on the mean delay holds for it too
    std::vector<ArrivalLaw> laws{}; //!< The shape of each station's arrivals; empty for Poisson

    /// @return the highest peak that fits the cycle
    uint32_t GetMaxPeak() const;

    /// @return the results of @p peak
    Result Evaluate(uint32_t peak) const;

    /// @return the highest peak that keeps @p maxDelay @throws TargetUnreachable
    Result FindLargest(double maxDelay) const;

    /// @return the peak of least cost that keeps @p maxDelay @throws TargetUnreachable
    Result FindCheapest(double maxDelay) const;
};

} // namespace ns3::vacation

#endif // VACATION_POLLING_DESIGN_H
