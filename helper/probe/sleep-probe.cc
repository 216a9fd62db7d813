/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-probe.h"

#include "helper/probe/sleep-meter.h"
#include "helper/report/report-writers.h"
#include "model/analysis/arrivals/slot-batches.h"
#include "model/analysis/recursion/own-draws.h"
#include "model/analysis/run-length/memory-sketch.h"
#include "model/analysis/sleep/phased-sleep-model.h"
#include "model/analysis/sleep/sleep-bound.h"
#include "model/policy/message-text.h"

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

/// @return whether the traffic has phases, on the disc's slots
bool
HasPhasesOn(const Arrivals& traffic, Time slot)
{
    return traffic.phases && traffic.phases->slot == ToSeconds(slot);
}

SleepPeriods
ToPeriods(const SleepQueueDisc::Cycle& cycle)
{
    return {cycle.vacations, cycle.idle, cycle.windowSquares, cycle.timeIn};
}

/// Set the metrics of either model for continuous time.
template <typename Model>
void
SetSleepValues(const Model& model,
               const ByRadioState& power,
               const Questions& questions,
               Forecast& forecast)
{
    forecast.SetTimes(
        "sojourn",
        model.GetMeanSojourn(),
        [model](double time) { return model.GetSojournTail(time); },
        questions);
    EnergyMeter::Predict(model.GetShares(), power, forecast);
    forecast.Set("mean_vacations", model.GetMeanVacations());
    forecast.Set("mean_idle", model.GetMeanIdle());
    forecast.Set("mean_busy", model.GetMeanBusy());
    forecast.Set("mean_queue", model.GetMeanQueue());
    forecast.Set("mean_backlog", model.GetMeanBacklog());
}

void
AddExpansion(const std::string& metric, double expanded, Forecast& forecast)
{
    const double exact = forecast.values[metric][forecast.kind];
    forecast.values[metric][PredictionKind::LIGHT_TRAFFIC] = expanded;
    if (std::abs(expanded - exact) > MAX_EXPANSION_ERROR * exact)
    {
        forecast.notes.push_back(Say("the light-traffic expansion of ",
                                     metric,
                                     " is out of its range: it is ",
                                     std::llround(100 * std::abs(expanded / exact - 1)),
                                     "% off the exact value, so only JSON and CSV have it"));
    }
}

} // namespace

SleepProbe::SleepProbe(Ptr<SleepQueueDisc> disc)
    : DiscProbe(disc),
      m_disc(disc)
{
    Listen(disc, "Cycle", MakeCallback(&SleepProbe::OnCycle, this));
}

void
SleepProbe::Start()
{
    DiscProbe::Start();
    ListenToChanges(m_disc->GetRadio(), [this](const std::string& change) {
        RefreshMeters();
        if (Simulator::Now().IsStrictlyPositive())
        {
            m_powerChanges.Add("the radio's " + change);
        }
    });
}

std::vector<std::string>
SleepProbe::Remark(const Arrivals& traffic) const
{
    return GetSlot().IsZero() ? CheckRounding(traffic.size) : std::vector<std::string>{};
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
    return Read<TimeValue>(m_disc, "Slot").Get();
}

bool
SleepProbe::AssumesPoisson(uint32_t /* subject */, const Arrivals& traffic) const
{
    return !HasPhasesOn(traffic, GetSlot()) && !traffic.IsMarkovian();
}

std::optional<ShadowQueue::Service>
SleepProbe::GetShadowService(uint32_t /* subject */, const Arrivals& traffic) const
{
    return GetSlot().IsZero() ? std::optional(ShadowQueue::Service{GetServiceLaw(traffic), true})
                              : std::nullopt;
}

void
SleepProbe::OnCycle(const SleepQueueDisc::Cycle& cycle)
{
    GetMeter(0).OnSleepCycle(ToPeriods(cycle));
}

void
SleepProbe::ShowOpen()
{
    GetMeter(0).OnOpenCycle(ToPeriods(m_disc->GetOpenCycle()));
}

SleepRule
SleepProbe::GetRule() const
{
    return {m_disc->GetWindows(),
            ReadConstant(m_disc, "WindowScale"),
            Read<TimeValue>(m_disc, "Listen").Get().GetTimeStep(),
            Read<TimeValue>(m_disc, "WarmUp").Get().GetTimeStep(),
            GetSlot().GetTimeStep(),
            GetTicksPerSecond()};
}

QueueMemory
SleepProbe::Sketch(uint32_t /* subject */, const Arrivals& traffic)
{
    const SleepRule rule = GetRule();
    const ScaledWindows windows(m_disc);
    DurationLaw service = GetServiceLaw(traffic);
    if (rule.slot > 0)
    {
        const double slot = ToSeconds(rule.slot);
        double mean = service.GetAtoms().empty() ? service.GetMean() + slot : 0;
        for (const auto& [seconds, probability] : service.GetAtoms())
        {
            mean +=
                probability * ToSeconds(rule.RoundUp(std::llround(seconds * rule.ticksPerSecond)));
        }
        service = DurationLaw::Constant(mean);
    }
    return SketchSleep({traffic.rate,
                        service,
                        windows.Get(),
                        windows.exponential,
                        ToSeconds(rule.GetPause()),
                        ToSeconds(rule.GetLead()),
                        {}},
                       traffic);
}

