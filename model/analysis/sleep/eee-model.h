/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_EEE_MODEL_H
#define VACATION_EEE_MODEL_H

#include "ns3/duration-law.h"
#include "ns3/radio-state.h"

#include <cstdint>

namespace ns3::vacation
{

/// An Ethernet link with Poisson frames, which wakes when so many wait. Times are in seconds.
struct EeeQueue
{
    double arrivalRate;  //!< Frames a second
    DurationLaw service; //!< Transmission time
    double toSleep;      //!< T_s
    double warmUp;       //!< T_w
    uint32_t wakeCount;  //!< N
};

/// The means of its steady state.
struct EeeMeans
{
    double sojourn;      //!< From a frame's arrival to the end of its service
    double queue;        //!< The frames that wait
    double sleeps;       //!< The probability that a cycle gets as far as sleep
    double idle;         //!< From an empty queue to the warm-up
    double busy;         //!< The busy period
    double backlog;      //!< The waiting, summed over frames, before the warm-up
    double cycle;        //!< From one empty queue to the next
    ByRadioState shares; //!< Of the time
};

/// @return the exact means of @p queue, whose load is below 1
EeeMeans SolveEee(const EeeQueue& queue);

} // namespace ns3::vacation

#endif // VACATION_EEE_MODEL_H
