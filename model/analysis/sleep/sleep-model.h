/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_MODEL_H
#define VACATION_SLEEP_MODEL_H

#include "ns3/duration-law.h"
#include "ns3/radio-profile.h"
#include "ns3/sleep-windows.h"

namespace ns3::vacation
{

/// A sleeping receiver with Poisson arrivals, in continuous time. Times are in seconds.
struct SleepQueue
{
    double arrivalRate{0};          //!< Packets a second
    DurationLaw service;            //!< Transmission time
    SleepWindows windows;           //!< The windows, or their means
    bool exponentialWindows{false}; //!< Whether each window is exponential
    double listen{0};               //!< Listening window T_l
    double warmUp{0};               //!< Warm-up T_w
    ByRadioState power;             //!< Watts in each state
    double idleTimer{0};            //!< The time awake after the queue empties
    RadioProfile radio{};           //!< What the radio costs besides its power
};

/**
 * The exact steady state of the M/G/1 queue with the repeated, unequal vacations of Alouf, Altman
 * and Azad, and of its variants for class III and for an idle timer.
 */
class SleepModel
{
  public:
    /// @throws std::invalid_argument for bad settings or a load of 1 or more
    explicit SleepModel(SleepQueue queue);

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

    /// @return the part of that tail which sleep alone causes; a cheap lower bound of it
    double GetAwayTail(double time) const;

    /// @return the quantile of order @p probability of the sojourn
    double GetSojournQuantile(double probability) const;

    /// @return the mean number of packets that wait, without the one in service
    double GetMeanQueue() const;

    /// @return the mean integral E[A] of the queue length over an idle period's vacations
    double GetMeanBacklog() const;

    /// @return the share of time in each state
    ByRadioState GetShares() const;

    /// @return the radio's mean tally in a second
    RadioTally GetTally() const;
    /// @return the mean power
    double GetEnergyRate() const;

    /// @return the share of energy that sleep saves
    double GetEnergyGain() const;

    /// @return E[A] by the paper's eq. 21, which is wrong for random windows
    double GetPublishedBacklog() const;

    /// @return the mean sojourn by the paper's eq. 27, with eq. 21 in it
    double GetPublishedSojourn() const;

  private:
    /// The vacations of one length.
    struct Stage
    {
        double listen; //!< The listening window that opens each
        double sleep;  //!< The sleep window, or its mean
        double count;  //!< Their mean number in an idle period
        double ending; //!< The probability that one sees an arrival
    };

    /// @return the mean time in a cycle without service
    double GetMeanAway() const;

    SleepQueue m_queue;          //!< The settings
    double m_load;               //!< Share of time in service
    std::vector<Stage> m_stages; //!< The vacations
    double m_vacationTime{0};    //!< Mean sum E[I] of an idle period's vacations
    double m_vacationSquares{0}; //!< Mean sum E[I_a] of their squares
    double m_awakeTime{0};       //!< Mean time awake and empty in a cycle
    double m_sleepChance{1};     //!< The probability that a cycle outlasts the idle timer
};

} // namespace ns3::vacation

#endif // VACATION_SLEEP_MODEL_H
