/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "method.h"

#include "model/policy/message-text.h"

#include <cmath>

namespace ns3::vacation
{

const char*
GetName(Basis basis)
{
    return std::array{"poisson", "markov", "sampled", "trace"}.at(static_cast<int>(basis));
}

Method
ChooseMethod(Probe& probe,
             uint32_t subject,
             const TrafficSurvey& survey,
             const Measurement& measurement,
             const Forecast& steady)
{
    // With fewer, gaps whose law is 0.14 from the exponential one still pass the tests.
    constexpr uint64_t MIN_TESTED_PACKETS = 200;

    const bool isShaped = survey.traffic && !survey.traffic->shape.empty();
    Method method;
    method.reasons = survey.violations;
    if (survey.traffic && !probe.AssumesPoisson(subject, *survey.traffic))
    {
        method.basis = Basis::MARKOV;
    }
    else if (isShaped)
    {
        method.reasons.push_back("the arrivals are not Poisson: they are " + survey.traffic->shape);
    }
    else if (!survey.notPoisson.empty())
    {
        method.reasons.push_back("the arrivals are not Poisson: " + Join(survey.notPoisson, "; "));
    }

    const bool canReplay = probe.CanReplay(subject, survey) && measurement.violations.empty();
    const bool rateIsDeclared = survey.traffic && survey.traffic->rateError == 0;
    if (method.reasons.empty() && canReplay && !rateIsDeclared &&
        (survey.replay || survey.packets < MIN_TESTED_PACKETS))
    {
        method.reasons.emplace_back(survey.replay
                                        ? "the arrivals are those of a capture"
                                        : "too few packets came to tell whether they are Poisson");
    }
    method.trafficFits = method.reasons.empty();

    // A sample knows the declared law and the settings, and nothing of what else the run met.
    bool canSample = survey.traffic && survey.traffic->declared &&
                     (isShaped || survey.notPoisson.empty()) && survey.violations.empty() &&
                     measurement.violations.empty() && measurement.unsteady.empty() &&
                     !(method.trafficFits && steady.unstable) && probe.CanSample(subject);
    const bool hasObstacle =
        !steady.violations.empty() || !steady.refusal.empty() || !steady.tooLarge.empty();
    if (canSample && (!method.trafficFits || hasObstacle) &&
        std::isinf(probe.Recall(subject, survey).queueing))
    {
        canSample = false;
        method.reasons.emplace_back("the load is 1 or more, so there is no steady state");
    }
    const bool canRecur = canReplay || canSample;

    // What the steady-state model says of traffic that it does not fit is beside the point.
    if (method.trafficFits || !canRecur)
    {
        Append(method.reasons, steady.violations);
        Append(method.reasons, measurement.unsteady);
        for (const auto& obstacle : {steady.refusal, canRecur ? steady.tooLarge : ""})
        {
            if (!obstacle.empty())
            {
                method.reasons.push_back(
                    (canRecur ? "no steady state is solved: " : "no prediction: ") + obstacle);
            }
        }
    }
    Append(method.reasons, measurement.violations);

    // The values of an overloaded run say only how long it was, so none is called its prediction.
    const bool recurs =
        !method.reasons.empty() && canRecur && !(method.trafficFits && steady.unstable);
    if (recurs)
    {
        method.basis = canSample ? Basis::SAMPLED : Basis::TRACE;
    }
    method.applies = method.reasons.empty() || recurs;
    return method;
}

} // namespace ns3::vacation
