/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef PATH_FORECAST_H
#define PATH_FORECAST_H

#include "helper/probe/path-watch.h"

namespace ns3::vacation
{

/// What the model of a pseudowire's path says of the network delay and the late loss.
struct PathForecast
{
    /**
     * @param path the hops
     * @param period the seconds between the stream's packets
     * @param slack the seconds that a packet may wait on the way and still be played, if that is
     * fixed
     * @param questions what the user asks
     */
    PathForecast(const PathWatch::Description& path,
                 double period,
                 std::optional<double> slack,
                 const Questions& questions);

    /// @return the forecasts at both ends of the sampling error of measured loads, at @p risk
    std::vector<Forecast> SolveExtremes(double risk) const;

    /// Mark the estimates of @p measurement that @p packets do not settle.
    void Settle(Measurement& measurement, double packets) const;

    Forecast forecast; //!< The values, with the stated error of each

  private:
    /// @return the values with each measured load moved by @p errors of its standard errors
    Forecast Solve(double errors, double* memory = nullptr) const;

    const PathWatch::Description& m_path; //!< The hops
    double m_period;                      //!< The stream's period
    std::optional<double> m_slack;        //!< The wait that is allowed
    Questions m_questions;                //!< What the user asks
    double m_memory{30};                  //!< The packets in which the path forgets its past
};

} // namespace ns3::vacation

#endif // PATH_FORECAST_H
