/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_METHOD_H
#define VACATION_METHOD_H

#include "model/prediction/mechanism.h"

namespace ns3::vacation
{

/// How a subject is predicted.
struct Method
{
    Basis basis{Basis::POISSON}; //!< The best that fits, or else the nearest
    bool applies{true};          //!< Whether it fits
    bool trafficFits{true};      //!< Whether the arrivals are those of the steady-state model
    Reasons reasons;             //!< Why that model does not apply
};

/**
 * The one place that picks a method.
 *
 * @param mechanism the settings
 * @param traffic the arrivals, and what the run has met
 * @param subject the class or station
 * @param questions what is asked
 * @param ofModel what the steady-state model made of the settings; empty if it was not asked yet
 */
Method ChooseMethod(const Mechanism& mechanism,
                    const Traffic& traffic,
                    uint32_t subject,
                    const Questions& questions,
                    const Reasons& ofModel);

} // namespace ns3::vacation

#endif // VACATION_METHOD_H
