/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-mechanism.h"

#include "model/analysis/cycle/cycle-bound.h"
#include "model/analysis/cycle/cycle-fluid-model.h"
#include "model/analysis/cycle/phased-cycle-model.h"
#include "model/analysis/numerics/root-search.h"
#include "model/analysis/run-length/queue-memories.h"
#include "model/policy/message-text.h"

#include "ns3/cycle-model.h"
#include "ns3/model-limit.h"

#include <iomanip>

namespace ns3::vacation
{

namespace
{

class CycleMeter : public ClassMeter
{
  public:
    using ClassMeter::ClassMeter;

    Measurement Measure(const Questions& questions, const Coverage& coverage) const override
    {
        Measurement measurement = Begin();
        measurement.AddTimes(metric::WAIT, m_queue.delays, questions, coverage.transient);
        measurement.Add(metric::MEAN_QUEUE, m_queue.GetMeanQueue(coverage.end, coverage.transient));
        measurement.Add(metric::LOSS, m_queue.losses.GetRareShare(coverage.transient));
        measurement.Add(metric::SMALLEST_BUFFER);
        measurement.Add(metric::GEOMETRIC_LOAD);
        measurement.Add(metric::REM_BUFFER);
        AddMaxima(measurement);
        measurement.spreads.push_back({metric::QUEUE, &m_queue.queueSeen});
        return measurement;
    }
};

/// @return the smallest buffer, by the model that fits
std::optional<uint64_t>
FindSmallestBuffer(CycleQueue queue, const Arrivals& law, double lossTarget)
{
    queue.buffer.reset();
    if (law.IsMarkovian())
    {
        return PhasedCycleModel::FindSmallestBuffer(queue, law.law, lossTarget);
    }
    if (CycleFluidModel::Fits(queue))
    {
        return CycleFluidModel(queue).FindSmallestBuffer(lossTarget);
    }
    return CycleModel::FindSmallestBuffer(queue, lossTarget);
}

/// Set the waits and the queue of any of the models.
template <typename Model>
void
SetWaits(const Model& model,
         double meanQueue,
         double loss,
         const Questions& questions,
         Forecast& forecast)
{
    forecast.SetTimes(
        metric::WAIT,
        model.GetMeanWait(),
        [model](double wait) { return model.GetWaitTail(wait); },
        questions);
    forecast.Set(metric::MEAN_QUEUE, meanQueue);
    forecast.Set(metric::LOSS, loss);
}

void
SolveCycle(const CycleQueue& queue,
           const Arrivals& law,
           const Questions& questions,
           Forecast& forecast)
{
    if (law.IsMarkovian())
    {
        const PhasedCycleModel model(queue, law.law, !questions.IsSearch());
        SetWaits(model, model.GetMeanQueue(), model.GetLoss(), questions, forecast);
        forecast.SetCounts(metric::QUEUE, model.GetSeenLaw());
    }
    else if (CycleFluidModel::Fits(queue))
    {
        const CycleFluidModel model(queue);
        const double meanQueue = queue.arrivalRate * model.GetMeanWait();
        forecast.kind = PredictionKind::APPROXIMATE;
        forecast.tolerance = model.GetError();
        forecast.notes.push_back(
            Say("a window holds ",
                queue.GetPacketsPerWindow(),
                " packets, so its backlog is taken as a fluid; the error is under ",
                std::setprecision(2),
                100 * model.GetError(),
                "% of the mean wait"));
        SetWaits(model, meanQueue, 0, questions, forecast);
        forecast.tails[metric::QUEUE.name] = {
            [model](double count) { return model.GetQueueTail(count); },
            2 * meanQueue};
    }
    else
    {
        const CycleModel model(queue);
        SetWaits(model, model.GetMeanQueue(), model.GetLoss(), questions, forecast);
        forecast.SetCounts(metric::QUEUE, model.GetQueueLaw());
    }
}

void
SizeBuffer(const CycleQueue& queue, const Arrivals& law, double lossTarget, Forecast& forecast)
{
    forecast.advice = {metric::SMALLEST_BUFFER, metric::GEOMETRIC_LOAD, metric::REM_BUFFER};
    try
    {
        if (const auto buffer = FindSmallestBuffer(queue, law, lossTarget))
        {
            forecast.Set(metric::SMALLEST_BUFFER, *buffer);
        }
        else
        {
            forecast.notes.emplace_back("no buffer meets the loss target at this load");
        }
    }
    catch (const ModelTooLarge& error)
    {
        forecast.notes.push_back(std::string("no smallest_buffer: ") + error.what());
    }
    if (queue.GetLoad() < 1 && !law.IsMarkovian())
    {
        const double geometricLoad = sosnowski::GeometricLoad(queue);
        forecast.Set(metric::GEOMETRIC_LOAD, PredictionKind::PUBLISHED, geometricLoad);
        forecast.Set(metric::SMALLEST_BUFFER,
                     PredictionKind::PUBLISHED,
                     sosnowski::Buffer(geometricLoad, lossTarget));
        forecast.Set(metric::REM_BUFFER,
                     PredictionKind::PUBLISHED,
                     sosnowski::RateEnvelopeBuffer(queue.GetLoad(), lossTarget));
    }
}

/// @return the share of the packets of @p capture that @p rule drops
double
FindTraceLoss(const CycleRule& rule, const LinkTiming& link, const PacketScan& capture)
{
    WaitTotals totals;
    CycleRecursion recursion;
    recursion.link = link;
    recursion.AddClass(rule, totals);
    capture([&recursion](const FlowPacket& packet) { return recursion.Offer(0, packet); });
    recursion.Advance(FOREVER);
    return totals.GetLoss();
}

} // namespace

std::unique_ptr<ClassMeter>
CycleMechanism::CreateMeter(uint32_t /* subject */, QueueMeter& queue) const
{
    return std::make_unique<CycleMeter>(queue);
}

void
CycleMechanism::Solve(uint32_t subject,
                      const Arrivals& law,
                      const Traffic& /* traffic */,
                      const Questions& questions,
                      Forecast& forecast) const
{
    // Each setting is named, so that a new one does not compile until the model has its say.
    const auto& [window, period, opening, buffer] = classes.at(subject);
    const CycleQueue queue{ToSeconds(window),
                           ToSeconds(period),
                           GetServiceLaw(law).GetMean(),
                           law.rate,
                           buffer};
    const bool sizesVary = law.size.GetAtoms().size() != 1;
    if (sizesVary)
    {
        const double mean = law.size.GetMean();
        forecast.kind = PredictionKind::APPROXIMATE;
        forecast.reasons.Add(Reason::OUTSIDE_MODEL,
                             Say(std::setprecision(4),
                                 "the sizes vary (mean ",
                                 mean,
                                 " bytes, standard deviation ",
                                 std::sqrt(std::max(0.0, law.size.GetSecondMoment() - mean * mean)),
                                 "), and the steady-state model has one size"));
    }
    if (managed.count(subject) > 0 && GetLoad(subject, law) >= 1)
    {
        forecast.reasons.Add(Reason::OUTSIDE_MODEL,
                             Say("the load is ",
                                 std::setprecision(4),
                                 GetLoad(subject, law),
                                 ", so the class's own queue disc decides what is dropped"));
        return;
    }
    // With several sizes the model only stands beside another method, and its load is not the true
    // one.
    if (sizesVary && (questions.IsSearch() ||
                      (!buffer && (!forecast.CheckLoad(GetLoad(subject, law), questions) ||
                                   queue.GetLoad() > 0.995))))
    {
        return;
    }
    if (queue.GetCapacity() == 0)
    {
        forecast.reasons.Add(Reason::OUTSIDE_MODEL,
                             "a packet takes longer to send than the window lasts");
        return;
    }
    // The time to solve grows with the cube of these.
    const bool isBaseline = sizesVary || questions.scope == Questions::BASELINE;
    if (isBaseline && (law.IsMarkovian() || queue.GetPacketsPerWindow() > 300 || buffer > 300U))
    {
        return;
    }

    const bool stable =
        buffer ? queue.GetLoad() < 1 - 1e-9 : forecast.CheckLoad(queue.GetLoad(), questions);
    const bool publishes = stable && !law.IsMarkovian();
    if (publishes)
    {
        forecast.Set(metric::MEAN_WAIT, PredictionKind::PUBLISHED, sosnowski::MeanWait(queue));
        forecast.Set(metric::MEAN_QUEUE,
                     PredictionKind::PUBLISHED,
                     sosnowski::MeanWait(queue) * queue.arrivalRate);
    }
    if (stable || buffer)
    {
        SolveCycle(queue, law, questions, forecast);
    }

    if (publishes && buffer)
    {
        forecast.notes.emplace_back("the published formulas take no account of the buffer limit");
    }
    if (questions.lossTarget && !isBaseline)
    {
        SizeBuffer(queue, law, *questions.lossTarget, forecast);
    }
}

QueueMemory
CycleMechanism::GetMemory(uint32_t subject, const Arrivals& law, const Traffic& /* traffic */) const
{
    const CycleRule& rule = classes.at(subject);
    return GetCycleMemory({ToSeconds(rule.window),
                           ToSeconds(rule.period),
                           GetServiceLaw(law).GetMean(),
                           law.rate,
                           rule.buffer},
                          GetLoad(subject, law),
                          law);
}

double
CycleMechanism::GetLoad(uint32_t subject, const Arrivals& law) const
{
    const CycleRule& rule = classes.at(subject);
    const double capacity =
        GetCycleCapacity(ToSeconds(rule.window), ToSeconds(rule.period), GetServiceLaw(law));
    // If no packet fits, each is dropped at once.
    return capacity > 0 ? law.rate / capacity : 1e-9;
}

bool
CycleMechanism::ExceedsLoad(uint32_t subject, const Arrivals& law, double most) const
{
    // With several sizes the load takes a sample, but a window leaves less than a packet unused.
    const CycleRule& rule = classes.at(subject);
    const DurationLaw service = GetServiceLaw(law);
    const double window = ToSeconds(rule.window);
    const double longest = service.GetGreatest();
    const double packets = law.rate * ToSeconds(rule.period);
    if (longest <= window && packets * service.GetMean() > most * window)
    {
        return true;
    }
    const double fitting =
        std::max(std::floor(window / longest), (window - longest) / service.GetMean());
    return packets > most * fitting && GetLoad(subject, law) > most;
}

std::unique_ptr<Recursion>
CycleMechanism::CreateRecursion(const std::vector<QueueListener*>& listeners,
                                DrawSource& /* draws */) const
{
    auto recursion = std::make_unique<CycleRecursion>();
    for (uint32_t i = 0; i < listeners.size(); ++i)
    {
        recursion->AddClass(classes.at(i), *listeners[i]);
    }
    return OnLink(std::move(recursion));
}

std::unique_ptr<WorstCase>
CycleMechanism::CreateWorstCase(uint32_t subject, bool withMeans) const
{
    return std::make_unique<CycleWorstCase>(classes.at(subject), withMeans);
}

std::optional<ShadowQueue::Service>
CycleMechanism::GetControl(uint32_t subject, const Arrivals& law) const
{
    const CycleRule& rule = classes.at(subject);
    const double service = GetServiceLaw(law).GetMean();
    const double fitting = std::floor(ToSeconds(rule.window) / service * (1 + 1e-13));
    if (fitting == 0)
    {
        return std::nullopt;
    }
    return ShadowQueue::Service{DurationLaw::Constant(rule.window == rule.period
                                                          ? service
                                                          : ToSeconds(rule.period) / fitting),
                                false};
}

Mechanism::Starts
CycleMechanism::GetStarts(uint32_t subject) const
{
    const CycleRule& rule = classes.at(subject);
    return {rule.window < rule.period ? rule.period : 0, true};
}

void
CycleMechanism::Qualify(uint32_t subject,
                        const Flow& flow,
                        bool /* followsRun */,
                        const Questions& questions,
                        Forecast& forecast) const
{
    if (!questions.lossTarget)
    {
        return;
    }
    const auto keepsLoss = [&](std::optional<uint32_t> buffer) {
        CycleRule rule = classes.at(subject);
        rule.buffer = buffer;
        return FindTraceLoss(rule, link, flow.capture) <= *questions.lossTarget;
    };
    if (!flow.capture)
    {
        forecast.notes.emplace_back(
            "no smallest_buffer: it needs an exact model, or a declared capture");
    }
    else if (const auto buffer =
                 keepsLoss(std::nullopt) ? FindFirst(keepsLoss, 1, UINT32_MAX) : std::nullopt)
    {
        forecast.Set(metric::SMALLEST_BUFFER, *buffer);
    }
    else
    {
        forecast.notes.emplace_back(
            "no buffer meets the loss target, as packets are longer than the window");
    }
}

} // namespace ns3::vacation
