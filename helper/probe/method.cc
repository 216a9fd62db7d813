/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "method.h"

#include "model/policy/message-text.h"

namespace ns3::vacation
{

const char*
GetName(Basis basis)
{
    return std::array{"poisson", "markov", "trace"}.at(static_cast<int>(basis));
}

Method
ChooseMethod(const Probe& probe,
             uint32_t subject,
             const TrafficSurvey& survey,
             const Measurement& measurement,
             const Forecast& steady)
{
    // With fewer, gaps whose law is 0.14 from the exponential one still pass the tests.
    constexpr uint64_t MIN_TESTED_PACKETS = 200;

    Method method;
    method.reasons = survey.violations;
    if (survey.traffic && !probe.AssumesPoisson(subject, *survey.traffic))
    {
        method.basis = Basis::MARKOV;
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

    // What the steady-state model says of traffic that it does not fit is beside the point.
    if (method.trafficFits || !canReplay)
    {
        Append(method.reasons, steady.violations);
        Append(method.reasons, measurement.unsteady);
        for (const auto& obstacle : {steady.refusal, canReplay ? steady.tooLarge : ""})
        {
            if (!obstacle.empty())
            {
                method.reasons.push_back(
                    (canReplay ? "no steady state is solved: " : "no prediction: ") + obstacle);
            }
        }
    }
    Append(method.reasons, measurement.violations);

    // The values of an overloaded run say only how long it was, so none is called its prediction.
    if (!method.reasons.empty() && canReplay && !(method.trafficFits && steady.unstable))
    {
        method.basis = Basis::TRACE;
    }
    method.applies = method.reasons.empty() || method.basis == Basis::TRACE;
    return method;
}

} // namespace ns3::vacation
