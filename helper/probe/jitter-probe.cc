/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "jitter-probe.h"

#include "../../model/analysis/count-law.h"
#include "../../model/policy/message-text.h"

#include "ns3/jitter-model.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::vacation
{

JitterProbe::JitterProbe(Ptr<JitterBufferQueueDisc> disc)
    : DiscProbe(disc),
      m_disc(disc)
{
    Listen(disc, "Arrival", MakeCallback(&JitterProbe::OnArrival, this));
    Listen(disc, "Departure", MakeCallback(&JitterProbe::OnDeparture, this));
    Listen(disc, "Overflow", MakeCallback(&JitterProbe::OnOverflow, this));
}

uint32_t
JitterProbe::GetNSubjects() const
{
    return m_hasBackground ? 2 : 1;
}

bool
JitterProbe::AssumesPoisson(uint32_t subject, const Traffic& /* traffic */) const
{
    return subject == 0;
}

void
JitterProbe::OnArrival(uint32_t subject, Ptr<const QueueDiscItem> /* item */)
{
    if (subject != 0)
    {
        m_hasBackground = true;
        return;
    }
    const Time now = Simulator::Now();
    if (m_lastArrival)
    {
        m_gapsIn.Add(ToSeconds(now - *m_lastArrival));
        m_underruns += m_held == 0;
    }
    m_lastArrival = now;
    m_seen.Add(m_held++);
}

void
JitterProbe::OnOverflow(Ptr<const QueueDiscItem> /* item */)
{
    --m_held;
}

void
JitterProbe::OnDeparture(Time gap, Time late)
{
    --m_held;
    m_late += !late.IsZero();
    if (!gap.IsZero())
    {
        m_gapsOut.Add(ToSeconds(gap));
        m_gaps.Add(ToSeconds(gap));
    }
}

Measurement
JitterProbe::Measure(uint32_t subject, const Questions& questions)
{
    const auto& watch = GetWatch(subject);
    const Transient transient = watch.GetTransient();
    Measurement measurement;
    if (subject == 0)
    {
        measurement.Add("idt_variance", "s^2", m_gapsOut.GetVariance(transient));
        measurement.Add("iat_variance", "s^2", m_gapsIn.GetVariance(transient));
        measurement.Add("idt_mean", "s", m_gaps.GetMean(transient));
        measurement.spreads.push_back({"idt", "s", &m_gaps});
        measurement.spreads.push_back({"queue", "packets", &m_seen});
        measurement.counts.emplace_back("emptied", m_underruns);
        if (m_late > 0)
        {
            measurement.violations.push_back(Say(
                m_late,
                " departures waited for the link, which is slower than the shortest intervals"));
        }
    }
    measurement.AddTimes("wait", watch.delays, questions, transient);
    measurement.Add("loss", "1", watch.losses.GetRareShare(transient));
    CheckDrops(subject, JitterBufferQueueDisc::BUFFER_FULL_DROP, measurement);
    return measurement;
}

void
JitterProbe::Predict(uint32_t subject,
                     const Traffic& traffic,
                     const Questions& /* questions */,
                     Forecast& forecast)
{
    if (subject != 0)
    {
        return;
    }
    const auto vacation = ReadVariable(m_disc, "Vacation");
    if (Read<UintegerValue>(m_disc, "PreFill").Get() > 1)
    {
        throw std::invalid_argument("the model has no pre-fill");
    }
    const JitterModel model({traffic.rate,
                             m_disc->GetIntervals(),
                             static_cast<uint32_t>(Read<UintegerValue>(m_disc, "Limit").Get()),
                             vacation.mean,
                             vacation.exponential});
    forecast.Set("idt_variance", model.GetGapVariance());
    forecast.Set("iat_variance", 1 / (traffic.rate * traffic.rate));
    forecast.Set("idt_mean", model.GetMeanGap());
    forecast.Set("mean_wait", model.GetMeanWait());
    forecast.Set("loss", model.GetLoss());
    forecast.SetCounts("queue", model.GetQueueLaw());
    forecast.tails["idt"] = {[model](double time) { return model.GetGapTail(time); },
                             2 * model.GetMeanGap()};
    if (vacation.mean > 0)
    {
        const auto [mean, variance] = model.GetPublishedGap();
        forecast.Publish("idt_mean", mean);
        forecast.Publish("idt_variance", variance);
    }
}

} // namespace ns3::vacation
