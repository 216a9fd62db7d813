/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "polling-probe.h"

#include "model/analysis/polling/polling-bound.h"
#include "model/analysis/polling/reservation-process.h"
#include "model/analysis/recursion/own-draws.h"
#include "model/analysis/run-length/memory-sketch.h"
#include "model/policy/message-text.h"

#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::vacation
{

namespace
{

class PollingMeter : public LinkMeter
{
  public:
    using LinkMeter::LinkMeter;

    void OnGate(uint32_t queued, uint32_t limit, uint64_t cycles) override
    {
        m_gates.Add(queued, limit, cycles);
    }

    void ForgoIntervals() override
    {
        LinkMeter::ForgoIntervals();
        m_gates.ForgoIntervals();
    }

    Measurement Measure(const Questions& questions, const Coverage& coverage) const override
    {
        Measurement measurement;
        measurement.AddTimes("wait", m_queue.delays, questions, coverage.transient);
        measurement.Add("mean_queue",
                        "packets",
                        m_queue.GetMeanQueue(coverage.end, coverage.transient));
        m_gates.Report(measurement, coverage.transient);
        AddMaxima(measurement);
        return measurement;
    }

  private:
    GateMeter m_gates;
};

} // namespace

PollingProbe::PollingProbe(Ptr<GatedPollingQueueDisc> disc)
    : DiscProbe(disc),
      m_disc(disc)
{
    Listen(disc, "GateSample", MakeCallback(&PollingProbe::OnGate, this));
}

void
PollingProbe::OnGate(const GatedCycle& cycle, uint64_t cycles)
{
    GetMeter(cycle.station).OnGate(cycle.queued, cycle.limit, cycles);
}

bool
PollingProbe::SamplesTogether() const
{
    return true;
}

void
PollingProbe::Forget()
{
    m_ranges.clear();
    m_model.reset();
}

double
PollingProbe::GetCycle() const
{
    return ToSeconds(GetSlot()) * Read<UintegerValue>(m_disc, "Slots").Get();
}

const PollingModel&
PollingProbe::GetModel()
{
    if (!m_model)
    {
        m_limits = m_disc->GetLimits();
        m_model.emplace(m_limits, ToSeconds(GetSlot()), GetCycle());
    }
    return *m_model;
}

QueueMemory
PollingProbe::Sketch(uint32_t subject, const Arrivals& traffic)
{
    const double meanLimit = GetModel().GetMeanLimit(subject);
    return SketchPolling(m_limits, subject, meanLimit, GetCycle(), traffic);
}

Ticks
PollingProbe::GetSlot() const
{
    return Read<TimeValue>(m_disc, "Slot").Get().GetTimeStep();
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
PollingProbe::GetShadowService(uint32_t subject, const Arrivals& /* traffic */) const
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
        DurationLaw::Constant(ToSeconds(GetSlot()) * limits.GetSlots() / limit),
        false};
}

std::unique_ptr<LinkMeter>
PollingProbe::CreateMeter(uint32_t /* subject */, QueueMeter& queue) const
{
    return std::make_unique<PollingMeter>(queue);
}

std::unique_ptr<Recursion>
PollingProbe::CreateRecursion(const std::vector<QueueListener*>& listeners, DrawSource& draws) const
{
    return std::make_unique<PollingRecursion>(m_disc->GetLimits(),
                                              GetSlot(),
                                              m_disc->GetStartTime().GetTimeStep(),
                                              listeners,
                                              draws);
}

std::unique_ptr<WorstCase>
PollingProbe::CreateWorstCase(uint32_t subject) const
{
    if (m_ranges.empty())
    {
        m_ranges = GetSlotRanges(m_disc->GetLimits());
    }
    // A limit that can be zero can stay so for any number of cycles.
    return m_ranges.at(subject).leastLimit == 0
               ? nullptr
               : std::make_unique<PollingWorstCase>(m_ranges[subject],
                                                    GetSlot(),
                                                    Read<UintegerValue>(m_disc, "Slots").Get());
}

std::unique_ptr<DrawSource>
PollingProbe::CreateOwnDraws(uint64_t seed) const
{
    return std::make_unique<ReservationDraws>(m_disc->GetLimits(), seed, true);
}

void
PollingProbe::CheckRun(uint32_t subject, Measurement& measurement)
{
    CheckDrops(subject,
               {{}, {GatedPollingQueueDisc::NEVER_FITS_DROP, GatedPollingQueueDisc::NO_SLOTS_DROP}},
               measurement);
}

void
PollingProbe::Predict(uint32_t subject,
                      const Arrivals& traffic,
                      const Questions& questions,
                      Forecast& forecast)
{
    const auto services = GetServiceLaw(traffic).GetAtoms();
    if (traffic.declared &&
        (services.empty() || std::any_of(services.begin(),
                                         services.end(),
                                         [slot = ToSeconds(GetSlot())](const auto& atom) {
                                             return atom.value > slot && atom.probability > 0;
                                         })))
    {
        forecast.violations.emplace_back("some packets take longer to send than a slot lasts");
        return;
    }
    if (const auto station = GateMeter::Predict(GetModel(), subject, traffic, GetCycle(), forecast))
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
