/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_BUSY_PERIODS_H
#define VACATION_BUSY_PERIODS_H

#include <Eigen/Core>
#include <cstdint>

namespace ns3::vacation
{

/// The steady state of a jitter buffer's cycles, by its state.
struct BusyPeriods
{
    Eigen::RowVectorXd endings;  //!< The law at the end of a busy period
    Eigen::RowVectorXd openings; //!< That at its start
    Eigen::RowVectorXd services; //!< The mean number of its steps that begin in each state
};

/**
 * @param service the step of one service; an empty buffer stays as it is
 * @param away the step from the end of a busy period to the start of the next
 * @param limit the steps of a busy period
 * @return the steady state
 */
BusyPeriods SolveBusyPeriods(const Eigen::MatrixXd& service,
                             const Eigen::MatrixXd& away,
                             uint32_t limit);

} // namespace ns3::vacation

#endif // VACATION_BUSY_PERIODS_H