std::unique_ptr<LinkMeter>
SleepProbe::CreateMeter(uint32_t /* subject */, QueueMeter& queue) const
{
    return std::make_unique<SleepMeter>(queue, m_disc);
}

std::unique_ptr<Recursion>
SleepProbe::CreateRecursion(const std::vector<QueueListener*>& listeners, DrawSource& draws) const
{
    return std::make_unique<SleepRecursion>(GetRule(),
                                            m_disc->GetStartTime().GetTimeStep(),
                                            *listeners.at(0),
                                            &draws);
}

std::unique_ptr<WorstCase>
SleepProbe::CreateWorstCase(uint32_t /* subject */) const
{
    const SleepRule rule = GetRule();
    return rule.scale ? std::make_unique<SleepWorstCase>(rule) : nullptr;
}

std::unique_ptr<DrawSource>
SleepProbe::CreateOwnDraws(uint64_t seed) const
{
    const auto scale = ReadVariable(m_disc, "WindowScale");
    return scale.exponential ? std::make_unique<ExponentialDraws>(scale.mean, seed) : nullptr;
}

void
SleepProbe::CheckRun(uint32_t subject, Measurement& measurement)
{
    CheckDrops(subject, {}, measurement);

    Append(measurement.unsteady,
           FindSilence(subject, GetStart(), GetCoverage(subject, Transient::KEEP).end, 0));
    Append(measurement.unsteady, m_powerChanges.Get());
}

void
SleepProbe::Predict(uint32_t /* subject */,
                    const Arrivals& traffic,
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
        if (!forecast.values.empty())
        {
            SampleQuantiles(0, traffic, questions, forecast);
        }
    }
}

void
SleepProbe::PredictContinuous(const Arrivals& traffic,
                              const Questions& questions,
                              Forecast& forecast) const
{
    const ScaledWindows windows(m_disc);
    // Rounding moves the mean of shorter ones by over 10^-5.
    constexpr double MIN_TICKS = 100;
    if (windows.exponential &&
        *std::min_element(windows.seconds.begin(), windows.seconds.end()) * GetTicksPerSecond() <
            MIN_TICKS)
    {
        throw std::invalid_argument("the model needs random windows of at least 100 times the "
                                    "resolution of Time, to which they are rounded");
    }
    const SleepQueue queue{traffic.rate,
                           GetServiceLaw(traffic),
                           windows.Get(),
                           windows.exponential,
                           ToSeconds(Read<TimeValue>(m_disc, "Listen").Get()),
                           ToSeconds(Read<TimeValue>(m_disc, "WarmUp").Get()),
                           m_disc->GetRadio()->GetPower()};
    if (!forecast.CheckLoad(traffic.rate * queue.service.GetMean()))
    {
        return;
    }
    // The wait grows as 1 / (1 - load), and so does any error of the load.
    const double load = traffic.rate * queue.service.GetMean();
    forecast.tolerance = traffic.sizeBias / (1 - load);
    if (forecast.tolerance > 1e-3)
    {
        forecast.notes.push_back(
            Say("the values are for exponential sizes, which UDP packets only come near; at this "
                "load the clamped sizes move the simulation by about ",
                std::setprecision(2),
                100 * forecast.tolerance,
                "%"));
    }
    if (traffic.IsMarkovian())
    {
        SetSleepValues(PhasedSleepModel(queue, traffic.law), queue.power, questions, forecast);
        return;
    }
    const SleepModel model(queue);
    SetSleepValues(model, queue.power, questions, forecast);
    if (windows.exponential && windows.repeats)
    {
        forecast.Publish("mean_sojourn", model.GetPublishedSojourn());
        forecast.Publish("mean_backlog", model.GetPublishedBacklog());
    }
}

void
SleepProbe::PredictSlotted(const Arrivals& traffic, Forecast& forecast) const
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

    const bool hasPhases = HasPhasesOn(traffic, GetSlot());
    const double thinning = hasPhases ? traffic.phases->thinning : 1;
    const Dbmap whole =
        hasPhases ? traffic.phases->process : MakeBatches(traffic.law, traffic.rate, slot);
    const auto exact = SolveSlottedSleep({whole.Thin(thinning), service, windows.Get()});
    forecast.Set("mean_delay", exact.meanDelay * slot);
    forecast.Set("mean_virtual_wait", exact.meanVirtualWait * slot);
    forecast.Set("antenna_on", exact.antennaOn);
    if (traffic.IsMarkovian())
    {
        return; // The expansion is in the thinning of a D-BMAP.
    }
    const auto expansion = ExpandLightTraffic({whole, service, windows.Get()});
    AddExpansion("mean_virtual_wait", expansion.meanVirtualWait.At(thinning) * slot, forecast);
    AddExpansion("antenna_on", expansion.antennaOn.At(thinning), forecast);
}

} // namespace ns3::vacation
