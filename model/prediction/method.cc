/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "method.h"

#include "model/prediction/run-length-check.h"

#include <cmath>

namespace ns3::vacation
{

namespace
{

/// @return whether the recursion may be trusted with no run to show that it is the mechanism's
bool
CanForesee(const Mechanism& mechanism, uint32_t subject)
{
    return mechanism.CanRecur(subject) && mechanism.unknownSettings.empty();
}

/// @return whether a subject's packets are known, or can be drawn beside a capture to hold a limit
bool
CanReplay(const Mechanism& mechanism,
          const Traffic& traffic,
          uint32_t subject,
          const Questions& questions)
{
    const Flow& flow = traffic.flows[subject];
    if (flow.hasRun)
    {
        return traffic.followed != nullptr;
    }
    const bool joinsCapture =
        mechanism.coupling == Mechanism::STRONG &&
        (!questions.limits.empty() || !mechanism.hasModel) && flow.FollowsItsLaw() &&
        std::any_of(traffic.flows.begin(), traffic.flows.end(), std::mem_fn(&Flow::IsAhead));
    return ((flow.IsAhead() && flow.packets > 0) || joinsCapture) && CanForesee(mechanism, subject);
}

/// @return whether the mechanism's rule and its random values are known well enough for a sample
bool
CanSample(const Mechanism& mechanism, const Traffic& traffic, uint32_t subject)
{
    const auto isKnown = [](const Flow& flow) {
        return flow.law && flow.law->declared ? flow.FollowsItsLaw() : flow.packets == 0;
    };
    // Only a run's own arrivals tell where traffic that repeats has met the mechanism.
    const Flow& own = traffic.flows[subject];
    if (!CanForesee(mechanism, subject) || (own.law->repeats && !own.startIsKnown && own.hasRun))
    {
        return false;
    }
    for (uint32_t i = 0; mechanism.coupling == Mechanism::STRONG && i < traffic.flows.size(); ++i)
    {
        if (mechanism.IsMovedBy(subject, i) && !isKnown(traffic.flows[i]))
        {
            return false;
        }
    }
    try
    {
        mechanism.CreateDraws(0);
        return true;
    }
    catch (const std::invalid_argument&)
    {
        return false;
    }
}

/// Set the basis of the model that is nearest to @p flow, and what speaks against it.
void
JudgeArrivals(const Mechanism& mechanism, const Flow& flow, bool canReplay, Method& method)
{
    // With fewer, gaps whose law is 0.14 from the exponential one still pass the tests.
    constexpr uint64_t MIN_TESTED_PACKETS = 200;

    method.reasons.Take(flow.reasons, {Reason::CONTRADICTED});
    if (!mechanism.hasModel)
    {
        // The choice lies between a sample and a replay, whatever the shape.
        method.trafficFits = method.reasons.empty() && flow.FollowsItsLaw();
        method.reasons.Add(Reason::OUTSIDE_MODEL, "");
        return;
    }
    if (flow.law && mechanism.TakesShape(*flow.law))
    {
        method.basis = Basis::MARKOV;
    }
    else if (flow.law && !flow.law->shape.empty())
    {
        method.reasons.Add(Reason::NOT_POISSON, "they are " + flow.law->shape);
    }
    else
    {
        method.reasons.Take(flow.reasons, {Reason::NOT_POISSON});
    }

    const bool rateIsDeclared = flow.law && flow.law->rateError == 0;
    if (method.reasons.empty() && canReplay && !rateIsDeclared &&
        (flow.isRecorded || flow.packets < MIN_TESTED_PACKETS))
    {
        method.reasons.Add(Reason::UNTESTED,
                           flow.isRecorded
                               ? "the arrivals are those of a capture"
                               : "too few packets came to tell whether they are Poisson");
    }
    method.trafficFits = method.reasons.empty();
}

} // namespace

Method
ChooseMethod(const Mechanism& mechanism,
             const Traffic& traffic,
             uint32_t subject,
             const Questions& questions,
             const Reasons& ofModel)
{
    const Flow& flow = traffic.flows[subject];
    const bool keepsRule = !flow.reasons.Has({Reason::OUTSIDE_RULE});
    const bool canReplay = keepsRule && CanReplay(mechanism, traffic, subject, questions);
    Method method;
    JudgeArrivals(mechanism, flow, canReplay, method);

    // The values of an overloaded run say only how long it was, so none is called its prediction.
    const bool isOverloaded = method.trafficFits && ofModel.Has({Reason::OVERLOAD});
    const bool needsRecursion = !method.trafficFits || !ofModel.empty() || !mechanism.hasModel;

    // A sample knows the declared law and the settings, and nothing of what else the run met.
    bool canSample = needsRecursion && flow.FollowsItsLaw() && keepsRule && !isOverloaded &&
                     !flow.reasons.Has({Reason::UNSTEADY_RUN}) &&
                     CanSample(mechanism, traffic, subject);
    if (canSample && !questions.IsSearch() &&
        std::isinf(FindMemory(mechanism, traffic, subject).queueing))
    {
        canSample = false;
        method.reasons.Add(Reason::OVERLOAD, "the load is 1 or more, so there is no steady state");
    }
    const bool canRecur = canReplay || canSample;

    // What the steady-state model says of traffic that it does not fit is beside the point.
    if (method.trafficFits || !canRecur)
    {
        method.reasons.Take(ofModel, {Reason::OUTSIDE_MODEL});
        if (!method.reasons.Has({Reason::OVERLOAD}))
        {
            method.reasons.Take(ofModel, {Reason::OVERLOAD});
        }
        method.reasons.Take(flow.reasons, {Reason::UNSTEADY_RUN});
        method.reasons.Take(ofModel, {Reason::UNKNOWN_SETTING});
    }
    if (method.trafficFits)
    {
        method.reasons.Take(ofModel, {Reason::TOO_LARGE});
    }
    method.reasons.Take(flow.reasons, {Reason::OUTSIDE_RULE});

    const bool recurs = !method.reasons.empty() && canRecur && !isOverloaded;
    if (recurs)
    {
        method.basis = canSample ? Basis::SAMPLED : Basis::TRACE;
    }
    method.applies = method.reasons.empty() || recurs;
    return method;
}

} // namespace ns3::vacation
