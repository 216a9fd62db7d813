/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-probe.h"

#include "model/analysis/cycle/cycle-bound.h"
#include "model/analysis/cycle/cycle-fluid-model.h"
#include "model/analysis/cycle/phased-cycle-model.h"
#include "model/analysis/run-length/memory-sketch.h"
#include "model/policy/message-text.h"

#include "ns3/cycle-model.h"
#include "ns3/fifo-queue-disc.h"
#include "ns3/model-limit.h"

#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

class CycleMeter : public LinkMeter
{
  public:
    using LinkMeter::LinkMeter;

    Measurement Measure(const Questions& questions, const Coverage& coverage) const override
    {
        Measurement measurement;
        measurement.AddTimes("wait", m_queue.delays, questions, coverage.transient);
        measurement.Add("mean_queue",
                        "packets",
                        m_queue.GetMeanQueue(coverage.end, coverage.transient));
        measurement.Add("loss", "1", m_queue.losses.GetRareShare(coverage.transient));
        measurement.Add("smallest_buffer", "packets");
        measurement.Add("geometric_load", "1");
        measurement.Add("rem_buffer", "packets");
        AddMaxima(measurement);
        measurement.spreads.push_back({"queue", "packets", &m_queue.queueSeen});
        return measurement;
    }
};

/// @return the smallest buffer, by the model that fits
std::optional<uint64_t>
FindSmallestBuffer(CycleQueue queue, const Arrivals& traffic, double lossTarget)
{
    queue.buffer.reset();
    if (traffic.IsMarkovian())
    {
        return PhasedCycleModel::FindSmallestBuffer(queue, traffic.law, lossTarget);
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
        "wait",
        model.GetMeanWait(),
        [model](double wait) { return model.GetWaitTail(wait); },
        questions);
    forecast.Set("mean_queue", meanQueue);
    forecast.Set("loss", loss);
}

void
Solve(const CycleQueue& queue,
      const Arrivals& traffic,
      const Questions& questions,
      Forecast& forecast)
{
    if (traffic.IsMarkovian())
    {
        const PhasedCycleModel model(queue, traffic.law);
        SetWaits(model, model.GetMeanQueue(), model.GetLoss(), questions, forecast);
        forecast.SetCounts("queue", model.GetSeenLaw());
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
        forecast.tails["queue"] = {[model](double count) { return model.GetQueueTail(count); },
                                   2 * meanQueue};
    }
    else
    {
        const CycleModel model(queue);
        SetWaits(model, model.GetMeanQueue(), model.GetLoss(), questions, forecast);
        forecast.SetCounts("queue", model.GetQueueLaw());
    }
}

