/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_QUESTIONS_H
#define VACATION_QUESTIONS_H

#include "model/statistics/metric.h"

#include <vector>

namespace ns3::vacation
{

/// The most that a metric may be.
struct Limit
{
    Metric metric; //!< The metric
    double most;   //!< Its limit
};

/// What is asked of a prediction or a measurement.
struct Questions
{
    /// How much of the work is wanted.
    enum Scope
    {
        ALL,       //!< A report's values
        BASELINE,  //!< The model's values to stand beside others, if they come quickly
        METHOD,    //!< No value, but how the traffic would be predicted
        LIMITS,    //!< Whether the limits are kept; the work ends as soon as that is known
        FIRST_LOOK //!< The same from one start or a short sample, which can only rule out
    };

    /// @return whether it is a step of a search
    bool IsSearch() const
    {
        return scope >= LIMITS;
    }

    std::vector<double> quantiles{0.95, 0.99}; //!< Orders of the quantiles
    std::optional<double> lossTarget{};        //!< Loss for which a buffer is sized
    Scope scope{ALL};                          //!< How much is wanted
    std::vector<Limit> limits{};               //!< Those of a search, for each subject
    double packets{3e5};         //!< The sample that a search may spend on a close call
    bool fromFirstPacket{false}; //!< Whether a capture's energy leaves out the time before it
};

} // namespace ns3::vacation

#endif // VACATION_QUESTIONS_H
