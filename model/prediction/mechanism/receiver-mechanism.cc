/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "receiver-mechanism.h"

#include "model/policy/message-text.h"
#include "model/prediction/meter/sleep-meter.h"

#include <iomanip>

namespace ns3::vacation
{

std::unique_ptr<ClassMeter>
ReceiverMechanism::CreateMeter(uint32_t /* subject */, QueueMeter& queue) const
{
    return std::make_unique<SleepMeter>(queue, *this);
}

double
ReceiverMechanism::GetLoad(uint32_t /* subject */, const Arrivals& law) const
{
    return law.rate * GetServiceLaw(law).GetMean();
}

std::optional<ShadowQueue::Service>
ReceiverMechanism::GetControl(uint32_t /* subject */, const Arrivals& law) const
{
    return servesInSlots ? std::nullopt
                         : std::optional(ShadowQueue::Service{GetServiceLaw(law), true});
}

bool
ReceiverMechanism::CheckLoad(const Arrivals& law,
                             const Questions& questions,
                             Forecast& forecast) const
{
    const double load = GetLoad(0, law);
    if (!forecast.CheckLoad(load, questions))
    {
        return false;
    }
    // The wait grows as 1 / (1 - load), and so does any error of the load.
    forecast.tolerance = law.sizeBias / (1 - load);
    if (forecast.tolerance > 1e-3)
    {
        forecast.notes.push_back(
            Say("the values are for exponential sizes, which UDP packets only come near; at this "
                "load the clamped sizes move the simulation by about ",
                std::setprecision(2),
                100 * forecast.tolerance,
                "%"));
    }
    return true;
}

} // namespace ns3::vacation
