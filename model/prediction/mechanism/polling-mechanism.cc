/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "polling-mechanism.h"

#include "model/analysis/polling/polling-bound.h"
#include "model/analysis/polling/reservation-process.h"
#include "model/analysis/recursion/own-draws.h"
#include "model/analysis/run-length/queue-memories.h"
#include "model/prediction/meter/gate-meter.h"

namespace ns3::vacation
{

std::unique_ptr<ClassMeter>
PollingMechanism::CreateMeter(uint32_t /* subject */, QueueMeter& queue) const
{
    return std::make_unique<PollingMeter>(queue);
}

void
PollingMechanism::Solve(uint32_t subject,
                        const Arrivals& law,
                        const Traffic& /* traffic */,
                        const Questions& questions,
                        Forecast& forecast) const
{
    if (law.declared && GetServiceLaw(law).GetGreatest() > ToSeconds(slot))
    {
        forecast.reasons.Add(Reason::OUTSIDE_MODEL,
                             "some packets take longer to send than a slot lasts");
        return;
    }
    if (const auto station =
            GateMeter::Predict(GetModel(), subject, law, GetCycle(), questions, forecast))
    {
        forecast.SetTimes(
            metric::WAIT,
            station->GetMeanWait(),
            [station](double wait) { return station->GetWaitTail(wait); },
            questions);
        forecast.Set(metric::MEAN_QUEUE, law.rate * station->GetMeanWait());
    }
}

QueueMemory
PollingMechanism::GetMemory(uint32_t subject,
                            const Arrivals& law,
                            const Traffic& /* traffic */) const
{
    return GetPollingMemory(limits, subject, GetModel().GetMeanLimit(subject), GetCycle(), law);
}

double
PollingMechanism::GetLoad(uint32_t subject, const Arrivals& law) const
{
    return law.rate * GetCycle() / GetModel().GetMeanLimit(subject);
}

std::unique_ptr<Recursion>
PollingMechanism::CreateRecursion(const std::vector<QueueListener*>& listeners,
                                  DrawSource& draws) const
{
    return OnLink(std::make_unique<PollingRecursion>(limits, slot, start, listeners, draws));
}

std::unique_ptr<DrawSource>
PollingMechanism::CreateDraws(uint64_t seed) const
{
    return std::make_unique<ReservationDraws>(limits, seed, true);
}

std::unique_ptr<WorstCase>
PollingMechanism::CreateWorstCase(uint32_t subject, bool /* withMeans */) const
{
    // A limit that can be zero can stay so for any number of cycles.
    return GetRange(subject).leastLimit == 0
               ? nullptr
               : std::make_unique<PollingWorstCase>(GetRange(subject), slot, limits.GetSlots());
}

std::optional<ShadowQueue::Service>
PollingMechanism::GetControl(uint32_t subject, const Arrivals& /* law */) const
{
    // The limit at the mean reservation is near enough to the mean limit.
    double reserved = 0;
    for (const auto& reservation : limits.GetReservations())
    {
        reserved += GetMeanSlots(reservation);
    }
    const double above = reserved - std::floor(reserved);
    const double limit =
        (1 - above) * limits.GetLimit(subject, std::floor(reserved)) +
        above * limits.GetLimit(subject, std::min<double>(limits.GetSlots(), std::ceil(reserved)));
    if (limit == 0)
    {
        return std::nullopt;
    }
    return ShadowQueue::Service{DurationLaw::Constant(GetCycle() / limit), false};
}

Mechanism::Starts
PollingMechanism::GetStarts(uint32_t /* subject */) const
{
    return {slot * limits.GetSlots(), true};
}

PollingMechanism::PollingMechanism(GatedLimits rule, Ticks slotLength, Ticks firstGate)
    : limits(std::move(rule)),
      slot(slotLength),
      start(firstGate)
{
    coupling = SHARED_DRAWS;
    servesInSlots = true;
}

double
PollingMechanism::GetCycle() const
{
    return ToSeconds(slot) * limits.GetSlots();
}

const PollingModel&
PollingMechanism::GetModel() const
{
    return m_model ? *m_model : m_model.emplace(limits, ToSeconds(slot), GetCycle());
}

const SlotRange&
PollingMechanism::GetRange(uint32_t subject) const
{
    if (m_ranges.empty())
    {
        m_ranges = GetSlotRanges(limits);
    }
    return m_ranges.at(subject);
}

} // namespace ns3::vacation
