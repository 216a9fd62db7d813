/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-class.h"

#include "model/analysis/numerics/progress.h"
#include "model/analysis/numerics/root-search.h"
#include "model/prediction/mechanism/cycle-mechanism.h"

namespace ns3::vacation
{

namespace
{

Flow
DescribeDemand(const CycleDesign::Demand& demand)
{
    if (demand.trace)
    {
        return ToFlow(demand.trace);
    }
    auto atoms = demand.services.value_or(DurationLaw::Constant(demand.service)).GetAtoms();
    if (atoms.empty())
    {
        throw std::invalid_argument("a cycle design needs its transmission times as a list");
    }
    for (auto& atom : atoms)
    {
        atom.value = std::max<Ticks>(1, ToTicks(atom.value)); // Whole packets must fill a window.
    }
    return ToFlow(demand.law, demand.arrivalRate, DurationLaw::Discrete(atoms));
}

} // namespace

CycleClass::CycleClass(const CycleDesign::Demand& itsDemand, uint32_t itsMaxBuffer)
    : demand(itsDemand),
      maxBuffer(itsMaxBuffer),
      traffic{{DescribeDemand(itsDemand)}}
{
}

std::vector<Limit>
CycleClass::ListLimits(uint32_t buffer) const
{
    std::vector<Limit> limits{{metric::LOSS, demand.maxLoss}};
    if (std::isfinite(demand.worstWait))
    {
        limits = {{metric::MAX_WAIT, demand.worstWait}, {metric::MAX_QUEUE, 1.0 * buffer}};
    }
    if (std::isfinite(demand.maxWait))
    {
        limits.push_back({metric::MEAN_WAIT, demand.maxWait});
    }
    return limits;
}

Forecast
CycleClass::Predict(Ticks window, Ticks period, uint32_t buffer, const Questions& questions) const
{
    Progress::Pulse();
    CycleMechanism mechanism;
    mechanism.classes = {{window, period, 0, buffer}};
    mechanism.link = ToLink(demand.trace);
    return vacation::Predict(mechanism, traffic, questions)[0];
}

bool
CycleClass::Allows(Ticks window, Ticks period, uint32_t buffer, Questions::Scope scope) const
{
    const Questions questions = Ask(scope, ListLimits(buffer));
    return vacation::Allows(Predict(window, period, buffer, questions), questions);
}

uint32_t
CycleClass::FindBuffer(Ticks window, Ticks period, uint32_t enough) const
{
    const Flow& flow = traffic.flows[0];
    if (!flow.startIsKnown)
    {
        // Only the bound loses nothing from the starts that are not tried.
        const double bound =
            GetWorst(Predict(window,
                             period,
                             enough,
                             Ask(Questions::LIMITS, {{metric::MAX_QUEUE, HUGE_VAL}})),
                     metric::MAX_QUEUE);
        if (bound <= enough &&
            (std::isfinite(demand.worstWait) || flow.packets * demand.maxLoss < 1))
        {
            return bound;
        }
        enough = std::min<double>(enough, bound);
    }
    return FindFirst(
               [&](uint32_t buffer) { return Allows(window, period, buffer, Questions::LIMITS); },
               1,
               enough)
        .value_or(enough);
}

} // namespace ns3::vacation
