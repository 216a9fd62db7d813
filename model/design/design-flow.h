/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DESIGN_FLOW_H
#define VACATION_DESIGN_FLOW_H

// What the designs share: their traffic as the engine takes it, and the reading of its answers.

#include "model/prediction/predict.h"

#include "ns3/arrival-trace.h"

namespace ns3::vacation
{

/// @return the flow of @p rate packets a second by @p law, with @p sizes in bytes
Flow ToFlow(const ArrivalLaw& law, double rate, const DurationLaw& sizes);

/// @return the flow of @p trace @throws std::invalid_argument if it is empty or out of order
Flow ToFlow(const std::shared_ptr<const ArrivalTrace>& trace);

/// @return the link of @p trace; with none, one on which a byte takes a tick
LinkTiming ToLink(const std::shared_ptr<const ArrivalTrace>& trace);

/// @return the sizes that take the seconds of @p services on a link on which a byte takes a tick
DurationLaw ToSizes(const DurationLaw& services);

/// @return the questions of a search's step, which asks for the quantiles among @p limits
Questions Ask(Questions::Scope scope, const std::vector<Limit>& limits);

/// @return whether @p forecast keeps the limits of @p questions; after a first look, whether it may
bool Allows(const Forecast& forecast, const Questions& questions);

/// @return the value of @p metric from the worst start; infinite if there is none
double GetWorst(const Forecast& forecast, const Metric& metric);

/// @return whether chance has a part in @p forecast of @p mechanism
bool IsSampled(const Forecast& forecast, const Mechanism& mechanism);

} // namespace ns3::vacation

#endif // VACATION_DESIGN_FLOW_H
