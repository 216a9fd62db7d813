/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "arrivals.h"

#include "model/analysis/arrivals/arrival-sample.h"
#include "model/analysis/arrivals/phased-arrivals.h"
#include "model/policy/message-text.h"

namespace ns3::vacation
{

void
Arrivals::SetLaw(const ArrivalLaw& declaredLaw, const std::string& name)
{
    law = declaredLaw;
    repeats = law.GetShape() == ArrivalLaw::PERIODIC;
    // Smooth traffic is given the memory of Poisson traffic, which errs on the safe side.
    dispersion = std::max(1.0, GetDispersion(law, rate));
    shape = law.GetNPhases() == 1 ? ""
            : law.GetShape() == ArrivalLaw::MARKOV
                ? Say("a Markovian process of ", law.GetNPhases(), " phases")
                : name;
}

bool
Arrivals::IsMarkovian() const
{
    return law.GetShape() != ArrivalLaw::POISSON && law.GetNPhases() > 0 &&
           law.GetNPhases() <= PhasedArrivals::MAX_PHASES;
}

Arrivals
Arrivals::AsPoisson() const
{
    return {rate, size, rateError, sizeError, declared, sizeBias};
}

} // namespace ns3::vacation
