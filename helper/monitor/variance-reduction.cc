/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "variance-reduction.h"

#include "ns3/pattern-source.h"
#include "ns3/poisson-source.h"

namespace ns3::vacation
{

void
StartVarianceReduction(const Mechanism& mechanism,
                       uint32_t subject,
                       const Flow& flow,
                       SubjectMonitor& monitor)
{
    const auto& traffic = flow.law;
    if (!(DynamicCast<PoissonSource>(monitor.source) ||
          DynamicCast<PatternSource>(monitor.source)) ||
        !traffic || !traffic->declared || !traffic->shape.empty())
    {
        monitor.noShadowBecause =
            "the traffic is not from a declared Poisson source with a known size law";
        return;
    }
    const auto service = mechanism.GetControl(subject, *traffic);
    if (!service)
    {
        monitor.noShadowBecause = "this mechanism has no control variate";
    }
    else if (!(traffic->rate * service->law.GetMean() < 1 - 1e-9))
    {
        monitor.noShadowBecause = "the control queue would be overloaded";
    }
    else
    {
        monitor.shadow.emplace(traffic->rate, *service);
    }
}

void
ApplyVarianceReduction(const SubjectMonitor& monitor,
                       const Flow& flow,
                       bool traced,
                       Measurement& measurement)
{
    const std::string obstacle = !monitor.shadow ? monitor.noShadowBecause
                                 : flow.reasons.Has({Reason::NOT_POISSON, Reason::CONTRADICTED})
                                     ? "the arrivals are not the declared Poisson process"
                                 : !monitor.drops.empty()
                                     ? "packets were dropped, so the control queue lacks them"
                                 : traced ? "the prediction is of this run's own packets"
                                          : "";
    if (!obstacle.empty())
    {
        measurement.notes.push_back("variance reduction is off: " + obstacle);
    }
    else if (monitor.shadow)
    {
        *measurement.Find(measurement.main) = monitor.shadow->GetMean();
    }
}

} // namespace ns3::vacation
