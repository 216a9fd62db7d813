/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-probe.h"

#include "../../model/analysis/count-law.h"
#include "../../model/policy/message-text.h"

#include "ns3/dbmap-source.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/sleep-model.h"
#include "ns3/slotted-sleep-model.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

/// The windows of a disc, with their random scale.
struct ScaledWindows
{
    explicit ScaledWindows(Ptr<SleepQueueDisc> disc)
    {
        const auto scale = ReadVariable(disc, "WindowScale");
        exponential = scale.exponential;
        seconds = disc->GetWindows().GetStages();
        for (double& window : seconds)
        {
            window *= scale.mean;
        }
        repeats = disc->GetWindows().Repeats();
    }

    SleepWindows Get() const
    {
        return repeats ? SleepWindows::Listed(seconds) : SleepWindows::ClassIII(seconds[0]);
    }

    std::vector<double> seconds;
    bool exponential;
    bool repeats;
};

/// @return the declared source, if it is a D-BMAP on the disc's slots
Ptr<DbmapSource>
FindDbmap(const Traffic& traffic, Time slot)
{
    const auto source = DynamicCast<DbmapSource>(traffic.source);
    return source && Read<TimeValue>(source, "Slot").Get() == slot ? source : nullptr;
}

/// @return Poisson arrivals of @p mean in a slot
Dbmap
MakePoissonBatches(double mean)
{
    CountLaw law = PoissonLaw(mean);
    Trim(law, 1e-17 * mean);
    std::vector<RowMajor> matrices;
    for (const double probability : law)
    {
        matrices.push_back({probability});
    }
    return Dbmap(matrices);
}

void
AddExpansion(const std::string& metric, double expanded, Forecast& forecast)
{
    constexpr double MAX_ERROR = 0.05;
    const double exact = forecast.values[metric][forecast.kind];
    forecast.values[metric][PredictionKind::LIGHT_TRAFFIC] = expanded;
    if (std::abs(expanded - exact) > MAX_ERROR * exact)
    {
        forecast.notes.push_back(Say("the light-traffic expansion of ",
                                     metric,
                                     " is out of its range: it is ",
                                     std::llround(100 * std::abs(expanded / exact - 1)),
                                     "% off the exact value"));
    }
}

} // namespace

SleepProbe::SleepProbe(Ptr<SleepQueueDisc> disc)
    : DiscProbe(disc),
      m_disc(disc)
{
    Listen(disc, "Cycle", MakeCallback(&SleepProbe::OnCycle, this));
}

uint32_t
SleepProbe::GetNSubjects() const
{
    return 1;
}

std::string
SleepProbe::GetName(uint32_t /* subject */) const
{
    return "receiver";
}

Time
SleepProbe::GetSlot() const
{
    if (!m_slot)
    {
        m_slot = Read<TimeValue>(m_disc, "Slot").Get();
        m_warmUp = Read<TimeValue>(m_disc, "WarmUp").Get();
    }
    return *m_slot;
}

bool
SleepProbe::AssumesPoisson(uint32_t /* subject */, const Traffic& traffic) const
{
    return !FindDbmap(traffic, GetSlot());
}

std::optional<ShadowQueue::Service>
SleepProbe::GetShadowService(uint32_t /* subject */, const Traffic& traffic) const
{
    return GetSlot().IsZero() ? std::optional(ShadowQueue::Service{GetServiceLaw(traffic), true})
                              : std::nullopt;
}

void
SleepProbe::NoteService(uint32_t subject, Time wait, Time service)
{
    const Time now = Simulator::Now();
    const Time arrival = now - wait;
    if (const Time slot = GetSlot(); !slot.IsZero())
    {
        wait = slot * Div(wait - Time(1), slot); // From the end of the arrival's slot
        m_cycleWork += ToSeconds(service) * ToSeconds(wait + (service - slot) / 2);
    }
    else
    {
        m_busySince = m_busySince.value_or(now);
        m_cycleBacklog += std::max(0.0, ToSeconds(*m_busySince - m_warmUp - arrival));
    }
    GetWatch(subject).NoteDelivery(now, wait + service, arrival, now, now + service);
}

void
SleepProbe::OnCycle(const SleepQueueDisc::Cycle& cycle)
{
    const double busy = cycle.timeIn[RadioState::BUSY];
    m_energy.Add(cycle.timeIn, m_disc->GetRadio()->GetPower());
    m_vacations.Add(cycle.vacations);
    m_idle.Add(cycle.idle);
    m_busy.Add(busy);
    if (const double slot = ToSeconds(GetSlot()); slot > 0)
    {
        const double listening = cycle.timeIn[RadioState::LISTENING];
        const double windows = cycle.timeIn[RadioState::ASLEEP] + listening;
        m_virtualWait.Add(m_cycleWork + (cycle.windowSquares - slot * windows) / 2,
                          cycle.idle + busy);
        m_antennaOn.Add(busy + listening + cycle.timeIn[RadioState::IDLE], cycle.idle + busy);
    }
    else
    {
        m_backlog.Add(m_cycleBacklog);
    }
    m_cycleWork = m_cycleBacklog = 0;
    m_busySince.reset();
}

