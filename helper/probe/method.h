/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_METHOD_H
#define VACATION_METHOD_H

#include "helper/probe/probe.h"

namespace ns3::vacation
{

/// What a prediction is worked out from.
enum class Basis
{
    POISSON, //!< The steady state with Poisson arrivals
    MARKOV,  //!< The steady state with declared phases
    SAMPLED, //!< The recursion on a sample of the declared law
    TRACE    //!< The recursion on the traced arrivals
};

/// @return the key of @p basis in a report
const char* GetName(Basis basis);

/// How a subject is predicted.
struct Method
{
    Basis basis{Basis::POISSON};      //!< The best that fits, or else the nearest
    bool applies{true};               //!< Whether it fits
    bool trafficFits{true};           //!< Whether the arrivals are those of the steady-state model
    std::vector<std::string> reasons; //!< Why the steady-state model does not apply
};

/**
 * The one place that picks a method.
 *
 * @param probe the mechanism
 * @param subject the class or station
 * @param survey its traffic
 * @param measurement what happened that a method may not know of
 * @param steady what the steady-state model made of the settings; empty if it was not asked yet
 */
Method ChooseMethod(Probe& probe,
                    uint32_t subject,
                    const TrafficSurvey& survey,
                    const Measurement& measurement,
                    const Forecast& steady);

} // namespace ns3::vacation

#endif // VACATION_METHOD_H
