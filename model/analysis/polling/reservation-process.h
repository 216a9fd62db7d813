/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RESERVATION_PROCESS_H
#define VACATION_RESERVATION_PROCESS_H

#include "ns3/gated-limits.h"

#include <Eigen/Core>

namespace ns3::vacation
{

/// The chains of all stations as one, whose matrix is a Kronecker product that is never formed.
class ReservationProcess
{
  public:
    /// Stations with equal chains are lumped. Past @p maxStates, the sum is taken as Markov.
    ReservationProcess(const std::vector<Reservation>& reservations, std::size_t maxStates);

    /// Take each column, a law over the states, one cycle on.
    void Step(Eigen::MatrixXd& laws) const;

    /// @return the multiplications of Step for one column
    double GetStepCost() const;

    bool approximate{false};        //!< Whether the states are merely the sums
    std::vector<uint32_t> reserved; //!< The slots reserved in each state
    Eigen::VectorXd law;            //!< The stationary law

  private:
    /// Add an independent chain, with the slots of its states.
    void AddFactor(const Eigen::MatrixXd& transitions, const std::vector<uint32_t>& slots);

    std::vector<Eigen::MatrixXd> m_factors; //!< The first one's state varies fastest
};

/// @return the mean of a station's reserved slots
double GetMeanSlots(const Reservation& reservation);

} // namespace ns3::vacation

#endif // VACATION_RESERVATION_PROCESS_H
