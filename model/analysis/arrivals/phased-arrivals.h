/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PHASED_ARRIVALS_H
#define VACATION_PHASED_ARRIVALS_H

#include "ns3/arrival-law.h"

#include <Eigen/Core>

namespace ns3::vacation
{

/// A Markovian arrival process at its rate, in some unit of time.
struct PhasedArrivals
{
    static constexpr std::size_t MAX_PHASES = 16; //!< Most phases that the exact models take

    /// @param law a Markovian law @param perSecond its packets a second @param unit seconds of the
    /// unit
    PhasedArrivals(const ArrivalLaw& law, double perSecond, double unit = 1);

    /// @return the number of phases
    Eigen::Index GetNPhases() const;

    /// @return the variance of a long count of arrivals over its mean
    double GetDispersion() const;

    /// @return the variance of the gaps
    double GetGapVariance() const;

    /// @throws ModelTooLarge if the phases change so often, within @p time or a gap, that digits
    /// are lost
    void CheckStiffness(double time) const;

    Eigen::MatrixXd hidden;        //!< D0
    Eigen::MatrixXd arriving;      //!< D1
    Eigen::VectorXd intensity;     //!< The arrival rate in each phase
    Eigen::RowVectorXd stationary; //!< The share of time in each phase
    double rate;                   //!< The mean arrival rate
    double pace;                   //!< The greatest rate of events in any phase
};

} // namespace ns3::vacation

#endif // VACATION_PHASED_ARRIVALS_H
