/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ARRIVAL_LAW_H
#define VACATION_ARRIVAL_LAW_H

#include "ns3/phase-chain.h"

namespace ns3::vacation
{

/// The shape of a stream of arrivals. Its mean rate is given apart from it.
class ArrivalLaw
{
  public:
    /// The kinds of law.
    enum Shape
    {
        POISSON,  //!< Exponential gaps
        PERIODIC, //!< Constant gaps
        ERLANG,   //!< Gaps of several exponential stages
        BURSTS,   //!< Poisson while on, with exponential on and off times
        ON_OFF,   //!< Evenly spaced in on-time, with exponential on and off times
        MARKOV    //!< Any Markovian arrival process
    };

    /// The matrices of a Markovian arrival process, in events a second.
    struct Rates
    {
        RowMajor hidden;                //!< D0: changes of phase with no arrival
        RowMajor arriving;              //!< D1: those with an arrival
        std::vector<double> stationary; //!< The share of time in each phase
    };

    /// Make the Poisson law. The makers below throw std::invalid_argument for bad values.
    ArrivalLaw() = default;

    /// @return constant gaps
    static ArrivalLaw Periodic();
    /// @return gaps of @p stages exponential stages
    static ArrivalLaw Erlang(uint32_t stages);
    /// @return Poisson bursts, with @p on and @p off seconds on average
    static ArrivalLaw Bursts(double on, double off);
    /// @return evenly spaced packets in on-time, with @p on and @p off seconds on average
    static ArrivalLaw OnOff(double on, double off);
    /// @return the process of the matrices @p hidden and @p arriving, in any unit of time
    static ArrivalLaw Markov(RowMajor hidden, RowMajor arriving);

    /// @return the kind
    Shape GetShape() const;
    /// @return the mean seconds on, for BURSTS and ON_OFF
    double GetOn() const;
    /// @return the mean seconds off
    double GetOff() const;
    /// @return the number of phases, or zero if the law is not Markovian
    std::size_t GetNPhases() const;
    /// @return the matrices of a Markovian law at @p rate packets a second
    Rates GetRates(double rate) const;

    /// @return the random events for each packet at @p rate @throws std::invalid_argument past 10^6
    double CountSteps(double rate) const;

  private:
    Shape m_shape{POISSON};       //!< The kind
    double m_on{0};               //!< Mean seconds on
    double m_off{0};              //!< Mean seconds off
    Rates m_unit{{-1}, {1}, {1}}; //!< The matrices at a rate of 1, if they scale with it
};

} // namespace ns3::vacation

#endif // VACATION_ARRIVAL_LAW_H
