/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DBMAP_MOMENTS_H
#define VACATION_DBMAP_MOMENTS_H

#include "ns3/dbmap.h"

#include <Eigen/Core>

namespace ns3::vacation
{

/// A D-BMAP's generating matrix A(z), by its terms and its derivatives at z = 1.
struct DbmapMoments
{
    /// Work them out for @p process.
    explicit DbmapMoments(const Dbmap& process);

    std::vector<Eigen::MatrixXd> terms; //!< By number of arrivals
    Eigen::MatrixXd sum;                //!< A(1)
    Eigen::MatrixXd first;              //!< A'(1)
    Eigen::RowVectorXd phases;          //!< The stationary law of the phase
    double rate;                        //!< Mean arrivals in a slot
    double pairs{0};                    //!< Mean number of pairs of arrivals in a slot, R(0)
};

} // namespace ns3::vacation

#endif // VACATION_DBMAP_MOMENTS_H
