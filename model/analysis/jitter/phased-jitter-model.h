/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PHASED_JITTER_MODEL_H
#define VACATION_PHASED_JITTER_MODEL_H

#include "model/analysis/arrivals/count-matrices.h"

#include "ns3/jitter-model.h"

#include <array>

namespace ns3::vacation
{

/// JitterModel for Markovian arrivals.
class PhasedJitterModel
{
  public:
    static constexpr std::size_t MAX_STATES = 1300; //!< Most queue lengths times phases

    /// @throws std::invalid_argument for bad settings, or ModelTooLarge
    PhasedJitterModel(JitterQueue queue, const ArrivalLaw& law);

    /// @return the share of packets that find the buffer full
    double GetLoss() const;
    /// @return the share of arrivals that find 0, 1, 2, ... packets, with the one in its interval
    const std::vector<double>& GetSeenLaw() const;
    /// @return the mean time from an accepted packet's arrival to the start of its interval
    double GetMeanWait() const;
    /// @return the mean time between departures
    double GetMeanGap() const;
    /// @return its variance
    double GetGapVariance() const;
    /// @return the probability that it is longer than @p time @throws ModelTooLarge
    double GetGapTail(double time) const;

  private:
    /// For the powers 0, 1 and 2 of a time, its mean on each count and phase at its end.
    using Moments = std::array<BlockLaw, 3>;

    /// Work out the gap's moments from those of a vacation, and of the time away from @p empty.
    void SumGaps(CountMatrices& counts, const Moments& vacation, const Moments& empty);

    /// Set m_stepsLeft, for exponential vacations.
    void TabulateReturns() const;

    JitterQueue m_queue;        //!< The settings
    PhasedArrivals m_arrivals;  //!< The arrivals
    BlockLaw m_endings{};       //!< The law of the packets that a busy period leaves
    CountLaw m_later;           //!< A cycle's services that follow another, by packets
    CountLaw m_afterVacation;   //!< Its first service, if the last busy period left packets
    Eigen::MatrixXd m_gathered; //!< That service's packets (columns) from an empty buffer, by phase
    double m_departures{0};     //!< Departures in a cycle
    CountLaw m_seen;            //!< What arrivals find
    double m_meanWait{0};       //!< The mean wait
    double m_meanGap{0};        //!< The mean gap
    double m_gapVariance{0};    //!< Its variance
    /// [n][k]: the probability that the server returns to k packets after more than n steps
    mutable std::vector<Eigen::VectorXd> m_stepsLeft;
};

} // namespace ns3::vacation

#endif // VACATION_PHASED_JITTER_MODEL_H
