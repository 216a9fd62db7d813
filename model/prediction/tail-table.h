/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TAIL_TABLE_H
#define VACATION_TAIL_TABLE_H

#include "model/prediction/forecast.h"

namespace ns3::vacation
{

/**
 * Tabulate a simulated tail beside a predicted one, on a round grid that covers 99.9% of them.
 * @param spread the simulated values
 * @param transient whether the start of the run is left out
 * @param tail the prediction, or null
 * @param fits whether the prediction applies
 * @param replayed whether it is of this run's own arrivals, and so differs from run to run
 */
std::optional<Report::Distribution> TabulateTail(const Measurement::Spread& spread,
                                                 Transient transient,
                                                 const Forecast::Tail* tail,
                                                 bool fits,
                                                 bool replayed);

} // namespace ns3::vacation

#endif // VACATION_TAIL_TABLE_H
