/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PHASED_SLEEP_MODEL_H
#define VACATION_PHASED_SLEEP_MODEL_H

#include "model/analysis/arrivals/phased-arrivals.h"

#include "ns3/sleep-model.h"

namespace ns3::vacation
{

/**
 * SleepModel for Markovian arrivals.
 *
 * With H(s) the transform of a service, the row z(s) of the transforms of an arrival's wait, by
 * phase, obeys z(s) (s I + D0 + D1 H(s)) = N(s). Here N(s) / s is the transform of the time until
 * service can start, over the time with no service, as in the Poisson decomposition.
 */
class PhasedSleepModel
{
  public:
    /// @throws std::invalid_argument as SleepModel does, or ModelTooLarge
    PhasedSleepModel(SleepQueue queue, const ArrivalLaw& law);

    /// @return the mean number of vacations in an idle period
    double GetMeanVacations() const;
    /// @return the mean idle period, without the warm-up
    double GetMeanIdle() const;
    /// @return the mean busy period
    double GetMeanBusy() const;
    /// @return the mean time from a packet's arrival to the end of its service
    double GetMeanSojourn() const;
    /// @return the probability that a sojourn is longer than @p time
    double GetSojournTail(double time) const;
    /// @return the mean number of packets that wait
    double GetMeanQueue() const;
    /// @return the mean integral of the queue length over an idle period's vacations
    double GetMeanBacklog() const;
    /// @return the share of time in each state
    ByRadioState GetShares() const;

  private:
    /// The vacations of one length.
    struct Stage
    {
        double listen;            //!< The listening window that opens each
        double sleep;             //!< The sleep window, or its mean
        Eigen::RowVectorXd count; //!< How many start in a second, by phase
    };

    /// @return the mean of exp(@p generator T) for the length T of a vacation of @p stage
    Eigen::MatrixXd Pass(const Eigen::MatrixXd& generator, const Stage& stage) const;

    /// @return the generator of the phase, as the work in the queue falls
    Eigen::MatrixXd SolveDescent() const;

    /// Set the stages, m_cycles and m_awake.
    void CountVacations();

    /// Set m_meanWait.
    void SolveMeanWait();

    /// @return the arrivals that come with no service under way and can start after over @p time
    double CountAwayBeyond(double time) const;

    SleepQueue m_queue;          //!< The settings
    PhasedArrivals m_arrivals;   //!< The arrivals
    double m_load;               //!< Share of time in service
    std::vector<Stage> m_stages; //!< The vacations
    Eigen::RowVectorXd m_cycles; //!< Busy periods that end in a second, by phase
    Eigen::RowVectorXd m_awake;  //!< Share of time awake and empty in class III, by phase
    double m_meanWait{0};        //!< The mean wait
};

} // namespace ns3::vacation

#endif // VACATION_PHASED_SLEEP_MODEL_H
