/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "variance-reduction.h"

#include "ns3/pattern-source.h"
#include "ns3/poisson-source.h"

namespace ns3::vacation
{

void
StartVarianceReduction(Probe& probe, uint32_t subject)
{
    auto& watch = probe.GetWatch(subject);
    const auto traffic =
        DynamicCast<PoissonSource>(watch.source) || DynamicCast<PatternSource>(watch.source)
            ? TrafficSurvey(watch).traffic
            : std::nullopt;
    if (!traffic || !traffic->declared || !traffic->shape.empty())
    {
        watch.noShadowBecause =
            "the traffic is not from a declared Poisson source with a known size law";
        return;
    }
    const auto service = probe.GetShadowService(subject, *traffic);
    if (!service)
    {
        watch.noShadowBecause = "this mechanism has no control variate";
    }
    else if (!(traffic->rate * service->law.GetMean() < 1 - 1e-9))
    {
        watch.noShadowBecause = "the control queue would be overloaded";
    }
    else
    {
        watch.shadow.emplace(traffic->rate, *service);
    }
}

void
ApplyVarianceReduction(const SubjectWatch& watch,
                       const TrafficSurvey& survey,
                       bool traced,
                       Measurement& measurement)
{
    const std::string obstacle = !watch.shadow ? watch.noShadowBecause
                                 : !survey.notPoisson.empty() || !survey.violations.empty()
                                     ? "the arrivals are not the declared Poisson process"
                                 : !watch.drops.empty()
                                     ? "packets were dropped, so the control queue lacks them"
                                 : traced ? "the prediction is of this run's own packets"
                                          : "";
    if (!obstacle.empty())
    {
        measurement.notes.push_back("variance reduction is off: " + obstacle);
    }
    else if (watch.shadow)
    {
        measurement.entries.front().estimate = watch.shadow->GetMean();
    }
}

} // namespace ns3::vacation
