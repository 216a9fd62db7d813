/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "polling-probe.h"

#include "../../model/analysis/reservation-process.h"
#include "../../model/policy/message-text.h"

#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::vacation
{

PollingProbe::PollingProbe(Ptr<GatedPollingQueueDisc> disc)
    : DiscProbe(disc),
      m_disc(disc)
{
    Listen(disc, "Gate", MakeCallback(&GateMeter::OnGate, &m_gates));
}

uint32_t
PollingProbe::GetNSubjects() const
{
    return Read<UintegerValue>(m_disc, "Stations").Get();
}

std::string
PollingProbe::GetName(uint32_t subject) const
{
    return Say("station ", subject);
}

std::optional<ShadowQueue::Service>
PollingProbe::GetShadowService(uint32_t subject, const Traffic& /* traffic */) const
{
    // The limit at the mean reservation is near enough to the mean limit.
    const GatedLimits limits = m_disc->GetLimits();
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
    return ShadowQueue::Service{
        DurationLaw::Constant(ToSeconds(Read<TimeValue>(m_disc, "Slot").Get()) * limits.GetSlots() /
                              limit),
        false};
}

Measurement
PollingProbe::Measure(uint32_t subject, const Questions& questions)
{
    const auto& watch = GetWatch(subject);
    Measurement measurement;
    measurement.AddTimes("wait", watch.delays, questions, watch.GetTransient());
    measurement.Add("mean_queue", "packets", watch.queue.GetMean(watch.GetTransient()));
    m_gates.Report(subject, measurement, watch.GetTransient());
    CheckDrops(subject, "", measurement);
    return measurement;
}

void
PollingProbe::Predict(uint32_t subject,
                      const Traffic& traffic,
                      const Questions& questions,
                      Forecast& forecast)
{
    const double slot = ToSeconds(Read<TimeValue>(m_disc, "Slot").Get());
    const double cycle = slot * Read<UintegerValue>(m_disc, "Slots").Get();
    if (!m_model)
    {
        m_model.emplace(m_disc->GetLimits(), slot, cycle);
    }
    if (const auto station = GateMeter::Predict(*m_model, subject, traffic.rate, cycle, forecast))
    {
        forecast.SetTimes(
            "wait",
            station->GetMeanWait(),
            [station](double wait) { return station->GetWaitTail(wait); },
            questions);
        forecast.Set("mean_queue", traffic.rate * station->GetMeanWait());
    }
}

} // namespace ns3::vacation
