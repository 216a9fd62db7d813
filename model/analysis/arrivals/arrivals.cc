/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "arrivals.h"

#include "model/analysis/arrivals/phased-arrivals.h"

namespace ns3::vacation
{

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