void
SizeBuffer(const CycleQueue& queue, const Arrivals& traffic, double lossTarget, Forecast& forecast)
{
    forecast.advice = {"smallest_buffer", "geometric_load", "rem_buffer"};
    try
    {
        if (const auto buffer = FindSmallestBuffer(queue, traffic, lossTarget))
        {
            forecast.Set("smallest_buffer", *buffer);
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
    if (queue.GetLoad() < 1 && !traffic.IsMarkovian())
    {
        const double geometricLoad = sosnowski::GeometricLoad(queue);
        forecast.Publish("geometric_load", geometricLoad);
        forecast.Publish("smallest_buffer", sosnowski::Buffer(geometricLoad, lossTarget));
        forecast.Publish("rem_buffer", sosnowski::RateEnvelopeBuffer(queue.GetLoad(), lossTarget));
    }
}

} // namespace

CycleProbe::CycleProbe(Ptr<CycleQueueDisc> disc)
    : DiscProbe(disc),
      m_disc(disc)
{
}

uint32_t
CycleProbe::GetNSubjects() const
{
    return m_disc->GetSchedule().GetNClasses();
}

std::optional<ShadowQueue::Service>
CycleProbe::GetShadowService(uint32_t subject, const Arrivals& traffic) const
{
    const CycleSchedule schedule = m_disc->GetSchedule();
    const double service = GetServiceLaw(traffic).GetMean();
    const double fitting =
        std::floor(ToSeconds(schedule.GetWindow(subject)) / service * (1 + 1e-13));
    if (fitting == 0)
    {
        return std::nullopt;
    }
    return ShadowQueue::Service{
        DurationLaw::Constant(schedule.IsAlwaysOpen() ? service
                                                      : ToSeconds(schedule.GetPeriod()) / fitting),
        false};
}

CycleRule
CycleProbe::GetRule(uint32_t subject) const
{
    const CycleSchedule schedule = m_disc->GetSchedule();
    return {schedule.GetWindow(subject).GetTimeStep(),
            schedule.GetPeriod().GetTimeStep(),
            schedule.GetLastOpening(subject, Time(0)).GetTimeStep(),
            m_disc->GetBuffer(subject)};
}

QueueMemory
CycleProbe::Sketch(uint32_t subject, const Arrivals& traffic)
{
    const CycleRule rule = GetRule(subject);
    return SketchCycle({ToSeconds(rule.window),
                        ToSeconds(rule.period),
                        GetServiceLaw(traffic).GetMean(),
                        traffic.rate,
                        rule.buffer},
                       GetLoad(subject, traffic),
                       traffic);
}

double
CycleProbe::GetLoad(uint32_t subject, const Arrivals& traffic) const
{
    const CycleRule rule = GetRule(subject);
    const double capacity =
        GetCycleCapacity(ToSeconds(rule.window), ToSeconds(rule.period), GetServiceLaw(traffic));
    // If no packet fits, each is dropped at once.
    return capacity > 0 ? traffic.rate / capacity : 1e-9;
}

std::unique_ptr<LinkMeter>
CycleProbe::CreateMeter(uint32_t /* subject */, QueueMeter& queue) const
{
    return std::make_unique<CycleMeter>(queue);
}

std::unique_ptr<Recursion>
CycleProbe::CreateRecursion(const std::vector<QueueListener*>& listeners,
                            DrawSource& /* draws */) const
{
    auto recursion = std::make_unique<CycleRecursion>();
    for (uint32_t i = 0; i < listeners.size(); ++i)
    {
        recursion->AddClass(GetRule(i), *listeners[i]);
    }
    return recursion;
}

std::unique_ptr<WorstCase>
CycleProbe::CreateWorstCase(uint32_t subject) const
{
    return std::make_unique<CycleWorstCase>(GetRule(subject), true);
}

std::unique_ptr<DrawSource>
CycleProbe::CreateOwnDraws(uint64_t /* seed */) const
{
    return nullptr;
}

void
CycleProbe::Advise(uint32_t subject,
                   const PacketScan& scan,
                   const Questions& questions,
                   Forecast& forecast) const
{
    if (!questions.lossTarget)
    {
        return;
    }
    const auto buffer =
        scan ? FindTraceBuffer(GetRule(subject), scan, *questions.lossTarget) : std::nullopt;
    if (buffer)
    {
        forecast.Set("smallest_buffer", *buffer);
    }
    else
    {
        forecast.notes.emplace_back(
            scan ? "no buffer meets the loss target, as packets are longer than the window"
                 : "no smallest_buffer: it needs an exact model, or a declared capture");
    }
}

void
CycleProbe::CheckRun(uint32_t subject, Measurement& measurement)
{
    CheckDrops(subject,
               {{CycleQueueDisc::BUFFER_FULL_DROP}, {CycleQueueDisc::NEVER_FITS_DROP}},
               measurement);
    if (subject < m_disc->GetNQueueDiscClasses() && !IsReplayed(subject))
    {
        const auto child = m_disc->GetQueueDiscClass(subject)->GetQueueDisc();
        measurement.violations.push_back("the class queues in " +
                                         child->GetInstanceTypeId().GetName() +
                                         ", and the model in a FIFO of so many packets");
    }
}

bool
CycleProbe::IsReplayed(uint32_t subject) const
{
    const auto child = m_disc->GetQueueDiscClass(subject)->GetQueueDisc();
    return child->GetInstanceTypeId() == FifoQueueDisc::GetTypeId() &&
           child->GetMaxSize().GetUnit() == QueueSizeUnit::PACKETS;
}

std::vector<std::string>
CycleProbe::Remark(const Arrivals& traffic) const
{
    return CheckRounding(traffic.size);
}

void
CycleProbe::Predict(uint32_t subject,
                    const Arrivals& traffic,
                    const Questions& questions,
                    Forecast& forecast)
{
    const CycleSchedule schedule = m_disc->GetSchedule();
    const CycleQueue queue{ToSeconds(schedule.GetWindow(subject)),
                           ToSeconds(schedule.GetPeriod()),
                           AssumeOneSize(traffic, forecast),
                           traffic.rate,
                           m_disc->GetBuffer(subject)};
    if (const double load = GetLoad(subject, traffic); !IsReplayed(subject) && load >= 1)
    {
        forecast.violations.push_back(
            Say("the load is ",
                std::setprecision(4),
                load,
                ", so the class's own queue disc decides what is dropped"));
        return;
    }
    // With several sizes the model only stands beside another method, and its load is not the true
    // one.
    if (traffic.size.GetAtoms().size() != 1 && !queue.buffer &&
        (!forecast.CheckLoad(GetLoad(subject, traffic)) || queue.GetLoad() > 0.995))
    {
        return;
    }
    if (queue.GetCapacity() == 0)
    {
        forecast.violations.emplace_back("a packet takes longer to send than the window lasts");
        return;
    }
    // The time to solve grows with the cube of these.
    if (forecast.aside &&
        (traffic.IsMarkovian() || queue.GetPacketsPerWindow() > 300 || queue.buffer > 300U))
    {
        return;
    }

    const bool stable =
        queue.buffer ? queue.GetLoad() < 1 - 1e-9 : forecast.CheckLoad(queue.GetLoad());
    const bool publishes = stable && !traffic.IsMarkovian();
    if (publishes)
    {
        forecast.Publish("mean_wait", sosnowski::MeanWait(queue));
        forecast.Publish("mean_queue", sosnowski::MeanWait(queue) * queue.arrivalRate);
    }
    if (stable || queue.buffer)
    {
        Solve(queue, traffic, questions, forecast);
    }

    if (publishes && queue.buffer)
    {
        forecast.notes.emplace_back("the published formulas take no account of the buffer limit");
    }
    if (questions.lossTarget && !forecast.aside)
    {
        SizeBuffer(queue, traffic, *questions.lossTarget, forecast);
    }
}

} // namespace ns3::vacation