Measurement
SleepProbe::Measure(uint32_t subject, const Questions& questions)
{
    const auto& watch = GetWatch(subject);
    const Transient transient = watch.GetTransient();
    Measurement measurement;
    measurement.AddTimes(GetSlot().IsZero() ? "sojourn" : "delay",
                         watch.delays,
                         questions,
                         transient);
    measurement.Add("mean_virtual_wait", "s", m_virtualWait.GetMean(transient));
    measurement.Add("antenna_on", "1", m_antennaOn.GetMean(transient, PROBABILITY));
    if (GetSlot().IsZero())
    {
        m_energy.Report(measurement, transient);
        measurement.Add("mean_vacations", "1", m_vacations.GetMean(transient));
        measurement.Add("mean_idle", "s", m_idle.GetMean(transient));
        measurement.Add("mean_busy", "s", m_busy.GetMean(transient));
        measurement.Add("mean_queue", "packets", watch.queue.GetMean(transient));
        measurement.Add("mean_backlog", "s", m_backlog.GetMean(transient));
    }
    CheckDrops(subject, "", measurement);
    return measurement;
}

void
SleepProbe::Predict(uint32_t /* subject */,
                    const Traffic& traffic,
                    const Questions& questions,
                    Forecast& forecast)
{
    if (GetSlot().IsZero())
    {
        PredictContinuous(traffic, questions, forecast);
    }
    else
    {
        PredictSlotted(traffic, forecast);
    }
}

void
SleepProbe::PredictContinuous(const Traffic& traffic,
                              const Questions& questions,
                              Forecast& forecast) const
{
    const ScaledWindows windows(m_disc);
    const SleepQueue queue{traffic.rate,
                           GetServiceLaw(traffic),
                           windows.Get(),
                           windows.exponential,
                           ToSeconds(Read<TimeValue>(m_disc, "Listen").Get()),
                           ToSeconds(m_warmUp),
                           m_disc->GetRadio()->GetPower()};
    if (!forecast.CheckLoad(traffic.rate * queue.service.GetMean()))
    {
        return;
    }
    const SleepModel model(queue);
    forecast.SetTimes(
        "sojourn",
        model.GetMeanSojourn(),
        [model](double time) { return model.GetSojournTail(time); },
        questions);
    EnergyMeter::Predict(model.GetShares(), queue.power, forecast);
    forecast.Set("mean_vacations", model.GetMeanVacations());
    forecast.Set("mean_idle", model.GetMeanIdle());
    forecast.Set("mean_busy", model.GetMeanBusy());
    forecast.Set("mean_queue", model.GetMeanQueue());
    forecast.Set("mean_backlog", model.GetMeanBacklog());
    if (windows.exponential && windows.repeats)
    {
        forecast.Publish("mean_sojourn", model.GetPublishedSojourn());
        forecast.Publish("mean_backlog", model.GetPublishedBacklog());
    }
}

void
SleepProbe::PredictSlotted(const Traffic& traffic, Forecast& forecast) const
{
    const double slot = ToSeconds(GetSlot());
    const auto toSlots = [slot](double seconds) {
        return std::ceil((seconds - ToSeconds(Time(1)) / 2) / slot);
    };
    ScaledWindows windows(m_disc);
    auto services = GetServiceLaw(traffic).GetAtoms();
    if (windows.exponential || services.empty())
    {
        throw std::invalid_argument(
            "the slotted model needs fixed windows and listed packet sizes");
    }
    std::transform(windows.seconds.begin(),
                   windows.seconds.end(),
                   windows.seconds.begin(),
                   toSlots);
    std::map<double, double> merged;
    for (const auto& atom : services)
    {
        merged[toSlots(atom.value)] += atom.probability;
    }
    services.clear();
    for (const auto& [slots, probability] : merged)
    {
        services.push_back({slots, probability});
    }
    const DurationLaw service = DurationLaw::Discrete(services);
    if (!forecast.CheckLoad(traffic.rate * slot * service.GetMean()))
    {
        return;
    }

    const auto source = FindDbmap(traffic, GetSlot());
    const double thinning = source ? Read<DoubleValue>(source, "Thinning").Get() : 1;
    const Dbmap whole = source ? source->GetProcess() : MakePoissonBatches(traffic.rate * slot);
    const auto exact = SolveSlottedSleep({whole.Thin(thinning), service, windows.Get()});
    forecast.Set("mean_delay", exact.meanDelay * slot);
    forecast.Set("mean_virtual_wait", exact.meanVirtualWait * slot);
    forecast.Set("antenna_on", exact.antennaOn);
    const auto expansion = ExpandLightTraffic({whole, service, windows.Get()});
    AddExpansion("mean_virtual_wait", expansion.meanVirtualWait.At(thinning) * slot, forecast);
    AddExpansion("antenna_on", expansion.antennaOn.At(thinning), forecast);
}

} // namespace ns3::vacation
