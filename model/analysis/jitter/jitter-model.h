/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_JITTER_MODEL_H
#define VACATION_JITTER_MODEL_H

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <vector>

namespace ns3::vacation
{

/// A jitter buffer with Poisson arrivals. Times are in seconds.
struct JitterQueue
{
    double arrivalRate{0};           //!< Packets a second
    std::vector<double> intervals;   //!< For 1, 2, ... packets; their number is the capacity
    uint32_t limit{1};               //!< Most packets R1 in a busy period
    double vacation{0};              //!< The vacation D, or its mean; zero for none
    bool exponentialVacation{false}; //!< Whether it is exponential

    /// @throws std::invalid_argument unless the values are above zero, or the vacation is zero
    void Check() const;
};

/// The exact steady state of a JitterQueue, weighted by departure.
class JitterModel
{
  public:
    static constexpr std::size_t MAX_CAPACITY = 1000; //!< Largest buffer solved

    /// @throws std::invalid_argument for bad settings, or ModelTooLarge
    explicit JitterModel(JitterQueue queue);

    /// @return the share of packets that find the buffer full; accurate down to 10^-30
    double GetLoss() const;

    /// @return the share of time with 0, 1, 2, ... packets, with the one in its interval
    const std::vector<double>& GetQueueLaw() const;

    /// @return the mean time from an accepted packet's arrival to the start of its interval
    double GetMeanWait() const;

    /// @return the mean time between departures
    double GetMeanGap() const;

    /// @return its variance
    double GetGapVariance() const;

    /// @return the probability that it is longer than @p time
    double GetGapTail(double time) const;

    /// @return the mean and variance by the paper's eqs. 26 and 21, or 48 and 53; needs a vacation
    std::pair<double, double> GetPublishedGap() const;

  private:
    /// @return the probability that a gap holds exponential vacations and exceeds @p time
    double GetExponentialTail(double time) const;

    /// Work out the loss, the queue's law and the wait, from one cycle's services and vacations.
    void CountArrivals(const std::vector<double>& inVacation);

    /// Work out the gap's moments.
    void SumGaps(const std::vector<double>& inVacation);

    JitterQueue m_queue;              //!< The settings
    double m_quiet{0};                //!< The probability of no arrival in a vacation
    std::vector<double> m_services;   //!< Services in a cycle, by packets at their start
    std::vector<double> m_openings;   //!< The first of them
    std::vector<double> m_afterEmpty; //!< The law of that one, if the last busy period ended empty
    std::vector<double> m_endings;    //!< The law of the packets that a busy period leaves
    double m_departures{0};           //!< Departures in a cycle
    std::vector<double> m_queueLaw;   //!< Share of time by packets
    double m_meanWait{0};             //!< The mean wait
    double m_meanGap{0};              //!< The mean gap
    double m_gapVariance{0};          //!< Its variance
};

} // namespace ns3::vacation

#endif // VACATION_JITTER_MODEL_H
