/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "jitter-probe.h"

#include "helper/probe/jitter-meter.h"
#include "model/analysis/jitter/jitter-recursion.h"
#include "model/analysis/jitter/phased-jitter-model.h"
#include "model/analysis/recursion/own-draws.h"
#include "model/analysis/run-length/memory-sketch.h"

#include "ns3/uinteger.h"

namespace ns3::vacation
{

namespace
{

/// Set the metrics that both models have.
template <typename Model>
void
SetJitterValues(const Model& model, const std::string& lossName, Forecast& forecast)
{
    forecast.Set("idt_variance", model.GetGapVariance());
    forecast.Set("idt_mean", model.GetMeanGap());
    forecast.Set("mean_wait", model.GetMeanWait());
    forecast.Set(lossName, model.GetLoss());
    forecast.tails["idt"] = {[model](double time) { return model.GetGapTail(time); },
                             2 * model.GetMeanGap()};
}

} // namespace

JitterProbe::JitterProbe(Ptr<JitterBufferQueueDisc> disc, std::string lossName)
    : DiscProbe(disc),
      m_disc(disc),
      m_lossName(std::move(lossName))
{
    Listen(disc, "Arrival", MakeCallback(&JitterProbe::OnArrival, this));
    Listen(disc, "Departure", MakeCallback(&JitterProbe::OnDeparture, this));
}

uint32_t
JitterProbe::GetNSubjects() const
{
    return m_hasBackground ? 2 : 1;
}

bool
JitterProbe::CanSample(uint32_t subject) const
{
    // Class 1 lives on what class 0 leaves.
    return subject == 0 && DiscProbe::CanSample(subject);
}

uint32_t
JitterProbe::GetNClasses() const
{
    return 2;
}

void
JitterProbe::OnArrival(uint32_t subject, Ptr<const QueueDiscItem> /* item */)
{
    m_hasBackground = m_hasBackground || subject != 0;
}

void
JitterProbe::OnDeparture(Time gap, Time late)
{
    GetMeter(0).OnRelease(gap.GetTimeStep(), late.GetTimeStep());
}

std::unique_ptr<LinkMeter>
JitterProbe::CreateMeter(uint32_t subject, QueueMeter& queue) const
{
    return std::make_unique<JitterMeter>(queue, subject == 0, subject == 0 ? m_lossName : "loss");
}

std::unique_ptr<Recursion>
JitterProbe::CreateRecursion(const std::vector<QueueListener*>& listeners, DrawSource& draws) const
{
    const auto count = [this](const char* attribute) {
        return static_cast<uint32_t>(Read<UintegerValue>(m_disc, attribute).Get());
    };
    const JitterRule rule{m_disc->GetIntervals(),
                          count("Limit"),
                          ReadConstant(m_disc, "Vacation"),
                          count("PreFill"),
                          Read<TimeValue>(m_disc, "MeanInterval").Get().GetTimeStep() *
                              count("PreFill"),
                          count("BackgroundLimit"),
                          GetTicksPerSecond()};
    return std::make_unique<JitterRecursion>(rule,
                                             m_disc->GetStartTime().GetTimeStep(),
                                             *listeners.front(),
                                             *listeners.back(),
                                             &draws);
}

std::unique_ptr<WorstCase>
JitterProbe::CreateWorstCase(uint32_t /* subject */) const
{
    return nullptr;
}

std::unique_ptr<DrawSource>
JitterProbe::CreateOwnDraws(uint64_t seed) const
{
    const auto vacation = ReadVariable(m_disc, "Vacation");
    return vacation.exponential ? std::make_unique<ExponentialDraws>(vacation.mean, seed) : nullptr;
}

void
JitterProbe::CheckRun(uint32_t subject, Measurement& measurement)
{
    CheckDrops(
        subject,
        {{JitterBufferQueueDisc::BUFFER_FULL_DROP}, {JitterBufferQueueDisc::NEVER_FITS_DROP}},
        measurement);
}

JitterQueue
JitterProbe::Describe(uint32_t subject, const Arrivals& traffic) const
{
    if (subject != 0)
    {
        throw std::invalid_argument("the model has no class 1");
    }
    const auto vacation = ReadVariable(m_disc, "Vacation");
    return {traffic.rate,
            m_disc->GetIntervals(),
            static_cast<uint32_t>(Read<UintegerValue>(m_disc, "Limit").Get()),
            vacation.mean,
            vacation.exponential};
}

QueueMemory
JitterProbe::Sketch(uint32_t subject, const Arrivals& traffic)
{
    return SketchJitter(Describe(subject, traffic), traffic);
}

void
JitterProbe::Predict(uint32_t subject,
                     const Arrivals& traffic,
                     const Questions& questions,
                     Forecast& forecast)
{
    const JitterQueue queue = Describe(subject, traffic);
    // The time to solve grows with the cube of the capacity.
    if (forecast.aside && queue.intervals.size() > 300)
    {
        return;
    }
    if (Read<UintegerValue>(m_disc, "PreFill").Get() > 1)
    {
        throw std::invalid_argument("the model has no pre-fill");
    }
    if (traffic.IsMarkovian())
    {
        const PhasedJitterModel model(queue, traffic.law);
        model.GetGapTail(0); // If its table is too large, that shows now.
        SetJitterValues(model, m_lossName, forecast);
        forecast.Set("iat_variance", PhasedArrivals(traffic.law, traffic.rate).GetGapVariance());
        forecast.SetCounts("queue", model.GetSeenLaw());
    }
    else
    {
        const JitterModel model(queue);
        SetJitterValues(model, m_lossName, forecast);
        forecast.Set("iat_variance", 1 / (traffic.rate * traffic.rate));
        forecast.SetCounts("queue", model.GetQueueLaw());
        if (queue.vacation > 0)
        {
            const auto [mean, variance] = model.GetPublishedGap();
            forecast.Publish("idt_mean", mean);
            forecast.Publish("idt_variance", variance);
        }
    }

    // After a run, the late departures themselves tell whether the link kept up.
    constexpr double MAX_LATE_SHARE = 1e-6;
    const auto services = GetServiceLaw(traffic).GetAtoms();
    const auto& above = forecast.tails["queue"].above;
    double late = 0;
    for (std::size_t level = 1;
         level <= queue.intervals.size() && GetWatch(subject).arrivals.GetCount() == 0;
         ++level)
    {
        for (const auto& [seconds, probability] : services)
        {
            late += seconds > queue.intervals[level - 1] + ToSeconds(Ticks{1})
                        ? probability * ((level > 1 ? above(level - 2) : 1) - above(level - 1))
                        : 0;
        }
    }
    if (late > MAX_LATE_SHARE)
    {
        forecast.violations.emplace_back("the link is slower than the shortest intervals");
        return;
    }
    SampleQuantiles(subject, traffic, questions, forecast);
}

} // namespace ns3::vacation
