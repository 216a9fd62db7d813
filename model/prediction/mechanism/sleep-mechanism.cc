/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-mechanism.h"

#include "model/analysis/arrivals/slot-batches.h"
#include "model/analysis/run-length/queue-memories.h"
#include "model/analysis/sleep/phased-sleep-model.h"
#include "model/analysis/sleep/sleep-bound.h"
#include "model/policy/message-text.h"
#include "model/prediction/expansion-range.h"

#include "ns3/sleep-model.h"
#include "ns3/slotted-sleep-model.h"

#include <algorithm>

namespace ns3::vacation
{

namespace
{

/// @return the windows, each times the mean of its random scale
SleepWindows
GetMeanWindows(const SleepWindows& windows, const RandomSetting& scale)
{
    scale.Check();
    auto seconds = windows.GetStages();
    for (double& window : seconds)
    {
        window *= scale.mean;
    }
    return windows.Repeats() ? SleepWindows::Listed(seconds) : SleepWindows::ClassIII(seconds[0]);
}

/// Set the metrics of either model for continuous time.
template <typename Model>
void
SetSleepValues(const Model& model,
               const RadioTally& tally,
               const RadioCosts& radio,
               const Questions& questions,
               Forecast& forecast)
{
    forecast.SetTimes(
        metric::SOJOURN,
        model.GetMeanSojourn(),
        [model](double time) { return model.GetSojournTail(time); },
        questions);
    EnergyMeter::Predict(model.GetShares(), tally, radio, forecast);
    forecast.Set(metric::MEAN_VACATIONS, model.GetMeanVacations());
    forecast.Set(metric::MEAN_IDLE, model.GetMeanIdle());
    forecast.Set(metric::MEAN_BUSY, model.GetMeanBusy());
    forecast.Set(metric::MEAN_QUEUE, model.GetMeanQueue());
    forecast.Set(metric::MEAN_BACKLOG, model.GetMeanBacklog());
}

void
AddExpansion(const Metric& metric, double expanded, Forecast& forecast)
{
    const double exact = forecast.FindMain(metric)->number;
    forecast.Set(metric, PredictionKind::LIGHT_TRAFFIC, expanded);
    if (std::abs(expanded - exact) > MAX_EXPANSION_ERROR * exact)
    {
        forecast.notes.push_back(Say("the light-traffic expansion of ",
                                     metric.GetKey(),
                                     " is out of its range: it is ",
                                     std::llround(100 * std::abs(expanded / exact - 1)),
                                     "% off the exact value, so only JSON and CSV have it"));
    }
}

} // namespace

void
SleepMechanism::Solve(uint32_t /* subject */,
                      const Arrivals& law,
                      const Traffic& /* traffic */,
                      const Questions& questions,
                      Forecast& forecast) const
{
    if (settings.slot == 0)
    {
        SolveContinuous(law, questions, forecast);
    }
    else
    {
        SolveSlotted(law, questions, forecast);
    }
}

bool
SleepMechanism::TakesShape(const Arrivals& law) const
{
    return HasPhasesOnSlots(law) || law.IsMarkovian();
}

QueueMemory
SleepMechanism::GetMemory(uint32_t /* subject */,
                          const Arrivals& law,
                          const Traffic& /* traffic */) const
{
    const SleepRule rule = GetRule();
    DurationLaw service = GetServiceLaw(law);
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
    return GetSleepMemory({law.rate,
                           service,
                           GetMeanWindows(settings.windows, settings.scale),
                           settings.scale.exponential,
                           ToSeconds(rule.GetPause()),
                           ToSeconds(rule.GetLead()),
                           {},
                           ToSeconds(rule.idleTimer)},
                          law);
}

std::unique_ptr<Recursion>
SleepMechanism::CreateRecursion(const std::vector<QueueListener*>& listeners,
                                DrawSource& draws) const
{
    return OnLink(std::make_unique<SleepRecursion>(GetRule(), start, *listeners.at(0), &draws));
}

std::unique_ptr<DrawSource>
SleepMechanism::CreateDraws(uint64_t seed) const
{
    return settings.scale.CreateDraws(seed);
}

std::unique_ptr<WorstCase>
SleepMechanism::CreateWorstCase(uint32_t /* subject */, bool /* withMeans */) const
{
    return settings.scale.GetConstant() ? std::make_unique<SleepWorstCase>(GetRule()) : nullptr;
}

Mechanism::Starts
SleepMechanism::GetStarts(uint32_t /* subject */) const
{
    // The first packet may come in any of the windows; random ones soon forget which.
    double seconds = 0;
    for (const double window : settings.windows.GetStages())
    {
        seconds += settings.scale.GetConstant().value_or(0) * (window + ToSeconds(settings.listen));
    }
    const double first = settings.scale.GetConstant().value_or(0) *
                         (settings.windows.Get(0) + ToSeconds(settings.listen));
    return {ToTicks(seconds) + settings.idleTimer,
            false,
            0,
            {},
            ToTicks(first) + settings.idleTimer};
}

bool
SleepMechanism::HasPhasesOnSlots(const Arrivals& law) const
{
    return law.phases && law.phases->slot == ToSeconds(settings.slot);
}

SleepRule
SleepMechanism::GetRule() const
{
    const auto& [windows, scale, listen, warmUp, slot, idleTimer] = settings;
    return {windows,
            scale.GetConstant(),
            listen,
            warmUp,
            slot,
            GetTicksPerSecond(),
            idleTimer,
            radio.profile};
}

void
SleepMechanism::SolveContinuous(const Arrivals& law,
                                const Questions& questions,
                                Forecast& forecast) const
{
    // Each setting is named, so that a new one does not compile until the model has its say.
    const auto& [nominal, scale, listen, warmUp, slot, idleTimer] = settings;
    const SleepWindows windows = GetMeanWindows(nominal, scale);
    // Rounding moves the mean of shorter ones by over 10^-5.
    constexpr double MIN_TICKS = 100;
    if (scale.exponential &&
        *std::min_element(windows.GetStages().begin(), windows.GetStages().end()) *
                GetTicksPerSecond() <
            MIN_TICKS)
    {
        throw std::invalid_argument("the model needs random windows of at least 100 times the "
                                    "resolution of Time, to which they are rounded");
    }
    const SleepQueue queue{law.rate,
                           GetServiceLaw(law),
                           windows,
                           scale.exponential,
                           ToSeconds(listen),
                           ToSeconds(warmUp),
                           radio.power,
                           ToSeconds(idleTimer),
                           radio.profile};
    if (!CheckLoad(law, questions, forecast))
    {
        return;
    }
    if (law.IsMarkovian())
    {
        if (idleTimer > 0 || !radio.profile.HasOneDepth())
        {
            throw std::invalid_argument(
                "the model with phases has no idle timer, and no transitions that take time");
        }
        const PhasedSleepModel model(queue, law.law);
        const double cycle = model.GetMeanIdle() + queue.warmUp + model.GetMeanBusy();
        RadioTally tally;
        radio.profile.Count(tally, 0, model.GetMeanVacations() / cycle, 0);
        SetSleepValues(model, tally, radio, questions, forecast);
        return;
    }
    const SleepModel model(queue);
    SetSleepValues(model, model.GetTally(), radio, questions, forecast);
    for (const Limit& limit : questions.IsSearch() ? questions.limits : std::vector<Limit>{})
    {
        // The time away alone rules out most windows, with no inversion.
        if (limit.metric.order > 0 && model.GetAwayTail(limit.most) > 1 - limit.metric.order)
        {
            forecast.broken = limit;
        }
    }
    if (scale.exponential && windows.Repeats() && idleTimer == 0 && !questions.IsSearch())
    {
        forecast.Set(metric::MEAN_SOJOURN, PredictionKind::PUBLISHED, model.GetPublishedSojourn());
        forecast.Set(metric::MEAN_BACKLOG, PredictionKind::PUBLISHED, model.GetPublishedBacklog());
    }
}

void
SleepMechanism::SolveSlotted(const Arrivals& law,
                             const Questions& questions,
                             Forecast& forecast) const
{
    const double slot = ToSeconds(settings.slot);
    const auto toSlots = [slot](double seconds) {
        return std::ceil((seconds - ToSeconds(Ticks{1}) / 2) / slot);
    };
    SleepWindows windows = GetMeanWindows(settings.windows, settings.scale);
    auto services = GetServiceLaw(law).GetAtoms();
    if (settings.scale.exponential || services.empty() || settings.idleTimer > 0)
    {
        throw std::invalid_argument(
            "the slotted model needs fixed windows and listed packet sizes, and has no idle timer");
    }
    auto stages = windows.GetStages();
    std::transform(stages.begin(), stages.end(), stages.begin(), toSlots);
    windows = windows.Repeats() ? SleepWindows::Listed(stages) : SleepWindows::ClassIII(stages[0]);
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
    if (!forecast.CheckLoad(law.rate * slot * service.GetMean(), questions))
    {
        return;
    }

    const bool hasPhases = HasPhasesOnSlots(law);
    const double thinning = hasPhases ? law.phases->thinning : 1;
    const Dbmap whole = hasPhases ? law.phases->process : MakeBatches(law.law, law.rate, slot);
    const auto exact = SolveSlottedSleep({whole.Thin(thinning), service, windows});
    forecast.Set(metric::MEAN_DELAY, exact.meanDelay * slot);
    forecast.Set(metric::MEAN_VIRTUAL_WAIT, exact.meanVirtualWait * slot);
    forecast.Set(metric::ANTENNA_ON, exact.antennaOn);
    forecast.wantsQuantiles = true;
    if (law.IsMarkovian())
    {
        return; // The expansion is in the thinning of a D-BMAP.
    }
    const auto expansion = ExpandLightTraffic({whole, service, windows});
    AddExpansion(metric::MEAN_VIRTUAL_WAIT,
                 expansion.meanVirtualWait.At(thinning) * slot,
                 forecast);
    AddExpansion(metric::ANTENNA_ON, expansion.antennaOn.At(thinning), forecast);
}

} // namespace ns3::vacation
