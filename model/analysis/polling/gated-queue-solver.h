/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATED_QUEUE_SOLVER_H
#define VACATION_GATED_QUEUE_SOLVER_H

#include "model/analysis/arrivals/count-matrices.h"
#include "model/analysis/polling/reservation-process.h"

namespace ns3::vacation
{

/// The chain of one station's queue at the gate, jointly with the reservations. A state is one
/// of these, which vary fastest, and a phase of the arrivals.
struct GatedQueueChain
{
    const ReservationProcess& process; //!< The reservations
    std::vector<uint32_t> limits;      //!< The station's limit in each state of that process
    BlockLaw arrivals;                 //!< Arrivals in a cycle
    double meanArrivals;               //!< Their mean
    double dispersion;                 //!< The variance of a long count of them over its mean

    /// @return @p law, by state and count, after the service; counts stop at its first column
    Eigen::MatrixXd Serve(const Eigen::MatrixXd& law) const;

    /// Take @p law through one cycle's change of the reservations.
    void StepReservations(Eigen::MatrixXd& law) const;

    /**
     * @return the stationary law, by state and queue length, cut where under 10^-10 is left
     * @throws ModelTooLarge if that takes more than the stated work
     */
    Eigen::MatrixXd Solve() const;
};

} // namespace ns3::vacation

#endif // VACATION_GATED_QUEUE_SOLVER_H
