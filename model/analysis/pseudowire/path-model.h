/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef PATH_MODEL_H
#define PATH_MODEL_H

#include "ns3/duration-law.h"

#include <vector>

namespace ns3::vacation
{

/**
 * The delay of a periodic stream over FIFO hops that each carry Poisson traffic of their own.
 *
 * Each hop is solved as if the stream were still periodic there, and the waits are taken as
 * independent. That is exact for the first hop, and errs with the stream's share of the others.
 */
class PathModel
{
  public:
    /// A link and its queue. Times are in seconds.
    struct Hop
    {
        double service;           //!< The transmission time of the stream's packets
        double propagation;       //!< The delay of the wire
        double crossRate;         //!< Other packets a second; it may be zero
        DurationLaw crossService; //!< Their transmission times, as a list
    };

    /**
     * @param period the seconds between the stream's packets
     * @param hops the path
     * @throws std::invalid_argument if a hop is overloaded, or ModelTooLarge
     */
    PathModel(double period, const std::vector<Hop>& hops);

    /// @return the delay of a packet that never waits
    double GetLeastDelay() const;
    /// @return the mean of the waits at all hops together
    double GetMeanWait() const;
    /// @return the probability that they exceed @p wait; accurate down to 10^-13
    double GetWaitTail(double wait) const;
    /// @return the least wait that the share @p loss of the packets exceed
    double FindWait(double loss) const;
    /// @return the stated error of the waits, as a share of them
    double GetError() const;
    /// @return the stream's packets in which the slowest hop forgets its past
    double GetMemory() const;

  private:
    /// Solve the path on a grid of @p stepsInService to a packet of the other traffic.
    void Solve(double period, const std::vector<Hop>& hops, double stepsInService);

    double m_leastDelay{0}; //!< The delay with no wait
    double m_step{0};       //!< The grid of the waits
    std::vector<double>
        m_tails;          //!< The probability of a wait above half a step, one and a half, ...
    double m_meanWait{0}; //!< The mean wait
    double m_atOnce{1};   //!< The probability of no wait at all
    double m_error{0};    //!< The stated error
    double m_memory{1};   //!< The packets of the slowest hop's memory
};

} // namespace ns3::vacation

#endif // PATH_MODEL_H
