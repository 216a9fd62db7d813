/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SHADOW_QUEUE_H
#define VACATION_SHADOW_QUEUE_H

#include "model/statistics/controlled-mean.h"

#include "ns3/duration-law.h"
#include "ns3/nstime.h"

namespace ns3::vacation
{

/**
 * A control variate: a queue with no vacations that gets the same Poisson arrivals.
 *
 * Its mean wait is known from the Pollaczek-Khinchine formula, whatever its service time is. So it
 * takes nothing from the model under test, and it helps as far as its load is the real queue's.
 */
class ShadowQueue
{
  public:
    /// How the shadow serves.
    struct Service
    {
        DurationLaw law; //!< The law of its service time
        bool mirrors;    //!< Whether each is the real packet's; if not, it is the law's mean
    };

    /// @param rate the declared packets a second @param service how it serves, at a load below 1
    ShadowQueue(double rate, const Service& service);

    /// Add a packet, in order of arrival, with the @p delay and @p service that it really had.
    void Add(Time arrival, double delay, double service);

    /// @return the mean of the real delays
    Estimate GetMean() const;

  private:
    Service m_service;     //!< How it serves
    double m_meanWait;     //!< Its true mean wait
    Time m_lastArrival;    //!< The last packet's arrival
    double m_backlog{0};   //!< Its work just after that
    ControlledMean m_mean; //!< The real delays and its waits
};

} // namespace ns3::vacation

#endif // VACATION_SHADOW_QUEUE_H
